import {
  type CloseReason,
  type EventSource,
  OpenSession,
  EvictionList,
  SESSION_LIMITS,
  type SessionLimits,
} from './open-session.ts';
import { NO_TIMER, TimerQueue } from './timer-queue.ts';

export interface SessionOutput<State> {
  /** Gives a session its id, when it gets its first record. */
  reserveId(): number;
  /** Called once for each session. Its keys are free again by then. */
  closed(session: OpenSession<State>): void;
  /** Called when a session gets a record or a new deadline. */
  changed?: (session: OpenSession<State>) => void;
}

/** Reads a timer's own clock from the record in hand; NaN when the record does not tell. */
export type ClockReader = () => number;

type Queue<State> = TimerQueue<OpenSession<State>>;

interface SourceClocks<State> {
  readonly source: EventSource;
  readonly events: Queue<State>;
  /** Timers with the same reader share a queue, so that a record is read once for all of them. */
  own: Map<ClockReader, Queue<State>> | undefined;
}

const SESSION_BYTES = 400;
const RECORD_ID_BYTES = 8;
const NO_SOURCE: EventSource = { index: -1, name: '', host: undefined };

/** The same number, as an integer where it is one: V8 otherwise keeps the result of a subtraction boxed. */
const asSmall = (value: number): number => ((value | 0) === value ? value | 0 : value);

/** The open sessions of one collector, with the simulated clocks that close them. */
export class Correlator<State = unknown> {
  /** The session that last stored a record, and that record's id. */
  lastSession: OpenSession<State> | undefined = undefined;
  lastRecordId = -1;
  openCount = 0;

  private byKey = new Map<string, OpenSession<State>>();
  private readonly all = new EvictionList<State>();
  private readonly wall: Queue<State> = new TimerQueue();
  private readonly clocks: (SourceClocks<State> | undefined)[] = [];
  private current: SourceClocks<State> = { source: NO_SOURCE, events: new TimerQueue(), own: undefined };
  /** Queues that were given a deadline already past. They fire at the next record of any source. */
  private overdue: Queue<State>[] = [];
  private opened = 0;
  private heldBytes = 0;

  constructor(
    private readonly output: SessionOutput<State>,
    private readonly limits: SessionLimits = SESSION_LIMITS,
  ) {}

  /** The event source of the record in hand. */
  get source(): EventSource {
    return this.current.source;
  }

  /** Epoch milliseconds, or -Infinity before the first time is seen. */
  get wallClock(): number {
    return this.wall.now;
  }

  get eventClock(): number {
    return this.current.events.now;
  }

  /** Moves the clocks to a record and fires what is due. A `time` of NaN moves neither. */
  advance(source: EventSource, time: number): void {
    if (source !== this.current.source) {
      this.current = this.clocks[source.index] ??= { source, events: new TimerQueue(), own: undefined };
    }
    const { wall } = this;
    const { events, own } = this.current;
    if (time > wall.now) wall.now = time;
    if (time > events.now) events.now = time;
    if (wall.earliest <= wall.now || events.earliest <= events.now || own || this.overdue.length > 0) {
      this.fireTimers();
    }
  }

  get(key: string): OpenSession<State> | undefined {
    return this.byKey.get(key);
  }

  /** Opens a session. One that is open under the same key is closed as `replaced`. */
  open(key: string, state: State): OpenSession<State> {
    // A loop, because a parser may take the key again.
    for (let old = this.byKey.get(key); old?.key === key; old = this.byKey.get(key)) {
      this.close(old, 'replaced');
    }
    const session = this.openUnlisted(key, state);
    // Once V8 has tenured a Map, every table that it outgrows keeps its sessions from dying young.
    if (session.serial % 512 === 0 && this.byKey.size < 512) this.byKey = new Map(this.byKey);
    this.byKey.set(key, session);
    session.isListed = true;
    return session;
  }

  /** Opens a session that `get` does not find, for a collector with a faster index of its own. */
  openUnlisted(key: string, state: State): OpenSession<State> {
    const bytes = SESSION_BYTES + key.length;
    while (this.openCount >= this.limits.openSessions) this.close(this.all.quietest()!, 'limit');
    this.makeRoom(bytes, undefined);
    const session = new OpenSession(key, this.opened++, this.current.source, state);
    this.all.append(session);
    this.openCount++;
    session.heldBytes = bytes;
    this.heldBytes += bytes;
    return session;
  }

  /** Lets `get` find the session under another key too, unless that is another session's own key. */
  addKey(session: OpenSession<State>, key: string): void {
    const holder = this.byKey.get(key);
    if (session.closedBy || holder === session || holder?.key === key) return;
    this.byKey.set(key, session);
    (session.otherKeys ??= []).push(key);
    session.heldBytes += key.length + 64;
    this.heldBytes += key.length + 64;
  }

  /**
   * Adds a record, which may close the session by count or by a limit: update its state first.
   * `bytes` is what the collector keeps of the record in that state.
   */
  store(session: OpenSession<State>, record: { id: number; time: number }, bytes = 0): void {
    if (session.closedBy) return;
    const { time } = record;
    const count = session.recordIds.length + 1;
    if (count > 1) {
      session.recordIds.push(record.id);
      session.wasActive = true;
      if (Number.isNaN(session.firstRecordTime)) session.firstRecordTime = time;
      const offset = asSmall(time - session.firstRecordTime);
      if (offset < session.earliestOffset) session.earliestOffset = offset;
      if (offset > session.latestOffset) session.latestOffset = offset;
    } else {
      // A first push would reserve room for 17, and many sessions never get a second record.
      session.recordIds = [record.id];
      session.id = this.output.reserveId();
      session.firstRecordTime = time;
    }
    session.heldBytes += bytes + RECORD_ID_BYTES;
    this.heldBytes += bytes + RECORD_ID_BYTES;
    this.lastSession = session;
    this.lastRecordId = record.id;
    this.output.changed?.(session);

    if (count >= (session.maxRecords ?? Infinity)) this.close(session, 'count');
    else if (count >= this.limits.recordsPerSession) this.close(session, 'limit');
    else if (this.heldBytes > this.limits.heldBytes) this.makeRoom(0, session);
  }

  /** Sets the deadline to the wall clock plus `seconds`. Calling it again gives an idle timeout. */
  setWallTimer(session: OpenSession<State>, seconds: number): void {
    this.setWallDeadline(session, this.wall.now + seconds * 1000);
  }

  setWallDeadline(session: OpenSession<State>, deadline: number): void {
    // Where no record has a time, the clock never starts and no timer can fire.
    if (session.closedBy || !Number.isFinite(deadline)) return;
    if (session.wallTimer !== NO_TIMER) this.wall.move(session.wallTimer, deadline);
    else session.wallTimer = this.wall.add(session, session.serial, deadline);
    this.output.changed?.(session);
  }

  /** Sets the deadline to `from` plus `seconds`, on the current source's clock or on `reader`'s. */
  setEventTimer(session: OpenSession<State>, from: number, seconds: number, reader?: ClockReader): void {
    const deadline = from + seconds * 1000;
    if (session.closedBy || !Number.isFinite(deadline)) return;
    const queue = reader ? this.ownQueue(reader, from, deadline) : this.current.events;
    if (session.eventQueue === queue) {
      queue.move(session.eventTimer, deadline);
    } else {
      session.eventQueue?.remove(session.eventTimer);
      session.eventQueue = queue;
      session.eventTimer = queue.add(session, session.serial, deadline);
    }
    if (deadline <= queue.now && !this.overdue.includes(queue)) this.overdue.push(queue);
    this.output.changed?.(session);
  }

  close(session: OpenSession<State>, reason: CloseReason): void {
    if (session.closedBy) return;
    session.closedBy = session.hasEnded ? 'end-record' : reason;
    if (session.isListed) this.byKey.delete(session.key);
    if (session.otherKeys) {
      for (const key of session.otherKeys) if (this.byKey.get(key) === session) this.byKey.delete(key);
    }
    if (session.wallTimer !== NO_TIMER) this.wall.remove(session.wallTimer);
    session.eventQueue?.remove(session.eventTimer);
    session.wallTimer = session.eventTimer = NO_TIMER;
    session.eventQueue = undefined;
    this.all.remove(session);
    this.openCount--;
    this.heldBytes -= session.heldBytes;
    this.output.closed(session);
  }

  deadlinesOf({ wallTimer, eventTimer, eventQueue }: OpenSession<State>): { wall?: number; event?: number } {
    return {
      wall: wallTimer === NO_TIMER ? undefined : this.wall.deadlineOf(wallTimer),
      event: eventQueue?.deadlineOf(eventTimer),
    };
  }

  /** The open sessions, in the order of opening. */
  sessions(): OpenSession<State>[] {
    return [...this.all].sort((a, b) => a.serial - b.serial);
  }

  /** The event clock of each source that has shown a time. */
  eventClocks(): { source: EventSource; time: number }[] {
    return this.clocks.flatMap((clocks) =>
      clocks && clocks.events.now > -Infinity ? [{ source: clocks.source, time: clocks.events.now }] : [],
    );
  }

  /** Closes every open session, and those that their parsers open. */
  finish(): void {
    for (const session of this.sessions()) this.close(session, 'end-of-input');
    while (this.all.oldest) this.close(this.all.oldest, 'end-of-input');
  }

  private makeRoom(bytes: number, storing: OpenSession<State> | undefined): void {
    // One session that outgrows half the allowance goes before it pushes all the others out.
    if (storing && storing.heldBytes > this.limits.heldBytes / 2) this.close(storing, 'limit');
    while (this.all.oldest && this.heldBytes + bytes > this.limits.heldBytes) {
      this.close(this.all.quietest()!, 'limit');
    }
  }

  private ownQueue(reader: ClockReader, from: number, deadline: number): Queue<State> {
    const own = deadline > from ? (this.current.own ??= new Map<ClockReader, Queue<State>>()) : undefined;
    const queue = own?.get(reader) ?? new TimerQueue();
    if (own) own.set(reader, queue);
    // A timer that is due from the start gets a clock that stands at that start.
    else queue.now = from;
    return queue;
  }

  private fireTimers(): void {
    const queues = this.overdue;
    this.overdue = [];
    queues.push(this.current.events);
    const { own } = this.current;
    if (own) {
      for (const [reader, queue] of own) {
        if (queue.size === 0) own.delete(reader);
        else queue.now = reader();
        queues.push(queue);
      }
      if (own.size === 0) this.current.own = undefined;
    }
    // Last, so that an event timer wins on equal deadlines.
    queues.push(this.wall);

    for (;;) {
      let first: Queue<State> | undefined;
      for (const queue of queues)
        if (queue.due() && (!first || queue.earliest < first.earliest)) first = queue;
      const session = first?.due();
      if (!first || !session) break;
      if (!session.hasEnded) session.firedAt = first.earliest;
      this.close(session, first === this.wall ? 'wall-timer' : 'event-timer');
    }
    // A timer set later must not be judged by this record's reading.
    if (own) for (const queue of own.values()) queue.now = -Infinity;
  }
}
