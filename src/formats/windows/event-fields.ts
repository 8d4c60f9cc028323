/**
 * Every form of a Windows event gives the same flat fields: those of `System` under fixed names,
 * and each datum under its own name.
 */
import type { FieldValue, Fields, LogRecord } from '../record.ts';
import { parseTime } from '../time/clock.ts';

/** By element, then attribute. Any other is named by the two together. */
const SYSTEM_ATTRIBUTES = new Map<string, Map<string, string>>(
  Object.entries({
    Provider: { Name: 'Provider', Guid: 'ProviderGuid', EventSourceName: 'EventSourceName' },
    EventID: { Qualifiers: 'Qualifiers' },
    TimeCreated: { SystemTime: 'TimeCreated' },
    Correlation: { ActivityID: 'ActivityID', RelatedActivityID: 'RelatedActivityID' },
    Execution: { ProcessID: 'ExecutionProcessID', ThreadID: 'ExecutionThreadID' },
    Security: { UserID: 'UserID' },
  }).map(([element, names]) => [element, new Map(Object.entries(names))]),
);

const NUMBER_FIELDS = new Set([
  'EventID',
  'Qualifiers',
  'Version',
  'Level',
  'Task',
  'Opcode',
  'EventRecordID',
  'ExecutionProcessID',
  'ExecutionThreadID',
]);

export const SYSTEM_FIELDS: ReadonlySet<string> = new Set([
  ...[...SYSTEM_ATTRIBUTES.values()].flatMap((names) => [...names.values()]),
  ...NUMBER_FIELDS,
  'Keywords',
  'Channel',
  'Computer',
]);

const PLAIN_HEX = /^0x[1-9a-f][\da-f]*$/;
const HEX = /^0x0*([\da-f]{1,16})$/i;
const GUID = /^\{[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}$/i;
const TIME_LENGTH = '1970-01-01T00:00:00.0000000Z'.length;
const TIME = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,7})0*)?Z$/;

/** One spelling for the values that each exporting tool pads or capitalises in its own way. */
export function canonical(value: string): string {
  if (value.length < 3 || value.length > 38) return value;
  if (value[0] === '{') return GUID.test(value) ? value.toUpperCase() : value;
  if (value[1] === 'x') {
    if (PLAIN_HEX.test(value)) return value;
    const digits = HEX.exec(value)?.[1];
    return digits ? `0x${digits.toLowerCase()}` : value;
  }
  const time = value[10] === 'T' && value.length !== TIME_LENGTH ? TIME.exec(value) : null;
  return time ? `${time[1]}.${(time[2] ?? '').padEnd(7, '0')}Z` : value;
}

export function setSystemField(fields: Fields, name: string, value: string): void {
  if (value === '' || name === '__proto__') return;
  fields[name] = NUMBER_FIELDS.has(name) && /^\d{1,15}$/.test(value) ? Number(value) : canonical(value);
}

/** A datum is prefixed when it would hide a system field. */
export function dataFieldName(name: string): string {
  return SYSTEM_FIELDS.has(name) || name === '__proto__' ? `EventData.${name}` : name;
}

/** Unlike a log's repeated key, a repeated element counts even when its value is the same. */
function addItem(fields: Fields, name: string, value: FieldValue): void {
  const earlier = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (earlier === undefined) fields[name] = value;
  else if (Array.isArray(earlier)) earlier.push(value);
  else fields[name] = [earlier, value];
}

/** White space, and the marks that text pasted from Event Viewer's tree has before an element. */
const BETWEEN_ELEMENTS = /^\s*$|^[\s+-]*\s$/;

interface OpenElement {
  tag: string;
  /** The field that its text goes to. */
  path: string;
  text: string;
  hasContent: boolean;
  isNamed: boolean;
}

/** Flattens one `Event` element, whether it comes from text or from binary XML. */
export class EventFieldsBuilder {
  readonly fields: Fields = {};
  private readonly open: OpenElement[] = [];
  private section = '';
  private dataCount = 0;

  start(qualifiedTag: string): void {
    const tag = qualifiedTag.slice(qualifiedTag.indexOf(':') + 1);
    const depth = this.open.length;
    const parent = this.open[depth - 1];
    if (parent) parent.hasContent = true;
    let path = parent?.path ? `${parent.path}.${tag}` : tag;
    if (depth === 0) path = '';
    else if (depth === 1) {
      this.section = tag;
      if (tag === 'System' || tag === 'EventData' || tag === 'UserData') path = '';
    } else if (depth === 2 && this.section === 'UserData') {
      addItem(this.fields, 'UserData', tag);
      path = '';
    } else if (depth === 2 && this.section === 'EventData' && tag === 'Data') {
      this.dataCount++;
    }
    this.open.push({ tag, path, text: '', hasContent: false, isNamed: false });
  }

  attribute(name: string, value: string): void {
    const element = this.open.at(-1);
    if (!element || name.startsWith('xmlns')) return;
    const { tag, path } = element;
    const depth = this.open.length - 1;
    if (depth === 2 && this.section === 'System') {
      setSystemField(this.fields, SYSTEM_ATTRIBUTES.get(tag)?.get(name) ?? tag + name, value);
    } else if (name === 'Name' && value !== '' && (tag === 'Data' || tag === 'ComplexData')) {
      element.path = value;
      element.isNamed = true;
    } else {
      element.hasContent = true;
      const owner = depth < 2 ? tag : path;
      if (value !== '') this.addDatum(owner ? `${owner}.${name}` : name, value);
    }
  }

  text(text: string): void {
    const element = this.open.at(-1);
    if (element) element.text += text;
  }

  end(): void {
    const element = this.open.pop();
    if (!element) return;
    const { tag, path, text, hasContent, isNamed } = element;
    if (this.section === 'System' && path !== '') setSystemField(this.fields, path, text.trim());
    else if (hasContent || path === '' ? !BETWEEN_ELEMENTS.test(text) : isNamed || text !== '') {
      // Winlogbeat numbers unnamed data in the same way.
      const isUnnamed = !isNamed && path === 'Data' && this.section === 'EventData';
      this.addDatum(isUnnamed ? `param${this.dataCount}` : path || tag, text);
    }
  }

  private addDatum(name: string, value: string): void {
    addItem(this.fields, dataFieldName(name), canonical(value));
  }
}

/** Takes the record's host and time from its fields. Without an event id it is not an event. */
export function describeEvent(record: LogRecord, fields: Fields): void {
  const { Computer: computer, TimeCreated: created } = fields;
  record.fields = fields;
  record.isParsed = typeof fields.EventID === 'number';
  if (typeof computer === 'string') record.host = computer;
  const isUsual = typeof created === 'string' && created.length === TIME_LENGTH && created.endsWith('Z');
  record.time = isUsual ? Date.parse(`${created.slice(0, 23)}Z`) : parseTime(created);
}

/** The id and the data first, since a table shows only the start. */
export function renderEvent(fields: Fields): string {
  const rank = (name: string): number => (name === 'EventID' ? 0 : SYSTEM_FIELDS.has(name) ? 2 : 1);
  return Object.entries(fields)
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([name, value]) => `${name}: ${typeof value === 'string' ? value : JSON.stringify(value)}`)
    .join('\n');
}
