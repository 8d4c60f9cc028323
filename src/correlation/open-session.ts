import type { Fields } from '../formats/record.ts';
import type { Timer } from './timer-queue.ts';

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
  readonly recordIds: number[] = [];
  firstRecordTime = NaN;
  /** The earliest and latest time of its records. */
  firstSeen = NaN;
  lastSeen = NaN;
  /** The session closes when it holds this many records. */
  maxRecords = Infinity;
  /** Attributes for its `x-session` entity. */
  extra: Fields | undefined = undefined;
  closedBy: CloseReason | undefined = undefined;
  /** When a timer closed it: that timer's deadline. */
  firedAt: number | undefined = undefined;
  /** Its end record has come, and it stays open only for lines that trail behind. */
  hasEnded = false;

  wallTimer: Timer<OpenSession<State>> | undefined = undefined;
  eventTimer: Timer<OpenSession<State>> | undefined = undefined;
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
}

/** Open sessions from the one that has waited longest for a record to the one that had the last. */
export class RecencyList<State> {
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

  touch(session: OpenSession<State>): void {
    if (session === this.newest) return;
    this.remove(session);
    this.append(session);
  }

  *[Symbol.iterator](): Generator<OpenSession<State>> {
    for (let session = this.oldest; session; session = session.newer) yield session;
  }
}
