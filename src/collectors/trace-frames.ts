/** A recorded replay, and its state at any step. It has no dependencies, so the page can scrub by itself. */
import type { CloseReason } from '../correlation/open-session.ts';
import type { CollectorProblem } from './errors.ts';

export interface TracedRecord {
  /** Its place in the merged order, from 0. */
  position: number;
  sourceId: number;
  line: number;
  /** Epoch milliseconds, like every time here. */
  time: number | null;
  /** Cut to 2,000 characters. */
  text: string;
  eventSource: string;
  /** The collectors that were offered it, with their clocks once they had it. */
  clocks: { collector: string; wall: number | null; event: number | null }[];
  /** The ids of the sessions that stored it; none when no collector took it. */
  sessions: number[];
}

export interface SessionState {
  position: number;
  recordCount: number;
  wallDeadline: number | null;
  eventDeadline: number | null;
}

export interface TracedSession {
  id: number;
  collector: string;
  key: string;
  eventSource: string;
  /** After each record that changed it. The first may be from before the window. */
  states: SessionState[];
  /** Of its records in the window. */
  positions: number[];
  /** Absent when it outlasts the window. `position` is that of the record in hand, or one past the last. */
  closed?: { position: number; by: CloseReason; deadline: number | null };
}

export interface ReplayTrace {
  /** The position of `records[0]`. */
  from: number;
  records: TracedRecord[];
  /** Every session that was open during the window. */
  sessions: TracedSession[];
  /** The clocks as the window begins. */
  startClocks: CollectorClocks[];
  /** The window runs to the end of input, which is one more step after the last record. */
  reachesEnd: boolean;
  problems: CollectorProblem[];
}

export interface CollectorClocks {
  collector: string;
  wall: number | null;
  sources: { name: string; time: number }[];
}

export interface TraceFrame {
  position: number;
  /** Absent at the end of input. */
  record: TracedRecord | undefined;
  clocks: CollectorClocks[];
  open: (SessionState & { session: TracedSession })[];
  /** Those that closed at this step. */
  closings: TracedSession[];
}

export const lastPosition = (trace: ReplayTrace): number =>
  trace.from + trace.records.length - (trace.reachesEnd ? 0 : 1);

function clocksAt(trace: ReplayTrace, position: number): CollectorClocks[] {
  const walls = new Map(trace.startClocks.map(({ collector, wall }) => [collector, wall]));
  const events = new Map(
    trace.startClocks.map(({ collector, sources }) => [
      collector,
      new Map(sources.map(({ name, time }) => [name, time])),
    ]),
  );
  for (const { eventSource, clocks } of trace.records.slice(0, position - trace.from + 1)) {
    for (const { collector, wall, event } of clocks) {
      walls.set(collector, wall);
      if (event !== null) events.get(collector)?.set(eventSource, event);
    }
  }
  return [...events].map(([collector, sources]) => ({
    collector,
    wall: walls.get(collector) ?? null,
    sources: [...sources].map(([name, time]) => ({ name, time })),
  }));
}

/** The state once the record at `position` has been handled. */
export function frameAt(trace: ReplayTrace, position: number): TraceFrame {
  const open = trace.sessions.flatMap((session) => {
    if (session.closed && session.closed.position <= position) return [];
    const state = session.states.findLast((earlier) => earlier.position <= position);
    return state ? [{ ...state, session }] : [];
  });
  return {
    position,
    record: trace.records[position - trace.from],
    clocks: clocksAt(trace, position),
    open,
    closings: trace.sessions.filter(({ closed }) => closed?.position === position),
  };
}

/** The next position at which a timer fires, if one does in the window. */
export function nextTimerPosition(trace: ReplayTrace, after: number): number | undefined {
  let next = Infinity;
  for (const { closed } of trace.sessions) {
    if (closed?.by.endsWith('-timer') && closed.position > after) next = Math.min(next, closed.position);
  }
  return next === Infinity ? undefined : next;
}
