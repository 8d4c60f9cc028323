import { jsonConfidence } from './json/confidence.ts';
import { isObject, readJson } from './json/records.ts';
import { readLines } from './lines.ts';
import type { Fields, FieldValue, Format, LogRecord, ReadContext, Sample } from './record.ts';
import { sampleOf } from './sample.ts';
import { setField, typedValue } from './scan.ts';
import { warnOfMissingTimes } from './time/missing.ts';
import { parseTime } from './time/clock.ts';

/** A field that only one kind of log has, for JSON that does not name its `_path`. */
const PATHS_BY_FIELD = Object.entries({
  conn_state: 'conn',
  trans_id: 'dns',
  request_body_len: 'http',
  mailfrom: 'smtp',
  helo: 'smtp',
  auth_attempts: 'ssh',
  established: 'ssl',
  seen_bytes: 'files',
  'certificate.serial': 'x509',
  note: 'notice',
  notice: 'weird',
  request_type: 'kerberos',
  domainname: 'ntlm',
  msg_types: 'dhcp',
  reply_code: 'ftp',
  uri: 'http',
  query: 'dns',
});

const NUMBER_TYPES = new Set(['count', 'int', 'port', 'double', 'interval', 'time']);
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Escaped bytes that are not printable text stay escaped, so that they can be seen and typed. */
function unescape(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(/\\\\|(?:\\x[89a-f][\da-f]){2,4096}|\\x(?:09|0a|[2-7][\da-f])/gi, (escape) => {
    if (escape === '\\\\') return '\\';
    try {
      return strictDecoder.decode(Uint8Array.from(escape.split(/\\x/i).slice(1), (hex) => parseInt(hex, 16)));
    } catch {
      return escape;
    }
  });
}

function timeOf(value: FieldValue | undefined): number {
  const time = parseTime(value);
  // A capture with no clock counts from 1970, in too few digits to look like an epoch.
  return Number.isNaN(time) && typeof value === 'number' && value < 1e8 ? Math.floor(value * 1000) : time;
}

/** Pipelines that allow no dot in a name nest the endpoints under `id`, or write `id_orig_h`. */
function restoreEndpoints(fields: Fields): void {
  for (const name of ['orig_h', 'orig_p', 'resp_h', 'resp_p']) {
    const value = fields[`id_${name}`] ?? (isObject(fields.id) ? fields.id[name] : undefined);
    if (value === undefined) continue;
    fields[`id.${name}`] = value;
    delete fields[`id_${name}`];
    if (isObject(fields.id)) delete fields.id[name];
  }
}

function describe(record: LogRecord, fields: Fields): void {
  if (!('id.orig_h' in fields)) restoreEndpoints(fields);
  const path = fields._path ?? PATHS_BY_FIELD.find(([name]) => name in fields)?.[1];
  if (path !== undefined) fields._path = path;
  record.fields = fields;
  record.time = timeOf(fields.ts);
}

function withoutPadding(line: string): string {
  let end = line.length;
  while (line[end - 1] === ' ') end--;
  return line.slice(0, end);
}

/** Reads rows by the latest header, since files that were joined hold several. */
class TsvReader {
  private separator = '\t';
  private readonly marks = new Map([
    ['set_separator', ','],
    ['empty_field', '(empty)'],
    ['unset_field', '-'],
  ]);
  private names: string[] = [];
  private types: string[] = [];
  /** Spaces after the header show that those after a row are not part of its last value. */
  private isPadded = false;

  read(record: LogRecord): 'skip' | void {
    const { text } = record;
    if (text.startsWith('#fields')) this.isPadded = text.endsWith(' ');
    if (text.startsWith('#')) return this.readHeader(withoutPadding(text));
    const cells = (this.isPadded ? withoutPadding(text) : text).split(this.separator);
    if (cells.length !== this.names.length) {
      record.isParsed = false;
      record.fields = { message: record.text };
      return undefined;
    }
    const path = this.marks.get('path');
    const unset = this.marks.get('unset_field');
    const fields: Fields = path ? { _path: path } : {};
    for (const [index, cell] of cells.entries()) {
      if (cell !== unset) setField(fields, this.names[index]!, this.valueOf(cell, this.types[index]));
    }
    return describe(record, fields);
  }

  private readHeader(text: string): 'skip' {
    if (text.startsWith('#separator ')) {
      this.separator = unescape(text.slice('#separator '.length)) || '\t';
      return 'skip';
    }
    const [name = '', ...values] = text.slice(1).split(this.separator);
    if (name === 'fields') [this.names, this.types] = [values, []];
    else if (name === 'types') this.types = values;
    else if (name === 'path' || this.marks.has(name)) this.marks.set(name, values.join(this.separator));
    return 'skip';
  }

  private valueOf(cell: string, type: string | undefined): FieldValue {
    const isEmpty = cell === this.marks.get('empty_field');
    if (type?.endsWith(']')) {
      const itemType = type.slice(type.indexOf('[') + 1, -1).replaceAll(']', '');
      const items = isEmpty ? [] : cell.split(this.marks.get('set_separator') || ',');
      return items.map((item) => this.valueOf(item, itemType));
    }
    if (type === 'bool') return cell === 'T';
    if (type === undefined || NUMBER_TYPES.has(type))
      return (type ? /^\d+(?:\.\d+|(?:\.\d+)?e[+-]?\d+)$/i : /^\d+\.\d+$/).test(cell)
        ? Number(cell)
        : typedValue(cell);
    return isEmpty ? '' : unescape(cell);
  }
}

const isTsv = ({ text }: Sample): boolean => /^#separator \\x|^#fields\tts\t/m.test(text.slice(0, 4096));

const isRow = (fields: Fields): boolean =>
  'ts' in fields &&
  (['_path', 'id.orig_h', 'id_orig_h', 'fuid', 'uids', 'certificate.serial', 'peer'].some(
    (name) => name in fields,
  ) ||
    (isObject(fields.id) && 'orig_h' in fields.id)) &&
  !('level' in fields && 'msg' in fields);

async function* read(context: ReadContext): AsyncGenerator<LogRecord[]> {
  const reader = new TsvReader();
  const records = isTsv(await sampleOf(context.origin.name, context.content))
    ? readLines(context, (record) => reader.read(record))
    : readJson(context, describe);
  yield* warnOfMissingTimes(context, records);
}

export const zeekFormat: Format = {
  name: 'zeek',
  samples: [
    '#separator \\x09\n#path\tdns\n#fields\tts\tuid\tid.orig_h\tquery\n#types\ttime\tstring\taddr\tstring\n1740989702.123456\tC1\t192.0.2.10\texample.org',
    '{"ts":1740989702.123456,"uid":"C1","id.orig_h":"192.0.2.10","query":"example.org"}',
  ],
  detect: (sample) => (isTsv(sample) ? 0.99 : jsonConfidence(sample, isRow)),
  read,
};
