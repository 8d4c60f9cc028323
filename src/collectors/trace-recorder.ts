import type { Correlator } from '../correlation/correlator.ts';
import type { OpenSession } from '../correlation/open-session.ts';
import { detach, type LogRecord } from '../formats/record.ts';
import type { CollectorProblem } from './errors.ts';
import { textOf } from './record-text.ts';
import type { RunObserver } from './run.ts';
import type { ReplayTrace, TracedSession } from './trace-frames.ts';

export interface TraceWindow {
  /** The first position to keep, or the record to begin at. The default is the start. */
  from?: number | { sourceId: number; line: number };
  /** How many records to keep. */
  count?: number;
}

const DEFAULT_RECORDS = 5000;
const MAX_TEXT = 2000;

const timeOrNull = (time: number | undefined): number | null => (Number.isFinite(time) ? time! : null);

/** Writes down a window of a replay whose record ids are positions. */
export class TraceRecorder implements RunObserver {
  readonly trace: ReplayTrace = {
    from: 0,
    records: [],
    sessions: [],
    startClocks: [],
    reachesEnd: false,
    problems: [],
  };
  private readonly correlators = new Map<string, Correlator>();
  private readonly traced = new Map<OpenSession, TracedSession>();
  private phase: 'before' | 'inside' | 'after' = 'before';
  private position = -1;
  private storedIn: number[] = [];

  constructor(private readonly window: TraceWindow) {}

  get isComplete(): boolean {
    return this.phase === 'after';
  }

  started(collector: string, correlator: Correlator): void {
    this.correlators.set(collector, correlator);
  }

  arriving(record: LogRecord): void {
    const { from = 0, count = DEFAULT_RECORDS } = this.window;
    if (this.phase === 'before') {
      const isFirst =
        typeof from === 'number'
          ? record.id >= from
          : record.origin.sourceId === from.sourceId && record.line === from.line;
      if (isFirst) this.begin(record.id);
    } else if (this.trace.records.length >= count) {
      this.phase = 'after';
    }
    this.position = record.id;
    if (this.phase === 'inside') this.storedIn = [];
  }

  changed(collector: string, session: OpenSession): void {
    if (this.phase !== 'inside' || session.recordIds.length === 0) return;
    const { position } = this;
    const { states, positions, id } = this.follow(collector, session);
    if (states.at(-1)?.position === position) states.pop();
    const deadlines = this.correlators.get(collector)?.deadlinesOf(session);
    states.push({
      position,
      recordCount: session.recordIds.length,
      wallDeadline: timeOrNull(deadlines?.wall),
      eventDeadline: timeOrNull(deadlines?.event),
    });
    // A collector may store a record that came earlier.
    const stored = session.recordIds.at(-1)!;
    if (stored < this.trace.from || positions.at(-1) === stored) return;
    positions.push(stored);
    (stored === position ? this.storedIn : this.trace.records[stored - this.trace.from]?.sessions)?.push(id);
  }

  closed(collector: string, session: OpenSession): void {
    if (this.phase !== 'inside') return;
    const closed = { position: this.position, by: session.closedBy!, deadline: timeOrNull(session.firedAt) };
    this.follow(collector, session).closed = closed;
    this.traced.delete(session);
  }

  handled(record: LogRecord, readers: readonly string[]): void {
    if (this.phase !== 'inside') return;
    const clocks = readers.flatMap((collector) => {
      const correlator = this.correlators.get(collector);
      return correlator
        ? [{ collector, wall: timeOrNull(correlator.wallClock), event: timeOrNull(correlator.eventClock) }]
        : [];
    });
    this.trace.records.push({
      position: record.id,
      sourceId: record.origin.sourceId,
      line: record.line,
      time: timeOrNull(record.time),
      text: detach(textOf(record).slice(0, MAX_TEXT)),
      eventSource: record.host ?? record.origin.name,
      clocks,
      sessions: this.storedIn,
    });
  }

  inputEnded(): void {
    if (this.phase === 'before') this.begin(this.position + 1);
    this.position++;
    this.trace.reachesEnd = this.phase === 'inside';
  }

  problem(problem: CollectorProblem): void {
    this.trace.problems.push(problem);
  }

  private begin(from: number): void {
    this.phase = 'inside';
    this.trace.from = from;
    for (const [collector, correlator] of this.correlators) {
      const sources = correlator.eventClocks().map(({ source, time }) => ({ name: source.name, time }));
      this.trace.startClocks.push({ collector, wall: timeOrNull(correlator.wallClock), sources });
      for (const session of correlator.sessions()) this.changed(collector, session);
    }
  }

  private follow(collector: string, session: OpenSession): TracedSession {
    let traced = this.traced.get(session);
    if (!traced) {
      traced = {
        id: session.id,
        collector,
        key: session.key,
        eventSource: session.source.name,
        states: [],
        positions: [],
      };
      this.traced.set(session, traced);
      this.trace.sessions.push(traced);
    }
    return traced;
  }
}
