import type { OpenSession } from '../correlation/open-session.ts';
import type { LogEvent } from '../entities/log-event.ts';
import type { LogRecord } from '../formats/record.ts';
import type { SyslogParts } from '../formats/syslog.ts';
import type { BuiltInCollector, Collector, CollectorContext } from './collector.ts';
import { MULTILINE_RECIPE } from './starting-points.ts';

interface Entry {
  event: LogEvent;
  /** How many of the session's first records other events cover. */
  skipped: number;
}

interface FileState {
  session: OpenSession<Entry> | undefined;
  /** The latest syslog line with a header. */
  head: LogRecord | undefined;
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

  /** Other collectors read syslog headers, so the lines below one are an event beside that header's. */
  function openBelowHeader(file: FileState, head: LogRecord): OpenSession<Entry> {
    const provider = (head.parts as SyslogParts).program || undefined;
    const session = open(file, head, { event: { time: head.time, host: head.host, provider }, skipped: 1 });
    sessions.store(session, head);
    file.head = undefined;
    return session;
  }

  return {
    take(record) {
      const file = (files[record.origin.sourceId] ??= { session: undefined, head: undefined });
      const isSyslog = record.origin.format.name === 'syslog';
      if (isSyslog ? record.parts !== undefined : context.hasOwnTime()) {
        if (file.session) sessions.close(file.session, 'replaced');
        file.session = undefined;
        if (isSyslog) file.head = record;
        else sessions.store(open(file, record, { event: context.eventOf(record), skipped: 0 }), record);
        return !isSyslog;
      }
      let session = file.head ? openBelowHeader(file, file.head) : file.session;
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
