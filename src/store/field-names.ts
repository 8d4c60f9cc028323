import type { Fields, FieldValue } from '../formats/record.ts';

/** The attribute that gives the text of the records behind an event or session. */
export const RAW_ATTRIBUTE = 'x_raw';

const MAX_REMEMBERED_NAMES = 10_000;
const attributes = new Map<string, string>();

/** The attribute by which a huntflow reaches an original field: `id.orig_h` is `x_id_orig_h`. */
export function fieldAttribute(name: string): string {
  let attribute = attributes.get(name);
  if (attribute === undefined) {
    attribute = `x_${name.replace(/[^A-Za-z0-9_]+/g, '_')}`;
    if (attributes.size < MAX_REMEMBERED_NAMES) attributes.set(name, attribute);
  }
  return attribute;
}

export const isDictionary = (value: FieldValue): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Visits each field and each field nested in one, in lists too, under its dotted name. */
export function visitFields(
  fields: Fields,
  visit: (name: string, value: FieldValue) => void,
  prefix = '',
): void {
  for (const [key, value] of Object.entries(fields)) {
    const name = prefix + key;
    visit(name, value);
    for (const inner of Array.isArray(value) ? value : [value]) {
      if (isDictionary(inner)) visitFields(inner, visit, `${name}.`);
    }
  }
}
