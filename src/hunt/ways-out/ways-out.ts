import { ecsDocument } from '../../exchange/ways-out/ecs.ts';
import { jsonLines, type Progress } from '../../exchange/ways-out/output.ts';
import { stixBundle } from '../../exchange/ways-out/stix-bundle.ts';
import { timelineRows } from '../../exchange/ways-out/timeline.ts';
import { timesketchEvent } from '../../exchange/ways-out/timesketch.ts';
import { viewsOf, viewSql } from '../../exchange/ways-out/views.ts';
import type { HuntSession } from '../hunt-session.ts';

export type WayOut = 'report' | 'stix' | 'parquet' | 'ecs' | 'timesketch' | 'sqlite';

export async function exportCase(
  hunt: HuntSession,
  way: WayOut,
  title: string,
  onProgress: Progress,
): Promise<Blob> {
  const { store } = hunt;
  switch (way) {
    case 'report':
      return (await import('./report.ts')).report(hunt, title);
    case 'stix':
      return stixBundle(store, onProgress);
    case 'parquet':
      return (await import('../../exchange/ways-out/parquet.ts')).parquetFile(
        timelineRows(store, onProgress),
      );
    case 'ecs':
      return jsonLines(timelineRows(store, onProgress), ecsDocument);
    case 'timesketch':
      return jsonLines(timelineRows(store, onProgress), timesketchEvent);
    case 'sqlite':
      return store.databaseFile(
        Object.entries(viewsOf(store)).map(([name, view]) => ({ name, select: viewSql(view) })),
      );
  }
}
