import type { FieldValue, Fields } from '../formats/record.ts';
import { isDictionary } from '../formats/stix.ts';
import type { Attributes } from './log-event.ts';

/** An object as one record gives it, before identity has merged it with others. */
export interface Occurrence {
  type: string;
  attributes: Attributes;
  references: Map<string, Occurrence | Occurrence[]>;
  /** Equal for occurrences of one entity; undefined while it is the same as no other. */
  key: string | undefined;
}

type Lookup = (key: string) => Occurrence | undefined;

/** Without a prototype, an attribute named `__proto__` is one like any other. */
export const emptyDictionary = <Value>(): Record<string, Value> =>
  Object.create(null) as Record<string, Value>;

export const newOccurrence = (type: string, key?: string): Occurrence => ({
  type,
  attributes: emptyDictionary(),
  references: new Map(),
  key,
});

const isReferenceName = (name: string): boolean => name.endsWith('_ref') || name.endsWith('_refs');

// Some connectors write the keys of STIX 2.0 as numbers.
const targetsOf = (value: FieldValue, lookup: Lookup): Occurrence[] =>
  [value]
    .flat()
    .flatMap((key) =>
      typeof key === 'string' || typeof key === 'number' ? (lookup(String(key)) ?? []) : [],
    );

/** Parts `object` into the occurrence's attributes and references. A reference to nothing is left out. */
export function fillOccurrence(occurrence: Occurrence, object: Fields, lookup: Lookup): void {
  const { references } = occurrence;
  const link = (path: string[], targets: Occurrence[], isInList: boolean): void => {
    const [first] = targets;
    if (!first) return;
    // No dotted path leads into a list, so references inside one become a list of their own.
    const name = isInList ? path.join('_').replace(/_ref$/, '_refs') : path.join('.');
    const known = references.get(name);
    if (Array.isArray(known)) for (const target of targets) known.push(target);
    else references.set(name, name.endsWith('_ref') ? first : targets);
  };
  const withoutReferences = (dictionary: Fields, path: string[], isInList: boolean): Attributes => {
    const kept = emptyDictionary<FieldValue>();
    for (const [name, value] of Object.entries(dictionary)) {
      if (value === null) continue;
      if (isReferenceName(name)) link([...path, name], targetsOf(value, lookup), isInList);
      else kept[name] = typeof value === 'object' ? nested(value, [...path, name], isInList) : value;
    }
    return kept;
  };
  const nested = (value: FieldValue, path: string[], isInList: boolean): FieldValue => {
    if (Array.isArray(value)) return value.map((item) => nested(item, path, true));
    return isDictionary(value) ? withoutReferences(value, path, isInList) : value;
  };

  occurrence.attributes = withoutReferences(object, [], false);
  delete occurrence.attributes.type;
  // Custom objects may have a number here, but only text is taken for an id.
  if (typeof object.id === 'number') occurrence.attributes.id = String(object.id);
  // STIX 2.1 renamed it; the relations and huntflows written for 2.0 know it as binary_ref.
  const image = occurrence.type === 'process' ? references.get('image_ref') : undefined;
  if (image && !references.has('binary_ref')) references.set('binary_ref', image);
}

/** The value at `name` or `some_ref.name`. */
export function valueAt(occurrence: Occurrence, path: string): FieldValue {
  const [first = '', second] = path.split('.');
  if (second === undefined) return occurrence.attributes[first] ?? null;
  const target = occurrence.references.get(first);
  return target && !Array.isArray(target) ? (target.attributes[second] ?? null) : null;
}
