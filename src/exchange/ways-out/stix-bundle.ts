/** STIX 2.0, because Kestrel follows more relations in it than in 2.1. */
import type { FieldValue } from '../../formats/record.ts';
import { sha256 } from '../../store/hashing.ts';
import { LOG_EVENT_CODE, typeCodeOf } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { isReference, readEntity, type Entity } from './entities.ts';
import { Observations, type Observation } from './observations.ts';
import { NO_TIME, TextParts, type Progress } from './output.ts';

const PROGRESS_STEP = 2000;
const MAX_REMEMBERED_ENTITIES = 50_000;

/** STIX 2.0 demands the form of a random UUID, so a hash is given its version and variant. */
function identifier(type: string, hex: string): string {
  const digits = hex.replaceAll('-', '');
  const part = (from: number, to: number): string => digits.slice(from, to);
  return `${type}--${part(0, 8)}-${part(8, 12)}-4${part(13, 16)}-8${part(17, 20)}-${part(20, 32)}`;
}

/** `value` with each reference as a key of the observation. One that leads outside it is left out. */
function withKeys(name: string, value: FieldValue, keys: Map<number, string>): FieldValue | undefined {
  if (typeof value === 'number' && isReference(name)) return keys.get(value);
  if (typeof value !== 'object' || value === null) return value ?? undefined;
  if (!Array.isArray(value)) return dictionaryWithKeys(Object.entries(value), keys);
  const items = value.map((item) => withKeys(name, item, keys)).filter((item) => item !== undefined);
  return items.length > 0 ? items : undefined;
}

function dictionaryWithKeys(
  entries: Iterable<[string, FieldValue]>,
  keys: Map<number, string>,
): Record<string, FieldValue> {
  const converted = [...entries].map(([name, value]) => [name, withKeys(name, value, keys)] as const);
  return Object.fromEntries(
    converted.filter((entry): entry is [string, FieldValue] => entry[1] !== undefined),
  );
}

class ObservedData {
  private readonly entities = new Map<number, Entity>();

  constructor(
    private readonly store: Store,
    private readonly creator: string,
  ) {}

  of({ id, members }: Observation): Record<string, FieldValue> {
    const { type, attributes } = this.entity(id);
    const first = attributes.get('first_observed') ?? attributes.get('created');
    const last = attributes.get('last_observed') ?? first ?? NO_TIME;
    const keys = new Map(members.map((member, index) => [member, String(index)]));
    const objects = members.map((member, index) => [index, this.object(member, keys)] as const);
    const stixId = this.store.stixId(id);
    return {
      type: 'observed-data',
      id: type === 'observed-data' ? stixId : identifier('observed-data', stixId.slice(`${type}--`.length)),
      created_by_ref: this.creator,
      created: last,
      modified: last,
      first_observed: first ?? NO_TIME,
      last_observed: last,
      number_observed: attributes.get('number_observed') ?? 1,
      ...(first === undefined && { x_has_no_time: true }),
      objects: Object.fromEntries(objects),
    };
  }

  private object(id: number, keys: Map<number, string>): Record<string, FieldValue> {
    const { type, attributes } = this.entity(id);
    const object = dictionaryWithKeys(attributes, keys);
    // A STIX 2.0 object has no id of its own.
    delete object.id;
    // Kestrel would otherwise guess from pids and times which sightings are one process.
    if (type === 'process') object.x_unique_id ??= this.store.stixId(id);
    if (typeCodeOf(id) === LOG_EVENT_CODE) {
      const lines = this.store.recordIdsOf(id).map((recordId) => this.store.record(recordId).text);
      object.x_raw = lines.join('\n');
    }
    return { type, ...object };
  }

  private entity(id: number): Entity {
    if (this.entities.size >= MAX_REMEMBERED_ENTITIES) this.entities.clear();
    const entity = this.entities.get(id) ?? readEntity(this.store, id);
    this.entities.set(id, entity);
    return entity;
  }
}

export async function stixBundle(store: Store, onProgress: Progress): Promise<Blob> {
  const evidenceHash = await sha256(
    new Blob(
      store
        .sources()
        .map((source) => source.sha256)
        .sort(),
    ),
  );
  const identity = {
    type: 'identity',
    id: identifier('identity', evidenceHash.slice(32)),
    created: NO_TIME,
    modified: NO_TIME,
    name: 'Windhover',
    identity_class: 'events',
  };
  const text = new TextParts();
  text.write(
    `{"type":"bundle","id":"${identifier('bundle', evidenceHash)}","spec_version":"2.0","objects":[\n`,
  );
  text.write(JSON.stringify(identity));
  const observations = new Observations(store);
  const observedData = new ObservedData(store, identity.id);
  let done = 0;
  for (const observation of observations) {
    text.write(`,\n${JSON.stringify(observedData.of(observation))}`);
    if (++done % PROGRESS_STEP === 0) onProgress(done, observations.ids.length);
  }
  text.write('\n]}\n');
  return text.finish('application/json');
}
