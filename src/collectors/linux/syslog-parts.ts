import type { LogRecord } from '../../formats/record.ts';
import type { SyslogParts } from '../../formats/syslog.ts';

export function syslogPartsOf(record: LogRecord): SyslogParts | undefined {
  const { name } = record.origin.format;
  return name === 'syslog' || name === 'journald' ? (record.parts as SyslogParts | undefined) : undefined;
}
