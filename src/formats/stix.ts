import { LogRecord, type FieldValue, type Fields, type Format, type ReadContext } from './record.ts';
import { BundleScanner, type BundleElement } from './stix-scanner.ts';

const CHUNK_BYTES = 1 << 20;
const MAX_LISTED_FAULTS = 10;
const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-]\d\d:\d\d)?$/i;
const TYPE_NAME = /^[A-Za-z][\w-]{0,249}$/;

export const isDictionary = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isTypeName = (value: FieldValue | undefined): value is string =>
  typeof value === 'string' && TYPE_NAME.test(value);

/** Epoch milliseconds, keeping a finer fraction; NaN for anything but a STIX timestamp. */
export function stixTime(value: FieldValue | undefined): number {
  const match = typeof value === 'string' ? TIMESTAMP.exec(value) : null;
  if (!match) return NaN;
  const [, date, time, fraction = '.', zone = 'Z'] = match;
  const digits = fraction.slice(1).padEnd(3, '0');
  return (
    Date.parse(`${date}T${time}${zone.toUpperCase()}`) + Number(`${digits.slice(0, 3)}.${digits.slice(3)}`)
  );
}

function faultOf(object: Fields): string | undefined {
  if (!isTypeName(object.type)) return 'it has no valid "type"';
  if (object.type !== 'observed-data') return typeof object.id === 'string' ? undefined : 'it has no "id"';
  if (Number.isNaN(stixTime(object.first_observed))) return 'its "first_observed" is not a time';
  if (object.last_observed !== undefined && Number.isNaN(stixTime(object.last_observed))) {
    return 'its "last_observed" is not a time';
  }
  if (isDictionary(object.objects) || Array.isArray(object.object_refs)) return undefined;
  return 'it has neither an "objects" dictionary nor an "object_refs" list';
}

/** Sets the record's fields and time, and gives what is wrong with it. */
function parseInto(record: LogRecord): string | undefined {
  let object: unknown;
  try {
    object = JSON.parse(record.text);
  } catch {
    return 'it is not valid JSON';
  }
  if (!isDictionary(object)) return 'it is not a JSON object';
  record.fields = object;
  if (object.type === 'observed-data') record.time = stixTime(object.first_observed);
  return faultOf(object);
}

async function* read(context: ReadContext): AsyncIterable<LogRecord[]> {
  const scanner = new BundleScanner();
  let position = 0;
  let faults = 0;
  const toRecord = (element: BundleElement): LogRecord => {
    const record = new LogRecord(context.origin, ++position, element.offset, element.length, element.text);
    record.fields = { text: element.text };
    const fault = element.fault ?? parseInto(record);
    record.isParsed = fault === undefined;
    if (fault && ++faults <= MAX_LISTED_FAULTS) {
      context.warn(`Object ${position} of the bundle (at byte ${element.offset}) was not read: ${fault}.`);
    }
    return record;
  };
  for (let start = 0; start < context.content.size; start += CHUNK_BYTES) {
    const chunk = await context.content.slice(start, start + CHUNK_BYTES).arrayBuffer();
    const records = scanner.push(new Uint8Array(chunk)).map(toRecord);
    if (records.length > 0) yield records;
  }
  const rest = scanner.finish().map(toRecord);
  if (rest.length > 0) yield rest;
  if (faults > MAX_LISTED_FAULTS) context.warn(`${faults - MAX_LISTED_FAULTS} more objects were not read.`);
  if (!scanner.isComplete) context.warn(`The bundle is cut short or damaged at object ${position}.`);
  else if (!scanner.hasList) context.warn('The bundle has no "objects" list.');
}

export const stixFormat: Format = {
  name: 'stix',
  detect({ text }) {
    if (!/^\s*\{/.test(text)) return 0;
    // Keys come in any order, so the bundle's own type may lie beyond the sample.
    const signs = [
      /"type"\s*:\s*"(bundle|observed-data)"/,
      /"objects"\s*:\s*\[/,
      /"id"\s*:\s*"[a-z0-9-]{3,60}--/,
    ];
    return signs.filter((sign) => sign.test(text)).length >= 2 ? 1 : 0;
  },
  read,
  render: (fields) => JSON.stringify(fields),
};
