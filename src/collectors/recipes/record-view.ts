import type { FieldValue, LogRecord } from '../../formats/record.ts';
import { textOf } from '../record-text.ts';
import { syslogPartsOf } from '../linux/syslog-parts.ts';

/** A record as a recipe sees it: the groups of its patterns, laid over its fields. */
export interface RecordView {
  record: LogRecord;
  groups: Map<string, string>;
  eventSource: string;
  hasOwnTime: boolean;
}

/** Gives undefined for a field that is absent, null or empty. */
export type FieldReader = (view: RecordView) => FieldValue | undefined;

const COMMON_FIELDS = new Map<string, FieldReader>([
  ['_raw', ({ record }) => textOf(record)],
  ['_message', ({ record }) => syslogPartsOf(record)?.message ?? textOf(record)],
  ['_program', ({ record }) => syslogPartsOf(record)?.program],
  ['_pid', ({ record }) => syslogPartsOf(record)?.pid],
  ['_host', ({ eventSource }) => eventSource],
  ['_file', ({ record }) => record.origin.name],
  ['_time', ({ record, hasOwnTime }) => (hasOwnTime ? record.time : undefined)],
]);

/** A name may hold dots of its own, as Zeek's do, or lead into nested objects. */
function lookUp(value: FieldValue | undefined, path: string): FieldValue | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const fields = value as Record<string, FieldValue>;
  if (Object.hasOwn(fields, path)) return fields[path];
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
    const head = path.slice(0, dot);
    const found = Object.hasOwn(fields, head) ? lookUp(fields[head], path.slice(dot + 1)) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** `a|b` reads the first of them that the record has. */
export function fieldReader(names: string): FieldReader {
  const readers = names.split('|').map((padded): FieldReader => {
    const name = padded.trim();
    return COMMON_FIELDS.get(name) ?? ((view) => view.groups.get(name) ?? lookUp(view.record.fields, name));
  });
  return (view) => {
    for (const read of readers) {
      const value = read(view);
      if (value !== undefined && value !== null && value !== '') return value;
    }
    return undefined;
  };
}

export const asText = (value: FieldValue): string =>
  typeof value === 'object' ? JSON.stringify(value) : String(value);

export const asNumber = (value: FieldValue): number => Number(asText(value).trim() || NaN);
