import type { Histogram } from '../../hunt/explore/histogram.ts';
import type { RecordQuery } from '../../hunt/explore/records.ts';
import { workspace } from '../cases/workspace.svelte.ts';
import { preferences } from '../kit/preferences.svelte.ts';
import { Query } from '../kit/query.svelte.ts';
import { zoneOffsetMs } from '../kit/time.ts';
import { logs } from '../sources/logs.svelte.ts';

const MOST_BARS = 180;

export function histogramQuery(query: () => RecordQuery): Query<Histogram | null> {
  return new Query(() => {
    void workspace.dataRevision;
    const offsetMs = zoneOffsetMs((query().range ?? logs.extent)?.from ?? 0, preferences.zone);
    return workspace.api.explore.histogram(query(), MOST_BARS, offsetMs);
  });
}
