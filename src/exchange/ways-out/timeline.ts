/** The whole case as flat rows: each event of the logs, then each record that is behind none. */
import type { SqlValue } from '../../store/connection.ts';
import { IDS_PER_TYPE } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { isoTime } from './entities.ts';
import type { Progress } from './output.ts';
import { viewsOf, viewSql } from './views.ts';

const BATCH_ROWS = 2000;

export const NUMBER_COLUMNS = [
  'line',
  'pid',
  'parent_pid',
  'src_port',
  'dst_port',
  'src_bytes',
  'dst_bytes',
] as const;

export const TEXT_COLUMNS = [
  'kind',
  'id',
  'source',
  'action',
  'outcome',
  'code',
  'provider',
  'host',
  'user',
  'user_id',
  'process',
  'command_line',
  'executable',
  'parent_process',
  'file',
  'src_address',
  'dst_address',
  'protocols',
  'url',
  'domain',
  'registry_key',
  'mail_from',
  'mail_to',
  'collector',
  'session_key',
  'extra',
  'fields',
  'raw',
] as const;

/** `protocols`, `mail_to`, `extra` and `fields` are JSON text. `time` is ISO, in UTC. */
export type TimelineRow = Partial<
  Record<(typeof NUMBER_COLUMNS)[number], number> & Record<(typeof TEXT_COLUMNS)[number] | 'time', string>
> & { kind: 'event' | 'record' | 'unparsed'; raw: string };

/** The rows of a query whose first column is a rowid, which its two parameters bound and limit. */
function* inBatches(store: Store, sql: string): Generator<SqlValue[][]> {
  for (let after = -1; ;) {
    const rows = store.sql.all(sql, [after, BATCH_ROWS]);
    if (rows.length === 0) return;
    yield rows;
    after = Number(rows.at(-1)?.[0]);
  }
}

export function* timelineRows(store: Store, onProgress: Progress): Generator<TimelineRow> {
  const sourceNames = new Map(store.sources().map(({ id, name }) => [id, name]));
  const total = Number(store.sql.value('SELECT count(*) FROM logs.record'));
  const isWritten = new Uint8Array(Number(store.sql.value('SELECT max(id) FROM logs.record')) + 1);
  let done = 0;

  const evidence = (recordIds: number[]): Pick<TimelineRow, 'source' | 'line' | 'fields' | 'raw'> => {
    const records = recordIds.map((id) => store.record(id));
    for (const id of recordIds) {
      if (!isWritten[id]) done++;
      isWritten[id] = 1;
    }
    return {
      source: records[0] && sourceNames.get(records[0].sourceId),
      line: records[0]?.line,
      fields: JSON.stringify(recordIds.map((id) => store.fields(id))),
      raw: records.map(({ text }) => text).join('\n'),
    };
  };

  const { columns } = viewsOf(store).events;
  const names = Object.keys(columns);
  const numberNames = new Set<string>(NUMBER_COLUMNS);
  const textNames = new Set<string>([...TEXT_COLUMNS, 'time']);
  const from = `entity e WHERE e.id > ? AND e.id < ${IDS_PER_TYPE} ORDER BY e.id LIMIT ?`;
  for (const batch of inBatches(store, viewSql({ columns, from }))) {
    for (const values of batch) {
      const row: Record<string, string | number> = {};
      names.forEach((name, index) => {
        const value = values[index] ?? null;
        if (value === null) return;
        if (numberNames.has(name) && typeof value === 'number') row[name] = value;
        if (!textNames.has(name)) return;
        row[name] = value instanceof Uint8Array ? new TextDecoder().decode(value) : String(value);
      });
      const id = Number(values[0]);
      yield { kind: 'event', id: store.stixId(id), ...row, ...evidence(store.recordIdsOf(id)) };
    }
    onProgress(done, total);
  }

  for (const batch of inBatches(store, 'SELECT id FROM logs.record WHERE id > ? ORDER BY id LIMIT ?')) {
    for (const id of batch.map(([value]) => Number(value)).filter((each) => !isWritten[each])) {
      const { time, isUnparsed } = store.record(id);
      yield {
        kind: isUnparsed ? 'unparsed' : 'record',
        time: time === null ? undefined : isoTime(time),
        ...evidence([id]),
      };
    }
    onProgress(done, total);
  }
}
