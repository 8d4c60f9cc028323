import type { SqlValue } from '../../store/connection.ts';
import { decodeRecordIds } from '../../store/record-ids.ts';
import { CODE, LOG_EVENT_CODE } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { upperLane } from '../../store/write/lane.ts';
import { IdRuns, IntegerList } from './lists.ts';
import { RecordIndex } from './record-index.ts';
import { idsOfCode, scanNumbers } from './scan.ts';
import type { Scope } from './scope.ts';
import type { Pause, Snapshot } from './snapshot.ts';
import { EVENT_SUMMARY_SQL } from './titles.ts';

/** A bundle's own `x-session` objects lie above these, and have no records or trigger to show. */
const SESSION_IDS = [idsOfCode(CODE['x-session'])[0], upperLane(CODE['x-session']) - 1] as const;
const BATCH_ROWS = 20_000;

const hostOf = (table: string): string => `(SELECT hostname FROM logs.entity WHERE id = ${table}.host_ref)`;

const COLUMNS = {
  id: 'id',
  collector: 'collector',
  key: 'key',
  host: hostOf('session'),
  firstSeen: 'first_seen',
  lastSeen: 'last_seen',
  recordCount: 'record_count',
  closedBy: 'closed_by',
  deadline: 'deadline',
};
const SORTS = new Map([...Object.entries(COLUMNS), ['duration', 'duration']]);

export interface SessionRow {
  id: number;
  stixId: string;
  collector: string;
  key: string;
  host: string | null;
  firstSeen: number | null;
  lastSeen: number | null;
  recordCount: number;
  closedBy: string;
  /** When a timer closed it: the time on that timer's clock. */
  deadline: number | null;
}

export interface SessionQuery extends Scope {
  /** Text in the collector, key, host or closing trigger. */
  filter?: string;
}

export interface SessionSort {
  column: string;
  descending: boolean;
}

/** In id order. Times are NaN for a session that has none. */
export interface SessionSelection {
  ids: number[];
  firstSeen: number[];
  lastSeen: number[];
  /** Indexes into `collectorNames`. */
  collectors: number[];
  collectorNames: string[];
}

export function sessionRow(store: Store, id: number): SessionRow | undefined {
  if (!(id >= SESSION_IDS[0] && id <= SESSION_IDS[1])) return undefined;
  const [values] = store.sql.all(
    `SELECT ${Object.values(COLUMNS).join()} FROM logs.entity AS session WHERE id = ?`,
    [id],
  );
  const named = values && Object.fromEntries(Object.keys(COLUMNS).map((name, at) => [name, values[at]]));
  return named && ({ ...named, stixId: store.stixId(id) } as SessionRow);
}

/** The sessions that overlap the range and have a record in one of the sources. */
export async function selectSessions(
  snapshot: Snapshot,
  query: SessionQuery,
  pause: Pause,
): Promise<SessionSelection> {
  const { range, filter, sourceIds } = query;
  const index = sourceIds && (await snapshot.once(RecordIndex.build));
  const mask = index?.sourceMask(query);
  const isInSources = (records: SqlValue): boolean =>
    !index || decodeRecordIds(records).some((id) => mask?.[index.sourceIds[index.ids.positionOf(id)]!]);

  const conditions = ['id BETWEEN ? AND ?'];
  if (range) conditions.push('first_seen < ? AND last_seen >= ?');
  if (filter)
    conditions.push(`instr(lower(concat_ws(' ', collector, key, ${COLUMNS.host}, closed_by)), lower(?))`);
  const params = [...(range ? [range.to, range.from] : []), ...(filter ? [filter] : [])];
  const sql = `SELECT id, first_seen, last_seen, collector${index ? ', _records' : ''}
    FROM logs.entity AS session WHERE ${conditions.join(' AND ')}`;
  const nextIdSql = 'SELECT min(id) FROM logs.entity WHERE id BETWEEN ? AND ?';

  const selection: SessionSelection = {
    ids: [],
    firstSeen: [],
    lastSeen: [],
    collectors: [],
    collectorNames: [],
  };
  for (let from = SESSION_IDS[0]; ; from += BATCH_ROWS) {
    await pause();
    const next = snapshot.store.sql.value(nextIdSql, [from, SESSION_IDS[1]]);
    if (typeof next !== 'number') return selection;
    from = next;
    const to = Math.min(from + BATCH_ROWS - 1, SESSION_IDS[1]);
    snapshot.store.sql.each(sql, [from, to, ...params], ([id, first, last, collector, records]) => {
      if (!isInSources(records ?? null)) return;
      const known = selection.collectorNames.indexOf(collector as string);
      selection.collectors.push(known < 0 ? selection.collectorNames.push(collector as string) - 1 : known);
      selection.ids.push(id as number);
      selection.firstSeen.push((first ?? NaN) as number);
      selection.lastSeen.push((last ?? NaN) as number);
    });
  }
}

/** The selection's ids in the asked order, by default that of their start. */
export function sortSessions(
  store: Store,
  selection: SessionSelection,
  sort: SessionSort | undefined,
): number[] {
  const { ids, firstSeen } = selection;
  if (!sort) {
    const start = (at: number): number => (Number.isNaN(firstSeen[at]) ? Number.MAX_VALUE : firstSeen[at]!);
    return [...ids.keys()].sort((a, b) => start(a) - start(b)).map((at) => ids[at]!);
  }
  const expression = SORTS.get(sort.column);
  if (!expression) throw new Error(`Sessions have no column "${sort.column}" to sort by.`);
  const sql = `SELECT id FROM logs.entity AS session WHERE id IN (SELECT value FROM json_each(?))
    ORDER BY ${expression} ${sort.descending ? 'DESC' : 'ASC'} NULLS LAST, first_seen, id`;
  const sorted: number[] = [];
  store.sql.each(sql, [JSON.stringify(ids)], ([id]) => void sorted.push(id as number));
  return sorted;
}

export interface SessionEvent {
  id: number;
  time: number | null;
  action: string | null;
  outcome: string | null;
  /** Its user, process, peer and the like, in a line. */
  summary: string;
}

/** Each session's events as a linked list, so that opening one scans nothing. */
async function linkEvents(snapshot: Snapshot): Promise<(sessionId: number) => number[]> {
  const sessions = new IdRuns();
  await scanNumbers(snapshot, 'entity', SESSION_IDS, ['record_count'], (id) => void sessions.push(id));
  // Links count from 1, and 0 ends a list.
  const lastLinks = new Uint32Array(sessions.length);
  const [eventIds, earlierLinks] = [new IntegerList(), new IntegerList()];
  await scanNumbers(snapshot, 'entity', idsOfCode(LOG_EVENT_CODE), ['session_ref'], (id, values) => {
    if (Number.isNaN(values[0])) return;
    const session = sessions.positionOf(values[0]!);
    eventIds.push(id);
    earlierLinks.push(lastLinks[session]!);
    lastLinks[session] = eventIds.length;
  });
  const [events, earlier] = [eventIds.finish(), earlierLinks.finish()];
  return (sessionId) => {
    const found: number[] = [];
    for (let link = lastLinks[sessions.positionOf(sessionId)]; link; link = earlier[link - 1]) {
      found.push(events[link - 1]!);
    }
    return found.reverse();
  };
}

/** In time order. An event that sums up a session is written last, but dates from its start. */
export async function eventIdsOf(snapshot: Snapshot, sessionId: number): Promise<number[]> {
  const ids = (await snapshot.once(linkEvents))(sessionId);
  const sql = 'SELECT id FROM logs.entity WHERE id IN (SELECT value FROM json_each(?)) ORDER BY created, id';
  return snapshot.store.sql.all(sql, [JSON.stringify(ids)]).map(([id]) => id as number);
}

export function sessionEvent(store: Store, id: number): SessionEvent {
  const sql = `SELECT created, action, outcome, ${EVENT_SUMMARY_SQL} FROM logs.entity AS own WHERE id = ?`;
  const [time, action, outcome, summary] = store.sql.all(sql, [id])[0] ?? [];
  return { id, time, action, outcome, summary } as SessionEvent;
}
