export interface SessionRecord {
  s_RXBufferString?: string;
  /** The event source. */
  s_RV24?: string;
  /** Epoch milliseconds. */
  time?: number;
  [property: string]: unknown;
}

export type TimeParser = (record: SessionRecord) => number | Date;

/** Records that belong together, with the members that a Sentinel collector expects. */
export interface Session {
  readonly Key: string;
  /** The session closes when it holds this many stored records. */
  MaxRecs: number | undefined;
  /** Index 0 is a blank record for results; stored records start at index 1. */
  Records: SessionRecord[];
  getKey(): string;
  retrieve(): SessionRecord[];
  /** False, like `clear` and the `add…` methods, when the session is already closed. */
  store(record: SessionRecord): boolean;
  /** The deadline is the wall clock plus `seconds`. Calling it again moves the deadline. */
  addWallTimer(seconds: number): boolean;
  /** The deadline is `currentTime` plus `seconds`, on the source's clock or on `timeParser`'s. */
  addEvtTimer(currentTime: number | Date, seconds: number, timeParser?: TimeParser): boolean;
  /** `parser` runs once, when the session closes. */
  addParser(parser: (this: Session) => unknown): boolean;
  /** Runs the parser by hand. */
  Parser(): unknown;
  /** Emits the event, linked to the stored records. The session stays open. */
  send(event: object): boolean;
  /** Empties and removes the session without running its parser. */
  clear(): boolean;
  close(): boolean;
  toString(): string;
}

export interface SessionClass {
  /** Opens a session. One that is open with the same key is closed first. */
  new (key: string | number, maxRecs?: number): Session;
  get(key: string | number): Session | null;
}

/** How a `Session` reaches the engine. A handle is the number that `open` gave. */
export interface SessionPort {
  open(key: string): number;
  blankRecord(handle: number): SessionRecord;
  store(handle: number, record: SessionRecord): void;
  setMaxRecords(handle: number, count: number): void;
  /** Gives the deadline. */
  setWallTimer(handle: number, seconds: number): number;
  setEventTimer(handle: number, from: number, seconds: number, timeParser?: TimeParser): void;
  send(handle: number, event: object, results: SessionRecord): void;
  close(handle: number, reason: 'end-record' | 'cleared'): void;
}

export interface SessionRuntime {
  Session: SessionClass;
  /** The open sessions by key. */
  STORE: Record<string, Session>;
  /** The engine closed a session: frees its key and runs its parser, which may throw. */
  closed(handle: number): void;
}

/**
 * Makes the `Session` class. The sandbox runs this very function from its source text, so it may
 * use nothing from outside itself.
 */
export function defineSession(port: SessionPort): SessionRuntime {
  const STORE = Object.create(null) as Record<string, Session>;
  const closers = new Map<number, () => void>();

  function finite(value: unknown, what: string): number {
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    const shown = typeof value === 'string' ? `"${value}"` : String(value);
    throw new TypeError(`${what} must be a finite number, not ${shown}`);
  }

  function limit(count: number | null | undefined): number {
    if (count === undefined || count === null || count === Infinity) return Infinity;
    return finite(count, 'MaxRecs') > 0 ? count : Infinity;
  }

  const trimmed = (key: string | number | null | undefined): string => String(key ?? '').trim();
  const showTime = (time: number | undefined): string => new Date(time ?? NaN).toJSON() ?? 'none';

  class KeyedSession implements Session {
    readonly Key: string;
    Records: SessionRecord[];
    readonly #handle: number;
    #isOpen = true;
    #maxRecs: number | undefined;
    #parser: ((this: Session) => unknown) | undefined;
    #wallDeadline: number | undefined;
    #eventDeadline: number | undefined;

    constructor(key: string | number, maxRecs?: number) {
      const name = (this.Key = trimmed(key));
      if (name === '') throw new TypeError('A session needs a key');
      const hasLimit = limit(maxRecs) !== Infinity;
      this.#handle = port.open(name);
      this.Records = [port.blankRecord(this.#handle)];
      STORE[name] = this;
      closers.set(this.#handle, () => {
        this.#isOpen = false;
        if (STORE[name] === this) delete STORE[name];
        this.#parser?.call(this);
      });
      if (hasLimit) this.MaxRecs = maxRecs;
    }

    static get(this: void, key: string | number): Session | null {
      return STORE[trimmed(key)] ?? null;
    }

    get MaxRecs(): number | undefined {
      return this.#maxRecs;
    }

    set MaxRecs(count: number | undefined) {
      const checked = limit(count);
      this.#maxRecs = count;
      if (this.#isOpen) port.setMaxRecords(this.#handle, checked);
    }

    getKey(): string {
      return this.Key;
    }

    retrieve(): SessionRecord[] {
      return this.Records;
    }

    store(record: SessionRecord): boolean {
      if (typeof record !== 'object' || record === null) throw new TypeError('store needs a record');
      if (!this.#isOpen) return false;
      this.Records.push(record);
      port.store(this.#handle, record);
      return true;
    }

    addWallTimer(seconds: number): boolean {
      finite(seconds, 'A timeout');
      if (this.#isOpen) this.#wallDeadline = port.setWallTimer(this.#handle, seconds);
      return this.#isOpen;
    }

    addEvtTimer(currentTime: number | Date, seconds: number, timeParser?: TimeParser): boolean {
      const from = finite(
        currentTime instanceof Date ? currentTime.getTime() : currentTime,
        'The current time',
      );
      finite(seconds, 'A timeout');
      if (timeParser && typeof timeParser !== 'function')
        throw new TypeError('A time parser must be a function');
      if (!this.#isOpen) return false;
      this.#eventDeadline = from + seconds * 1000;
      port.setEventTimer(this.#handle, from, seconds, timeParser);
      return true;
    }

    addParser(parser: (this: Session) => unknown): boolean {
      if (typeof parser !== 'function') throw new TypeError('addParser needs a function');
      if (this.#isOpen) this.#parser = parser;
      return this.#isOpen;
    }

    Parser(): unknown {
      return this.#parser?.call(this);
    }

    send(event: object): boolean {
      if (typeof event !== 'object' || event === null) throw new TypeError('send needs an event');
      port.send(this.#handle, event, this.Records[0] ?? {});
      return true;
    }

    clear(): boolean {
      const wasOpen = this.#isOpen;
      this.#parser = undefined;
      if (wasOpen) port.close(this.#handle, 'cleared');
      this.Records = [port.blankRecord(this.#handle)];
      return wasOpen;
    }

    close(): boolean {
      if (!this.#isOpen) return false;
      port.close(this.#handle, 'end-record');
      return true;
    }

    toString(): string {
      const timers = `wall timer ${showTime(this.#wallDeadline)}, event timer ${showTime(this.#eventDeadline)}`;
      return `Session ${this.Key}: ${this.Records.length - 1} records, ${timers}`;
    }
  }

  return {
    Session: KeyedSession,
    STORE,
    closed(handle) {
      const closer = closers.get(handle);
      closers.delete(handle);
      closer?.();
    },
  };
}
