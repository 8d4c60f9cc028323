/** `Session` outside the sandbox, for programs and for testing a collector's logic. */
import { type ClockReader, Correlator } from './correlator.ts';
import {
  defineSession,
  type Session as SessionInstance,
  type SessionClass,
  type SessionRecord,
  type TimeParser,
} from './define-session.ts';
import type { CloseReason, EventSource } from './open-session.ts';
import { SessionHandles } from './session-handles.ts';

export type Session = SessionInstance;
export type { SessionRecord };

export interface SessionReplay {
  /** In the order of closing. */
  sessions: { key: string; recordCount: number; closedBy: CloseReason }[];
  /** What was given to `send`. */
  events: object[];
  /** What parsers threw. */
  errors: { key: string; error: unknown }[];
}

class Run {
  /** Present during a replay. */
  result: SessionReplay | undefined;
  record: SessionRecord = {};
  readonly readers = new WeakMap<TimeParser, ClockReader>();
  readonly correlator: Correlator<undefined> = new Correlator({
    reserveId: () => 0,
    closed: ({ serial, key, recordIds, closedBy }) => {
      this.handles.retire(serial);
      if (!this.result) {
        this.handles.forgetRetired();
        return runtime.closed(serial);
      }
      this.result.sessions.push({ key, recordCount: recordIds.length, closedBy: closedBy! });
      try {
        runtime.closed(serial);
      } catch (error) {
        this.result.errors.push({ key, error });
      }
    },
  });
  readonly handles = new SessionHandles(this.correlator);

  readerOf(timeParser: TimeParser): ClockReader {
    const reader = this.readers.get(timeParser) ?? ((): number => Number(timeParser(this.record) ?? NaN));
    this.readers.set(timeParser, reader);
    return reader;
  }
}

let run = new Run();

const runtime = defineSession({
  open: (key) => run.handles.open(key),
  blankRecord: () => ({}),
  store: (handle, record) => run.handles.store(handle, { id: 0, time: record.time ?? NaN }, 0),
  setMaxRecords: (handle, count) => run.handles.setMaxRecords(handle, count),
  setWallTimer: (handle, seconds) => run.handles.setWallTimer(handle, seconds),
  setEventTimer: (handle, from, seconds, timeParser) =>
    run.handles.setEventTimer(handle, from, seconds, timeParser && run.readerOf(timeParser)),
  send: (_handle, event) => run.result?.events.push(event),
  close: (handle, reason) => run.handles.close(handle, reason),
});

/** Gives the records to `parse` in order, under clocks that follow their `time` and `s_RV24`. */
function replay<Item extends SessionRecord>(
  records: Iterable<Item>,
  parse: (record: Item) => void,
): SessionReplay {
  run.correlator.finish();
  run = new Run();
  const result: SessionReplay = (run.result = { sessions: [], events: [], errors: [] });
  const sources = new Map<string, EventSource>();
  try {
    for (const record of records) {
      const name = record.s_RV24 ?? '';
      const source = sources.get(name) ?? { index: sources.size, name, host: name };
      sources.set(name, source);
      run.record = record;
      run.correlator.advance(source, record.time ?? NaN);
      parse(record);
      run.handles.forgetRetired();
    }
  } finally {
    run.correlator.finish();
    run = new Run();
  }
  return result;
}

/** Outside `Session.replay` the clocks stand still, so only counts and calls close a session. */
export const Session: SessionClass & { replay: typeof replay } = Object.assign(runtime.Session, { replay });
