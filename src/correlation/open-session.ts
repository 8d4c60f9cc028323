import type { Fields } from '../formats/record.ts';
import { NO_TIMER, type TimerQueue } from './timer-queue.ts';

export type CloseReason =
  'count' | 'wall-timer' | 'event-timer' | 'end-record' | 'replaced' | 'cleared' | 'limit' | 'end-of-input';

/** The host that a record names, else its file. A replay has one object for each. */
export interface EventSource {
  readonly index: number;
  readonly name: string;
  /** Absent when the source is a file. Safe to keep: it holds no decoded chunk alive. */
  readonly host: string | undefined;
}

export interface SessionLimits {
  readonly openSessions: number;
  readonly recordsPerSession: number;
  /** What the open sessions of one collector may hold together, by estimate. */
  readonly heldBytes: number;
}

export const SESSION_LIMITS: SessionLimits = {
  openSessions: 200_000,
  recordsPerSession: 100_000,
  heldBytes: 128 * 2 ** 20,
};

/** A session as the engine keeps it: record ids, timers, and whatever `state` its collector adds. */
export class OpenSession<State = unknown> {
  /** The id that the output gave it, from its first record on. */
  id = -1;
  recordIds: number[] = [];
  firstRecordTime = NaN;
  /** Its earliest and latest record, in milliseconds from the first. Small integers take no object. */
  earliestOffset = 0;
  latestOffset = 0;
  /** The session closes when it holds this many records. */
  maxRecords: number | undefined = undefined;
  /** Attributes for its `x-session` entity. */
  extra: Fields | undefined = undefined;
  closedBy: CloseReason | undefined = undefined;
  /** When a timer closed it: that timer's deadline. */
  firedAt: number | undefined = undefined;
  /** Its end record has come, and it stays open only for lines that trail behind. */
  hasEnded = false;

  wallTimer = NO_TIMER;
  eventTimer = NO_TIMER;
  eventQueue: TimerQueue<OpenSession<State>> | undefined = undefined;
  /** It has had a record since it joined the end of the `EvictionList`. */
  wasActive = false;
  isListed = false;
  otherKeys: string[] | undefined = undefined;
  heldBytes = 0;
  older: OpenSession<State> | undefined = undefined;
  newer: OpenSession<State> | undefined = undefined;

  constructor(
    readonly key: string,
    /** Counts the collector's sessions in the order of opening. */
    readonly serial: number,
    readonly source: EventSource,
    public state: State,
  ) {}

  get firstSeen(): number {
    return this.firstRecordTime + this.earliestOffset;
  }

  get lastSeen(): number {
    return this.firstRecordTime + this.latestOffset;
  }
}

/** The open sessions, in the order in which they would be closed to keep a limit. */
export class EvictionList<State> {
  oldest: OpenSession<State> | undefined = undefined;
  private newest: OpenSession<State> | undefined = undefined;

  append(session: OpenSession<State>): void {
    session.older = this.newest;
    if (this.newest) this.newest.newer = session;
    else this.oldest = session;
    this.newest = session;
  }

  remove(session: OpenSession<State>): void {
    const { older, newer } = session;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    session.older = session.newer = undefined;
  }

  /** The oldest session that has been quiet. One that was active gets another turn at the end. */
  quietest(): OpenSession<State> | undefined {
    for (let session = this.oldest; session?.wasActive; session = this.oldest) {
      session.wasActive = false;
      this.remove(session);
      this.append(session);
    }
    return this.oldest;
  }

  *[Symbol.iterator](): Generator<OpenSession<State>> {
    for (let session = this.oldest; session; session = session.newer) yield session;
  }
}
