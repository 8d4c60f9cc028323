/** Between the ids of one revision and the anchors that outlive it. */
import { codesOf, isOfTypeSql, sightingsSql, typeCodeOf } from '../../store/schema.ts';
import type { StoredRecord } from '../../store/source.ts';
import type { Store } from '../../store/store.ts';
import { anchorKey, type Finding, type FindingAnchor } from './findings.ts';

import { RecordIndex } from './record-index.ts';
import { idsOfCode, scanNumbers } from './scan.ts';
import type { Target } from './scope.ts';
import type { Snapshot } from './snapshot.ts';
import { TITLE_CHARACTERS, titleSql } from './titles.ts';

export type Subject = Pick<Finding, 'anchor' | 'title' | 'time' | 'location'>;
type EntityAnchor = Extract<FindingAnchor, { kind: 'entity' }>;
interface RecordPlace {
  sha256: string;
  line: number;
  nth?: number;
}

function placeOf(
  store: Store,
  index: RecordIndex,
  record: StoredRecord,
): { place: RecordPlace; location: string } {
  const source = store.sources().find(({ id }) => id === record.sourceId);
  if (!source) throw new Error('The source of that record is no longer in the case.');
  const nth = index.onLine(source.id, record.line).indexOf(index.ids.positionOf(record.id)) || undefined;
  return {
    place: { sha256: source.sha256, line: record.line, nth },
    location: `${source.name}:${record.line}`,
  };
}

/** What a finding says of its target. An address, user or file has no time until `firstSighting`. */
export async function subjectOf(snapshot: Snapshot, { kind, id }: Target): Promise<Subject> {
  const { store } = snapshot;
  const index = await snapshot.once(RecordIndex.build);
  if (kind === 'record') {
    const record = store.record(id);
    const { place, location } = placeOf(store, index, record);
    return {
      anchor: { kind, ...place },
      title: record.text.slice(0, TITLE_CHARACTERS),
      time: record.time,
      location,
    };
  }
  const type = store.types[typeCodeOf(id)] ?? '';
  const sql = `SELECT ${titleSql(type)}, coalesce(created, first_seen, start, first_observed)
    FROM logs.entity AS own WHERE id = ?`;
  const [row] = store.sql.all(sql, [id]);
  if (!row) throw new Error('That entity is no longer in the case.');
  const [title, ownTime] = row;
  const [recordId] = store.recordIdsOf(id);
  const record = recordId === undefined ? undefined : store.record(recordId);
  const origin = record && placeOf(store, index, record);
  return {
    anchor: { kind, type, stixId: store.stixId(id), firstRecord: origin?.place },
    title: title as string,
    time: typeof ownTime === 'number' ? ownTime : (record?.time ?? null),
    location: origin?.location ?? '',
  };
}

function firstSighting(store: Store, type: string, entityId: number): number | null {
  const sql = `SELECT min((SELECT coalesce(created, first_observed) FROM logs.entity WHERE id = seen.observation))
    FROM (${sightingsSql(store.types, type).join(' UNION ALL ')}) AS seen WHERE seen.entity = ?`;
  const time = store.sql.value(sql, [entityId]);
  return typeof time === 'number' ? time : null;
}

/** A finding's subject as the case has it now. */
export interface Located {
  target: Target;
  subject: Subject;
}

/** Finds what anchors point at in one revision, each once. */
export class Locator {
  private readonly targets = new Map<string, Target | undefined>();
  private readonly subjects = new Map<string, Subject>();

  private constructor(private readonly snapshot: Snapshot) {}

  static readonly build = (snapshot: Snapshot): Promise<Locator> => Promise.resolve(new Locator(snapshot));

  remember(anchor: FindingAnchor, target: Target): void {
    this.targets.set(anchorKey(anchor), target);
  }

  /** Undefined for one that the case no longer holds. */
  async locate(finding: Finding): Promise<Located | undefined> {
    const { store } = this.snapshot;
    const { anchor } = finding;
    const key = anchorKey(anchor);
    if (!this.targets.has(key)) {
      const id = await (anchor.kind === 'record'
        ? this.recordAt(anchor)
        : this.entityOf(anchor, finding.title));
      this.targets.set(key, id === undefined ? undefined : { kind: anchor.kind, id });
    }
    await this.snapshot.pause();
    const target = this.targets.get(key);
    if (!target) return undefined;
    let subject = this.subjects.get(key);
    if (!subject) {
      subject = await subjectOf(this.snapshot, target);
      if (anchor.kind === 'entity') subject.time ??= firstSighting(store, anchor.type, target.id);
      this.subjects.set(key, subject);
    }
    return { target, subject };
  }

  private async recordAt({ sha256, line, nth = 0 }: RecordPlace): Promise<number | undefined> {
    const { store } = this.snapshot;
    const source = store.sources().find((candidate) => candidate.sha256 === sha256);
    if (!source) return undefined;
    const index = await this.snapshot.once(RecordIndex.build);
    const position = index.onLine(source.id, line)[nth];
    return position === undefined ? undefined : index.ids.idAt(position);
  }

  private async entityOf(
    { type, stixId, firstRecord }: EntityAnchor,
    title: string,
  ): Promise<number | undefined> {
    const { store } = this.snapshot;
    const recordId = firstRecord && (await this.recordAt(firstRecord));
    const candidates: number[] = [];
    for (const code of recordId === undefined ? [] : codesOf(store.types, type)) {
      await scanNumbers(this.snapshot, 'entity', idsOfCode(code), ['_records'], (id, values) => {
        if (values[0] === recordId) candidates.push(id);
      });
    }
    const found = candidates.find((id) => store.stixId(id) === stixId);
    // An event is nothing without its first record. Other entities may have been sighted elsewhere.
    if (found !== undefined || (firstRecord && type === 'x-oca-event')) return found;
    const sql = `SELECT id FROM logs.entity AS own WHERE ${isOfTypeSql(store.types, type, 'id')}
      AND CASE WHEN ${titleSql(type)} = ? THEN stix_id(id) = ? END`;
    const id = store.sql.value(sql, [title, stixId]);
    return typeof id === 'number' ? id : undefined;
  }
}
