import { isObject, valueAt } from '../json/records.ts';
import type { FieldValue, Fields } from '../record.ts';
import { epochTime } from '../time/stamp.ts';
import { EventFieldsBuilder } from './event-fields.ts';

/** A scalar at a dotted path, whether the document nests it or spells the dots. */
export function textAt(document: Fields, path: string): string | undefined {
  const value = valueAt(document, path);
  return value === undefined || typeof value === 'object' ? undefined : String(value);
}

const MAX_ELEMENT_DEPTH = 64;

/** XML as JSON, with `#attributes` and `#text`, as evtx_dump and Chainsaw write it. */
function emitElement(
  builder: EventFieldsBuilder,
  tag: string,
  value: FieldValue,
  parent: string,
  depth: number,
): void {
  if (depth > MAX_ELEMENT_DEPTH) return;
  const items = isObject(value) && Array.isArray(value['#text']) ? value['#text'] : value;
  if (Array.isArray(items))
    return items.forEach((item) => emitElement(builder, tag, item, parent, depth + 1));
  const isNamedDatum = parent === 'EventData' && tag !== 'Data' && tag !== 'Binary';
  builder.start(isNamedDatum ? 'Data' : tag);
  if (isNamedDatum) builder.attribute('Name', tag);
  if (!isObject(items)) builder.text(String(items ?? ''));
  else {
    const { '#attributes': attributes, '#text': text, ...children } = items;
    for (const name of Object.keys(isObject(attributes) ? attributes : {})) {
      builder.attribute(name, textAt(attributes as Fields, name) ?? '');
    }
    if (text !== undefined) builder.text(textAt(items, '#text') ?? '');
    for (const [name, child] of Object.entries(children)) emitElement(builder, name, child, tag, depth + 1);
  }
  builder.end();
}

/** Velociraptor and others write an attribute as a plain child, text as `Value`, and a time as an epoch. */
function markAttributes(element: FieldValue): FieldValue {
  if (!isObject(element) || '#attributes' in element || '#text' in element) return element;
  const { Value: text = '', ...attributes } = element;
  const time = epochTime(attributes.SystemTime);
  if (!Number.isNaN(time)) attributes.SystemTime = new Date(time).toISOString();
  return { '#attributes': attributes, '#text': text };
}

/** The fields of an `Event` element that was written as JSON. */
export function elementFields(event: Fields): Fields {
  const system = Object.entries(event.System as Fields).map(
    ([tag, element]) => [tag, markAttributes(element)] as const,
  );
  const builder = new EventFieldsBuilder();
  emitElement(builder, 'Event', { ...event, System: Object.fromEntries(system) }, '', 0);
  return builder.fields;
}
