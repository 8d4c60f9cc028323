import { hasMagic } from '../input/chunks.ts';
import { LIMITS, describeBytes } from '../input/limits.ts';
import { isConvincing } from './generic/csv.ts';
import { sampleJson } from './json/records.ts';
import type { FormatName, Sample } from './record.ts';
import { findTable } from './table/table.ts';

const UNPACK_FIRST = 'Unpack it first, or pack it as zip or tar.';

/** Files that turn up among logs, by their first bytes. */
const KNOWN_FILES: [magic: string, reason: string][] = [
  ['PAR1', 'It is a Parquet table, not a log. LOAD can read it.'],
  ['LPKSHHRH', 'It is a binary systemd journal. Export it with: journalctl --file FILE -o json'],
  ['0\0\0\0LfLe', 'It is an event log in the EVT format of Windows XP. Save it as EVTX in Event Viewer.'],
  ['\xd4\xc3\xb2\xa1', 'It is a packet capture, not a log. Zeek or Suricata can turn it into one.'],
  ['\n\r\r\n\x1c', 'It is a packet capture, not a log. Zeek or Suricata can turn it into one.'],
  ['7z\xbc\xaf', `It is a 7z archive. ${UNPACK_FIRST}`],
  ['Rar!\x1a', `It is a RAR archive. ${UNPACK_FIRST}`],
  ['\x04\x22\x4d\x18', `It is compressed with LZ4. ${UNPACK_FIRST}`],
  ['PK\x03\x04', 'It is an office document or a program, not a log. Save a spreadsheet as CSV.'],
  ['SQLite format 3\0', 'It is a SQLite database, not a log. Export its table as CSV.'],
  ['%PDF-', 'It is a PDF document, not a log.'],
  ['\x7fELF', 'It is a binary program, not a log.'],
  ['\x89PNG', 'It is a binary image, not a log.'],
  ['\xff\xd8\xff', 'It is a binary image, not a log.'],
  ['\xff\xfe\0\0', 'It is UTF-32 text. Save it as UTF-8.'],
  ['\0\0\xfe\xff', 'It is UTF-32 text. Save it as UTF-8.'],
];

export function knownFileReason(name: string, head: Uint8Array): string | undefined {
  if (/\.mmdb$/i.test(name))
    return 'It is a MaxMind database, not a log. Analytics can look addresses up in it.';
  return KNOWN_FILES.find(([magic]) => hasMagic(head, magic))?.[1];
}

export function binaryReason(name: string): string {
  return /(?:^|\/)(?:[bw]tmp|lastlog|faillog)\b[^/]*$/.test(name)
    ? 'It is a binary file of login records, which is not read.'
    : 'It is binary, and in no known log format.';
}

/** The generic format that could read the sample if it were told which field holds the time. */
export function untimedFormat(sample: Sample): FormatName | undefined {
  if (sampleJson(sample).length > 0 || /^\s*\[\s*["\]]/.test(sample.text)) return 'json';
  const table = findTable(sample);
  return table && table.header.length > 0 && isConvincing(table) ? 'csv' : undefined;
}

export function textReason(sample: Sample): string {
  if (/^\s*$/.test(sample.text)) return 'It is empty but for blank lines or padding.';
  if (sample.bytes.length > LIMITS.recordBytes) {
    return `Its first line is longer than the limit of ${describeBytes(LIMITS.recordBytes)}, or is in no known format.`;
  }
  if (/^\s*(?:(?:[[{]|"[^"]{0,100}":)\s*){100}/.test(sample.text)) {
    return `It is JSON nested deeper than the limit of ${LIMITS.jsonDepth} levels.`;
  }
  const format = untimedFormat(sample);
  if (!format && sample.lines.length === 1 && /^(?:[^,;\t]{1,60}[,;\t]){2}/.test(sample.text)) {
    return 'It has one line and no time stamp, as a table with only its header does.';
  }
  if (!format) return 'It is in no known log format, and its lines have no time stamps.';
  const kind = format === 'json' ? 'JSON' : 'a table';
  return `It is ${kind} with no field that holds a time, so it is not a log. LOAD can read it, or set its format and time field.`;
}
