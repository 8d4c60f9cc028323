import type { FormatName } from '../formats/record.ts';
import { AuditEvents } from './auditd/audit-event.ts';
import { auditdCollector } from './auditd/auditd.ts';
import type { AuditParts } from '../formats/auditd.ts';
import type { BuiltInCollector, RecordMapper } from './collector.ts';
import { genericEvent } from './generic/event.ts';
import { createSyslogMapper } from './linux/syslog-event.ts';
import { MORE_COLLECTORS, MORE_MAPPERS } from './more-collectors.ts';
import { multilineCollector } from './multiline.ts';
import { postfixCollector } from './postfix/postfix.ts';
import { sshdCollector } from './sshd/sshd.ts';
import { accessEvent, webVisitCollector } from './web.ts';

export const BUILT_IN_COLLECTORS: readonly BuiltInCollector[] = [
  auditdCollector,
  sshdCollector,
  postfixCollector,
  webVisitCollector,
  ...MORE_COLLECTORS,
  multilineCollector,
];

/** Maps a record of any format. Some mappers remember earlier lines, so each replay has its own. */
export function createMapper(): RecordMapper {
  const syslog = createSyslogMapper();
  const audit = new AuditEvents();
  const mappers: Partial<Record<FormatName, RecordMapper>> = {
    ...MORE_MAPPERS,
    syslog,
    journald: syslog,
    access: accessEvent,
    auditd: ({ parts, time, host }) => audit.of([parts as AuditParts], time, host),
  };
  return (record) => (mappers[record.origin.format.name] ?? genericEvent)(record);
}
