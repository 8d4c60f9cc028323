import { CODE, codesOf, type EntityColumn, LOG_EVENT_CODE, typeCodeOf } from '../../store/schema.ts';
import { IdRuns, IntegerList } from './lists.ts';
import { RecordIndex } from './record-index.ts';
import { idsOfCode, scanNumbers } from './scan.ts';
import type { Scope } from './scope.ts';
import { inStrides, type Snapshot } from './snapshot.ts';

interface FacetRule {
  types: string[];
  /** SQL for an entity's value. */
  label: string;
  /** The one that a log event is about. Without it, every one that the event holds counts. */
  eventColumn?: EntityColumn;
}

const RULES = {
  hosts: { types: ['x-oca-asset'], label: 'hostname', eventColumn: 'host_ref' },
  users: { types: ['user-account'], label: 'coalesce(account_login, user_id)', eventColumn: 'user_ref' },
  addresses: { types: ['ipv4-addr', 'ipv6-addr'], label: 'value' },
  programs: {
    types: ['process'],
    label: 'coalesce(name, (SELECT name FROM logs.entity WHERE id = own.binary_ref))',
    eventColumn: 'process_ref',
  },
} satisfies Record<string, FacetRule>;

export type FacetName = keyof typeof RULES;

export interface FacetValue {
  value: string;
  /** Events and observations that name it. */
  count: number;
  /** One entity in the scope that has the value. */
  entityId: number;
}

export interface Facet {
  name: FacetName;
  distinct: number;
  top: FacetValue[];
  rarest: FacetValue[];
  /** Values in neither list that are as rare as the last of `rarest`. */
  equallyRare: number;
}

const LABEL_BATCH_ROWS = 20_000;

/** Each time that an event or observation names an entity of one facet. */
class Mentions {
  readonly labels: string[] = [];
  /** By entity, in the order in which they were read. */
  private readonly entityIds: number[] = [];
  private readonly labelCodes: number[] = [];
  private readonly ordinals = new Map<number, number>();
  private readonly growing = { positions: new IntegerList(), entities: new IntegerList() };
  private positions: Uint32Array = new Uint32Array(0);
  private entities: Uint32Array = new Uint32Array(0);

  constructor(
    readonly name: FacetName,
    readonly rule: FacetRule,
    readonly codes: number[],
  ) {}

  async readLabels({ store, pause }: Snapshot): Promise<void> {
    const codeByLabel = new Map<string, number>();
    const sql = `SELECT id, CAST(${this.rule.label} AS TEXT) FROM logs.entity AS own WHERE id BETWEEN ? AND ? LIMIT ?`;
    for (const [firstId, lastId] of this.codes.map(idsOfCode)) {
      for (let from = firstId; ; await pause()) {
        const rows = store.sql.all(sql, [from, lastId, LABEL_BATCH_ROWS]) as [number, string | null][];
        for (const [id, label] of rows) {
          from = id + 1;
          if (!label) continue;
          if (!codeByLabel.has(label)) codeByLabel.set(label, this.labels.push(label) - 1);
          this.ordinals.set(id, this.entityIds.push(id) - 1);
          this.labelCodes.push(codeByLabel.get(label)!);
        }
        if (rows.length < LABEL_BATCH_ROWS) break;
      }
    }
  }

  add(position: number, entityId: number): void {
    const ordinal = Number.isNaN(entityId) ? undefined : this.ordinals.get(entityId);
    if (ordinal === undefined) return;
    this.growing.positions.push(position);
    this.growing.entities.push(ordinal);
  }

  finish(): void {
    this.positions = this.growing.positions.finish();
    this.entities = this.growing.entities.finish();
    this.ordinals.clear();
  }

  async count(snapshot: Snapshot, index: RecordIndex, scope: Scope, length: number): Promise<Facet> {
    const { positions, entities, labelCodes, labels } = this;
    const mask = index.sourceMask(scope);
    const { range } = scope;
    const counts = new Uint32Array(labels.length);
    const examples = new Uint32Array(labels.length);
    await inStrides(0, positions.length, snapshot.pause, (start, end) => {
      for (let at = start; at < end; at++) {
        const position = positions[at]!;
        if (!mask[index.sourceIds[position]!]) continue;
        if (range && !(index.times[position]! >= range.from && index.times[position]! < range.to)) continue;
        const code = labelCodes[entities[at]!]!;
        if (counts[code]!++ === 0) examples[code] = entities[at]!;
      }
    });
    const seen = [...counts.keys()].filter((code) => counts[code]! > 0);
    const best = (direction: number): FacetValue[] =>
      leading(
        seen,
        length,
        (a, b) => direction * (counts[a]! - counts[b]!) || (labels[a]! < labels[b]! ? -1 : 1),
      ).map((code) => ({
        value: labels[code]!,
        count: counts[code]!,
        entityId: this.entityIds[examples[code]!]!,
      }));
    const [top, rarest] = [best(-1), best(1)];
    const listed = new Set([...top, ...rarest].map(({ value }) => value));
    const tied = seen.filter((code) => counts[code] === rarest.at(-1)?.count && !listed.has(labels[code]!));
    return { name: this.name, distinct: seen.length, top, rarest, equallyRare: tied.length };
  }
}

/** The first few in order, without sorting them all. */
function leading(items: number[], length: number, compare: (a: number, b: number) => number): number[] {
  const best: number[] = [];
  for (const item of items) {
    if (best.length === length && compare(item, best[length - 1]!) > 0) continue;
    best.push(item);
    best.sort(compare).splice(length);
  }
  return best;
}

/** The position of the first record of each row of one type. `also` sees more columns of the row. */
async function firstPositions(
  snapshot: Snapshot,
  code: number,
  columns: EntityColumn[],
  also?: (position: number, values: Float64Array) => void,
): Promise<(id: number) => number> {
  const index = await snapshot.once(RecordIndex.build);
  const ids = new IdRuns();
  const list = new IntegerList();
  await scanNumbers(snapshot, 'entity', idsOfCode(code), [...columns, '_records'], (id, values) => {
    const position = index.ids.positionOf(values[columns.length]!);
    ids.push(id);
    list.push(position);
    also?.(position, values);
  });
  const positions = list.finish();
  return (id) => positions[ids.positionOf(id)]!;
}

async function gatherMentions(snapshot: Snapshot): Promise<Mentions[]> {
  const all = Object.entries<FacetRule>(RULES).map(([name, rule]) => {
    const codes = rule.types.flatMap((type) => codesOf(snapshot.store.types, type));
    return new Mentions(name as FacetName, rule, codes);
  });
  for (const mentions of all) await mentions.readLabels(snapshot);

  const ofEvents = all.filter(({ rule }) => rule.eventColumn);
  const columns = ofEvents.flatMap(({ rule }) => rule.eventColumn ?? []);
  const eventPosition = await firstPositions(snapshot, LOG_EVENT_CODE, columns, (position, values) => {
    for (let at = 0; at < ofEvents.length; at++) ofEvents[at]!.add(position, values[at]!);
  });
  const observationPosition = await firstPositions(snapshot, CODE['observed-data'], []);

  for (const mentions of all) {
    for (const code of mentions.codes) {
      await scanNumbers(snapshot, 'sighting', idsOfCode(code), ['observation', 'entity'], (_id, values) => {
        const observation = values[0]!;
        if (typeCodeOf(observation) !== LOG_EVENT_CODE)
          mentions.add(observationPosition(observation), values[1]!);
        else if (!mentions.rule.eventColumn) mentions.add(eventPosition(observation), values[1]!);
      });
    }
    mentions.finish();
  }
  return all;
}

/** The commonest and rarest values. An event is in the scope when its first record is. */
export async function facets(snapshot: Snapshot, scope: Scope, length: number): Promise<Facet[]> {
  const index = await snapshot.once(RecordIndex.build);
  const result: Facet[] = [];
  for (const mentions of await snapshot.once(gatherMentions)) {
    result.push(await mentions.count(snapshot, index, scope, length));
  }
  return result;
}
