import type { Attributes } from '../../entities/log-event.ts';
import type { Observation, ResolvedEntity } from '../../entities/observations.ts';
import type { FieldValue } from '../../formats/record.ts';
import { COLUMN, EntityRow } from '../entity-row.ts';
import { CaseTooLargeError, LIMITS } from '../limits.ts';
import { CODE, typeCodeOf } from '../schema.ts';
import { type Lane, lowerLane, upperLane } from './lane.ts';
import type { RecordWriter } from './records.ts';
import type { SegmentWriter } from './segment-writer.ts';
import { isIdentifiedByValue, type SharedEntities } from './shared-entities.ts';

/** A copy of `dictionary` with `value` at the path. */
function withPath(
  dictionary: FieldValue | undefined,
  [key, ...rest]: string[],
  value: FieldValue,
): FieldValue {
  if (key === undefined) return value;
  const inner = (name: string): FieldValue | undefined =>
    Object.entries((dictionary ?? {}) as Attributes).find(([k]) => k === name)?.[1];
  if (Array.isArray(dictionary)) {
    return dictionary.map((item, i) => (String(i) === key ? withPath(item, rest, value) : item));
  }
  return { ...(typeof dictionary === 'object' ? dictionary : {}), [key]: withPath(inner(key), rest, value) };
}

/** Writes the observations of STIX bundles, and their entities. */
export class BundleWriter {
  private readonly ids = new Map<ResolvedEntity, number>();
  private readonly unwritten: { entity: ResolvedEntity; id: number; ownLane: Lane | undefined }[] = [];
  private readonly claimedSharedIds = new Set<number>();

  constructor(
    private readonly segment: SegmentWriter,
    private readonly shared: SharedEntities,
    private readonly records: RecordWriter,
    /** Types that are new to the case are added to it. */
    private readonly types: string[],
  ) {}

  write(observation: Observation, recordId: number): void {
    const lane = this.segment.lane('entity', lowerLane(CODE['observed-data']));
    const row = lane.row.begin();
    row.number(COLUMN._records, recordId);
    row.number(COLUMN._source, observation.sourceId);
    row.number(COLUMN.first_observed, observation.firstObserved);
    row.number(COLUMN.last_observed, observation.lastObserved);
    row.number(COLUMN.number_observed, observation.numberObserved);
    const id = lane.finishRow({ id: observation.id }).append();
    for (const entity of new Set(observation.entities)) this.segment.sighting(id, this.idOf(entity));

    // Writing one entity may add those that it refers to.
    for (const { entity, id, ownLane } of this.unwritten) {
      const table = ownLane ? undefined : this.shared.table(typeCodeOf(id));
      const row = this.rowOf(entity, ownLane ?? table!.lane);
      // Logs give such an entity nothing but its value, so nothing is lost by replacing it.
      table?.replace(id, row);
      row.values[COLUMN._records] = recordId;
      row.values[COLUMN._nth] = this.records.takeNth(recordId);
      ownLane?.encode(row).append(id);
    }
    this.unwritten.length = 0;
  }

  private idOf(entity: ResolvedEntity): number {
    let id = this.ids.get(entity);
    if (id !== undefined) return id;
    const code = this.codeOf(entity.type);
    const { value } = entity.attributes;
    if (isIdentifiedByValue(code) && typeof value === 'string') id = this.shared.named(code, value);
    let ownLane: Lane | undefined;
    // STIX 2.1 keeps objects apart by id even when their values agree.
    if (id === undefined || this.claimedSharedIds.has(id)) {
      ownLane = this.segment.lane('entity', upperLane(code));
      id = ownLane.reserve();
    } else this.claimedSharedIds.add(id);
    this.ids.set(entity, id);
    this.unwritten.push({ entity, id, ownLane });
    return id;
  }

  private rowOf(entity: ResolvedEntity, lane: Lane): EntityRow {
    let { attributes } = entity;
    for (const [path, target] of Object.entries(entity.references)) {
      const ids = [target].flat().map((one) => this.idOf(one));
      for (const id of ids) lane.note(path, typeCodeOf(id));
      attributes = withPath(attributes, path.split('.'), Array.isArray(target) ? ids : ids[0]!) as Attributes;
    }
    return new EntityRow().setAll(attributes);
  }

  private codeOf(type: string): number {
    const code = this.types.lastIndexOf(type);
    if (code >= 0) return code;
    if (this.types.length >= LIMITS.entityTypes)
      throw new CaseTooLargeError(LIMITS.entityTypes, 'entity types');
    return this.types.push(type) - 1;
  }
}
