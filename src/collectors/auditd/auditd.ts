import type { OpenSession } from '../../correlation/open-session.ts';
import { type AuditParts, parseAuditPayload } from '../../formats/auditd.ts';
import type { LogRecord } from '../../formats/record.ts';
import type { BuiltInCollector, Collector, CollectorContext } from '../collector.ts';
import { syslogPartsOf } from '../linux/syslog-parts.ts';
import { AUDITD_SCRIPT } from '../starting-points.ts';
import { AuditEvents } from './audit-event.ts';

/** journald's own audit reader moves the stamp and serial out of the message, into fields. */
function journalAuditParts(record: LogRecord, text: string): AuditParts | undefined {
  const type = /^[A-Z][A-Z\d_]+(?= |$)/.exec(text)?.[0];
  if (type === undefined) return undefined;
  const { _AUDIT_ID: serial, _SOURCE_REALTIME_TIMESTAMP: microseconds } = record.fields;
  const stamp = Math.floor(Number(microseconds) / 1000) || record.time;
  return { node: undefined, type, stamp, serial: Number(serial), text, bodyStart: type.length + 1 };
}

function auditPartsOf(record: LogRecord): AuditParts | undefined {
  if (record.origin.format.name === 'auditd') return record.parts as AuditParts | undefined;
  const line = syslogPartsOf(record);
  if (!line) return undefined;
  const { program, message } = line;
  // These quote what outsiders send them, and never forward audit records.
  if (program === 'sshd' || program === 'sshd-session') return undefined;
  return parseAuditPayload(message) ?? (program === 'audit' ? journalAuditParts(record, message) : undefined);
}

function keyOf(node: string | undefined, { stamp, serial }: AuditParts): string {
  const milliseconds = stamp % 1000;
  const zeros = milliseconds < 10 ? '00' : milliseconds < 100 ? '0' : '';
  return `${node === undefined ? '' : `${node}:`}${(stamp - milliseconds) / 1000}.${zeros}${milliseconds}:${serial}`;
}

function start(context: CollectorContext): Collector {
  const timeoutSeconds = Number(context.params.timeoutSeconds);
  const events = new AuditEvents();
  const sessions = context.createCorrelator<AuditParts[]>((session) => {
    const { state, firstRecordTime, source, recordIds } = session;
    context.emit(events.of(state, firstRecordTime, state[0]!.node ?? source.host), recordIds, session);
  });
  let last: OpenSession<AuditParts[]> | undefined;

  function sessionFor(parts: AuditParts): OpenSession<AuditParts[]> {
    // Most records follow one of their own event, which saves building and hashing a key.
    if (last && !last.closedBy && last.source === sessions.source) {
      const first = last.state[0]!;
      if (first.serial === parts.serial && first.stamp === parts.stamp && first.node === parts.node)
        return last;
    }
    const key = keyOf(parts.node ?? sessions.source.host, parts);
    last = sessions.get(key);
    if (last) return last;
    last = sessions.open(key, []);
    // From the clock and not the stamp, or an event that comes late would fall apart.
    sessions.setEventTimer(last, sessions.eventClock, timeoutSeconds);
    return last;
  }

  return {
    take(record) {
      const parts = auditPartsOf(record);
      if (!parts) return false;
      if (Number.isNaN(parts.serial)) {
        // Passed on from the journal to syslog, a record has nothing left to join it by.
        context.emit(events.of([parts], record.time, record.host), record.id);
        return true;
      }
      const session = sessionFor(parts);
      session.state.push(parts);
      sessions.store(session, record, parts.text.length + 100);
      if (parts.type === 'EOE') sessions.close(session, 'end-record');
      return true;
    },
  };
}

export const auditdCollector: BuiltInCollector = {
  name: 'auditd',
  description: 'Joins the records of one Linux audit event by node, stamp and serial.',
  formats: ['auditd', 'syslog', 'journald'],
  params: { timeoutSeconds: 30 },
  startingPoint: { script: AUDITD_SCRIPT },
  start,
};
