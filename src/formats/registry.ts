import { accessFormat } from './access.ts';
import { auditdFormat } from './auditd.ts';
import { csvFormat } from './generic/csv.ts';
import { jsonFormat } from './generic/json.ts';
import { logfmtFormat } from './generic/logfmt.ts';
import { textFormat } from './generic/text.ts';
import { journaldFormat } from './journald.ts';
import { MORE_FORMATS } from './more-formats.ts';
import { type Format, FORMAT_NAMES, type FormatName } from './record.ts';
import { stixFormat } from './stix.ts';
import { syslogFormat } from './syslog.ts';

/** Of two formats that are equally confident, the earlier wins. */
const PARTICULAR_FORMATS: readonly Format[] = [
  stixFormat,
  auditdFormat,
  journaldFormat,
  ...MORE_FORMATS,
  accessFormat,
  syslogFormat,
];

/** They fit much that a particular format reads better, so none is more confident than this. */
export const GENERIC_CONFIDENCE = 0.55;
export const GENERIC_FORMATS: readonly Format[] = [jsonFormat, logfmtFormat, csvFormat, textFormat];

export const FORMATS: readonly Format[] = [...PARTICULAR_FORMATS, ...GENERIC_FORMATS];

export function formatNamed(name: FormatName): Format {
  const format = FORMATS.find((known) => known.name === name);
  if (!format) throw new RangeError(`"${name}" is not a format. Use one of ${FORMAT_NAMES.join(', ')}.`);
  return format;
}
