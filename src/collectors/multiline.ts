import type { OpenSession } from '../correlation/open-session.ts';
import type { LogEvent } from '../entities/log-event.ts';
import { parseAuditPayload } from '../formats/auditd.ts';
import type { LogRecord } from '../formats/record.ts';
import type { SyslogParts } from '../formats/syslog.ts';
import type { BuiltInCollector, Collector, CollectorContext } from './collector.ts';
import { isCron } from './linux/cron.ts';
import { isSudo } from './linux/sudo.ts';
import { isMilter, isPostfix } from './postfix/postfix-line.ts';
import { isSshd } from './sshd/sshd.ts';
import { MULTILINE_RECIPE } from './starting-points.ts';

interface Entry {
  event: LogEvent;
  /** How many of the session's first records other events cover. */
  skipped: number;
}

interface FileState {
  session: OpenSession<Entry> | undefined;
}

/** Such a line has its event already, so the lines below it are an event beside that one. */
function hasOwnCollector({ program, message }: SyslogParts): boolean {
  const isCommand = isSudo(program) || isCron(program);
  const isAudit = program === 'audit' || parseAuditPayload(message) !== undefined;
  return isCommand || isAudit || isSshd(program) || isPostfix(program) || isMilter(program);
}

function start(context: CollectorContext): Collector {
  const files: FileState[] = [];
  const sessions = context.createCorrelator<Entry>((session) => {
    const { event, skipped } = session.state;
    context.emit(event, skipped === 0 ? session.recordIds : session.recordIds.slice(skipped), session);
  });

  function open(file: FileState, { origin }: LogRecord, entry: Entry): OpenSession<Entry> {
    // Two files may have one name.
    let key = origin.name;
    for (let nth = 2; sessions.get(key); nth++) key = `${origin.name} (${nth})`;
    return (file.session = sessions.open(key, entry));
  }

  /** True when the session's event covers the line. */
  function openMessage(file: FileState, record: LogRecord, parts: SyslogParts): boolean {
    const isShared = hasOwnCollector(parts);
    const { time, host } = record;
    const entry = isShared
      ? { event: { time, host, provider: parts.program || undefined }, skipped: 1 }
      : { event: context.eventOf(record), skipped: 0 };
    sessions.store(open(file, record, entry), record);
    return !isShared;
  }

  return {
    take(record) {
      const file = (files[record.origin.sourceId] ??= { session: undefined });
      const isSyslog = record.origin.format.name === 'syslog';
      if (isSyslog ? record.parts !== undefined || !record.isParsed : context.hasOwnTime()) {
        if (file.session) sessions.close(file.session, 'replaced');
        file.session = undefined;
        if (isSyslog) {
          const parts = record.parts as SyslogParts | undefined;
          return parts?.runsOn === true && openMessage(file, record, parts);
        }
        sessions.store(open(file, record, { event: context.eventOf(record), skipped: 0 }), record);
        return true;
      }
      let { session } = file;
      if (session?.closedBy) session = open(file, record, { event: { time: record.time }, skipped: 0 });
      if (session) sessions.store(session, record);
      return session !== undefined;
    },
  };
}

export const multilineCollector: BuiltInCollector = {
  name: 'multiline',
  description: 'Joins a stack trace, or any line without a time, to the line that starts its entry.',
  formats: ['text', 'syslog'],
  params: {},
  startingPoint: { recipe: MULTILINE_RECIPE },
  takesUnparsed: true,
  start,
};
