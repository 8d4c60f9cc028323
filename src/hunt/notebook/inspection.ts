/** What the inspector shows. Whatever needs a scan of the store is a call of its own. */
import { flatten, isReference, readEntity, referencesOf } from '../../exchange/ways-out/entities.ts';
import type { Value } from '../../huntflow/output.ts';
import { decodeRecordIds } from '../../store/record-ids.ts';
import {
  CODE,
  IDS_PER_TYPE,
  LOG_EVENT_CODE,
  OBSERVED_DATA_CODE,
  sightingsSql,
  typeCodeOf,
} from '../../store/schema.ts';
import type { StoredRecord } from '../../store/source.ts';
import type { Store } from '../../store/store.ts';
import { summaryById, summaryOf, type EntitySummary } from './labels.ts';

const MAX_REFERENCES_LISTED = 4;
/** These rows name all the records behind them. Other entities are found through their sightings. */
const OWN_RECORDS_CODES = [CODE['x-session'], LOG_EVENT_CODE, OBSERVED_DATA_CODE];

export interface EntityDetails extends EntitySummary {
  stixId: string;
  attributes: [string, Value][];
  references: { path: string; entities: EntitySummary[]; total: number }[];
}

export interface RawLine extends StoredRecord {
  sourceName: string;
}

export interface RecordDetails extends RawLine {
  fields: [string, Value][];
}

export interface Sightings {
  /** Epoch milliseconds. */
  first: number | null;
  last: number | null;
  /** Events, or observations of a bundle. */
  count: number;
  /** The earliest of the raw lines. */
  lines: RawLine[];
  hasMore: boolean;
}

function rawLine(store: Store, recordId: number): RawLine {
  if (store.sql.value('SELECT 1 FROM logs.record WHERE id = ?', [recordId]) === null) {
    throw new Error('This record is no longer in the case. Its sources may have changed.');
  }
  const record = store.record(recordId);
  return { ...record, sourceName: store.sources().find(({ id }) => id === record.sourceId)?.name ?? '' };
}

export function recordDetails(store: Store, recordId: number): RecordDetails {
  return { ...rawLine(store, recordId), fields: flatten(Object.entries(store.fields(recordId))) };
}

export function entityDetails(store: Store, id: number): EntityDetails {
  const entity = readEntity(store, id);
  const targets = new Map<string, number[]>();
  for (const { path, id: target } of referencesOf(entity)) {
    if (!targets.get(path)?.push(target)) targets.set(path, [target]);
  }
  const attributes = flatten(entity.attributes).filter(
    ([name]) => name !== 'id' && !(isReference(name) && targets.has(name)),
  );
  return {
    ...summaryOf(store, entity),
    stixId: store.stixId(id),
    attributes,
    references: [...targets].map(([path, ids]) => ({
      path,
      entities: ids.slice(0, MAX_REFERENCES_LISTED).map((target) => summaryById(store, target)),
      total: ids.length,
    })),
  };
}

export function sightingsOf(store: Store, id: number, lineLimit: number): Sightings {
  const code = typeCodeOf(id);
  const holders = OWN_RECORDS_CODES.includes(code)
    ? 'SELECT ?1 AS observation'
    : sightingsSql(store.types, store.types[code] ?? '')
        .map((query) => `SELECT observation FROM (${query}) WHERE entity = ?1`)
        .join(' UNION ALL ');
  const [[first, last, count, earliest] = []] = store.sql.all(
    `WITH seen AS MATERIALIZED (
       SELECT o.id, coalesce(o.created, o.first_seen, o.first_observed) AS first,
         coalesce(o.created, o.last_seen, o.last_observed) AS last
       FROM (${holders}) s CROSS JOIN logs.entity o ON o.id = s.observation)
     SELECT min(first), max(last), count(*),
       (SELECT json_group_array(id) FROM (SELECT id FROM seen ORDER BY first, id LIMIT ?2 + 1)) FROM seen`,
    [id, lineLimit],
  );
  const observations = JSON.parse(String(earliest)) as number[];
  const recordIds = [...new Set([...observations, id].flatMap((each) => store.recordIdsOf(each)))];
  return {
    first: typeof first === 'number' ? first : null,
    last: typeof last === 'number' ? last : null,
    count: Number(count),
    lines: recordIds.slice(0, lineLimit).map((recordId) => rawLine(store, recordId)),
    hasMore: recordIds.length > lineLimit || Number(count) > observations.length,
  };
}

/** The sessions that took a record, then the events that it is behind. */
export function holdersOf(store: Store, recordId: number): EntitySummary[] {
  const holders: number[] = [];
  for (const code of OWN_RECORDS_CODES) {
    store.sql.each(
      `SELECT id, _records FROM logs.entity WHERE id BETWEEN ?1 AND ?2 AND (_records = ?3 OR typeof(_records) = 'blob')`,
      [code * IDS_PER_TYPE, (code + 1) * IDS_PER_TYPE - 1, recordId],
      ([id, records = null]) =>
        void (decodeRecordIds(records).includes(recordId) && holders.push(Number(id))),
    );
  }
  return holders.map((id) => summaryById(store, id));
}
