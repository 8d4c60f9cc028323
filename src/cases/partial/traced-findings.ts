import { Locator } from '../../hunt/explore/anchors.ts';
import type { Finding } from '../../hunt/explore/findings.ts';
import type { Target } from '../../hunt/explore/scope.ts';
import { Snapshot } from '../../hunt/explore/snapshot.ts';
import { decodeRecordIds } from '../../store/record-ids.ts';
import { sightingsSql, typeCodeOf } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';

export interface TracedFinding {
  finding: Finding;
  target: Target;
  /** The record itself, or every record of the entity and of the events that name it. */
  recordIds: number[];
}

function recordsBehind(store: Store, { kind, id }: Target): number[] {
  if (kind === 'record') return [id];
  const recordIds = new Set(store.recordIdsOf(id));
  for (const sightings of sightingsSql(store.types, store.types[typeCodeOf(id)] ?? '')) {
    const sql = `SELECT (SELECT _records FROM logs.entity WHERE id = seen.observation)
      FROM (${sightings}) AS seen WHERE seen.entity = ?`;
    store.sql.each(sql, [id], ([records = null]) => {
      for (const recordId of decodeRecordIds(records)) recordIds.add(recordId);
    });
  }
  return [...recordIds];
}

/** Leaves out the findings whose subject is no longer in the case. */
export async function traceFindings(store: Store, findings: readonly Finding[]): Promise<TracedFinding[]> {
  const locator = await Locator.build(new Snapshot(store));
  const traced: TracedFinding[] = [];
  for (const finding of findings) {
    const located = await locator.locate(finding);
    if (!located) continue;
    const { target, subject } = located;
    traced.push({ finding: { ...finding, ...subject }, target, recordIds: recordsBehind(store, target) });
  }
  return traced;
}
