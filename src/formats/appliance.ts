/** What CEF and LEEF share: a header of fields between bars, pairs after it, and perhaps syslog before it. */
import { defineLineFormat } from './line-format.ts';
import { probeLines } from './lines.ts';
import type { Fields, FieldValue, Format, FormatName } from './record.ts';
import { setField } from './scan.ts';
import { parseSyslog } from './syslog.ts';
import { SourceClock } from './time/clock.ts';
import { warnOfMissingTimes } from './time/missing.ts';
import { epochTime, wholeStamp } from './time/stamp.ts';

export interface ApplianceDialect {
  name: FormatName;
  samples: readonly string[];
  /** Matches up to the version, which is the first field of the header. */
  marker: RegExp;
  headerNames: readonly string[];
  /** Adds the pairs that follow the header. */
  readPairs(text: string, fields: Fields): void;
}

/** Adds a pair. A repeated key makes a list under `<key>_all`, so that the key itself stays one value. */
export function addPair(fields: Fields, key: string, value: string): void {
  if (value === '') return;
  if (!Object.hasOwn(fields, key)) return setField(fields, key, value);
  const all = fields[`${key}_all`];
  if (Array.isArray(all)) all.push(value);
  else if (fields[key] !== value) fields[`${key}_all`] = [fields[key]!, value];
}

/** Calls `add` for each pair. A value runs to the next match of `keys`, whose group is the key. */
export function splitPairs(text: string, keys: RegExp, add: (key: string, value: string) => void): void {
  let key = 'extension';
  let start = 0;
  for (const match of text.matchAll(keys)) {
    add(key, text.slice(start, match.index).trimEnd());
    key = match[1]!;
    start = match.index + match[0].length;
  }
  add(key, text.slice(start).trimEnd());
}

function nextBar(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    if (text[at] === '|') return at;
    if (text[at] === '\\') at++;
  }
  return text.length;
}

function parse(dialect: ApplianceDialect, text: string): Fields | undefined {
  const marker = dialect.marker.exec(text);
  if (!marker) return undefined;
  const fields: Fields = {};
  let at = marker.index + marker[0].length;
  for (const name of dialect.headerNames) {
    if (at > text.length) return undefined;
    const end = nextBar(text, at);
    addPair(
      fields,
      name,
      text
        .slice(at, end)
        .replace(/\\([\\|])/g, '$1')
        .trim(),
    );
    at = end + 1;
  }
  dialect.readPairs(text.slice(at), fields);
  // `cs1Label=Rule cs1=Block` also gives `Rule`.
  for (const [name, label] of Object.entries(fields)) {
    const value = name.endsWith('Label') ? fields[name.slice(0, -'Label'.length)] : undefined;
    if (typeof label === 'string' && typeof value === 'string' && !Object.hasOwn(fields, label))
      setField(fields, label, value);
  }
  const header = marker.index > 0 ? parseSyslog(text.slice(0, marker.index)) : undefined;
  addPair(fields, 'syslog_timestamp', header?.stampText ?? '');
  addPair(fields, 'syslog_host', header?.host ?? '');
  return fields;
}

/** The device's own time comes first: a syslog header often has no year, and another zone. */
function timeTextOf(fields: Fields): FieldValue | undefined {
  const { date, time } = fields;
  const joined = typeof date === 'string' && typeof time === 'string' ? `${date} ${time}` : undefined;
  const candidates = [
    fields.rt,
    fields.devTime,
    fields.UNIFIutcTime,
    fields.syslog_timestamp,
    fields.start,
    fields.end,
    joined,
  ];
  return candidates.find((value) => value !== undefined && (epochTime(value) > 0 || wholeStamp(value)));
}

export function defineApplianceFormat(dialect: ApplianceDialect): Format {
  const format = defineLineFormat({
    name: dialect.name,
    samples: dialect.samples,
    // Above syslog, which also recognises these lines when they have its header.
    confidence: 0.92,
    recognises: (line) => !/^\s*[{"]/.test(line) && parse(dialect, line) !== undefined,
    async openClock(context) {
      const lines = await probeLines(context.content);
      return SourceClock.survey(context, [
        lines.map((line) => wholeStamp(timeTextOf(parse(dialect, line) ?? {}))),
      ]);
    },
    reader: (clock) => (record) => {
      const fields = parse(dialect, record.text);
      record.isParsed = fields !== undefined;
      if (!fields) return;
      record.fields = fields;
      record.time = clock.parse(timeTextOf(fields));
      const host = fields.dvchost ?? fields.syslog_host ?? fields.dvc;
      if (typeof host === 'string') record.host = host;
    },
    fieldsOf: (text) => parse(dialect, text) ?? { message: text },
  });
  return { ...format, read: (context) => warnOfMissingTimes(context, format.read(context)) };
}
