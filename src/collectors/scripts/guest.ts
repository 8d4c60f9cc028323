/** What a collector script sees besides `Session`. All of it runs inside the sandbox. */
import type {
  SessionPort,
  SessionRecord,
  SessionRuntime,
  TimeParser,
} from '../../correlation/define-session.ts';

/** The guest's only ways out. `NO_SESSION` as a handle stands for the record in hand. */
export interface ScriptHost {
  open(key: string): number;
  store(handle: number, recordId: number, time: number, length: number): void;
  setMaxRecords(handle: number, count: number): void;
  setWallTimer(handle: number, seconds: number): number;
  /** `clock` numbers the time parser; 0 is the source's own clock. */
  setEventTimer(handle: number, from: number, seconds: number, clock: number): void;
  forgetClock(clock: number): void;
  /** False when the session closed before the record in hand. */
  send(handle: number, json: string): boolean;
  close(handle: number, isCleared: boolean): void;
  markSessionUnparsed(handle: number): void;
  markRecordUnparsed(recordId: number): void;
  fieldsOf(sourceId: number, text: string): string;
}

export const NO_SESSION = -1;

/** A record as it crosses the border; `fields` is JSON, for a format whose text does not hold them. */
export type RecordArguments = [
  id: number,
  sourceId: number,
  text: string,
  eventSource: string,
  time: number,
  fields: string | undefined,
];

/** The sandbox runs this function from its source text, so it may use nothing from outside itself. */
export function installGuest(
  host: ScriptHost,
  defineSession: (port: SessionPort) => SessionRuntime,
  params: object,
): void {
  type Values = Record<string, unknown>;
  const scope = globalThis as Values;
  const { stringify, parse } = JSON;
  let inHand: GuestRecord | undefined;
  let argumentsOf: (record: object) => RecordArguments | undefined;
  let make: (given: RecordArguments | number) => GuestRecord;

  class GuestRecord implements SessionRecord {
    [property: string]: unknown;
    #given: RecordArguments | undefined;
    /** Of the session whose record 0 this is. */
    #handle: number | undefined;
    #fields: unknown;

    static {
      argumentsOf = (record) => (#given in record ? record.#given : undefined);
      make = (given) => {
        const record = new GuestRecord();
        if (typeof given === 'number') {
          record.#handle = given;
        } else {
          record.#given = given;
          record.s_RXBufferString = given[2];
          record.s_RV24 = given[3];
          record.time = given[4];
        }
        return record;
      };
    }

    get fields(): unknown {
      const given = this.#given;
      return (this.#fields ??= given
        ? (parse(given[5] ?? host.fieldsOf(given[1], given[2])) as unknown)
        : {});
    }

    set fields(fields: unknown) {
      this.#fields = fields;
    }

    get hdrMap(): unknown {
      return this.fields;
    }

    set hdrMap(fields: unknown) {
      this.#fields = fields;
    }

    sendUnsupported(): boolean {
      if (this.#handle !== undefined) host.markSessionUnparsed(this.#handle);
      else if (this.#given) host.markRecordUnparsed(this.#given[0]);
      return true;
    }
  }

  class GuestEvent {
    [attribute: string]: unknown;

    constructor(proto?: object) {
      Object.assign(this, proto);
    }

    setTaxKey(key: string): boolean {
      this.action = key;
      return true;
    }

    setDeviceEventTime(date: Date | number | string): boolean {
      const time = new Date(date).getTime();
      if (Number.isNaN(time)) throw new TypeError(`setDeviceEventTime needs a date, not ${String(date)}`);
      this.created = time;
      return true;
    }

    add2EI(name: string, value: unknown): boolean {
      this[`x_${name}`] = value;
      return true;
    }

    send(): boolean {
      send(-1, this, inHand ?? {});
      return true;
    }
  }

  const instance = {
    STORE: {},
    PARSER: {},
    CONFIG: { params, protoEvt: new GuestEvent() },
    MAPS: { Rec2Evt: {} as Record<string, string> },
    initialize: undefined as (() => void) | undefined,
    get protoEvt(): GuestEvent {
      return instance.CONFIG.protoEvt;
    },
    set protoEvt(event: GuestEvent) {
      instance.CONFIG.protoEvt = event;
    },
  };

  function send(handle: number, event: object, results: SessionRecord): void {
    const values: Values = { ...event };
    for (const [path, property] of Object.entries(instance.MAPS.Rec2Evt ?? {})) {
      if (results[property] !== undefined) values[path] = results[property];
    }
    if (!host.send(handle, stringify(values)))
      throw new Error('send: the session closed at an earlier record');
  }

  const clocks = new Map<number, { timeParser: TimeParser; users: number }>();
  const clockNumbers = new Map<TimeParser, number>();
  const clockOfSession = new Map<number, number>();
  let clockCount = 0;

  function useClock(handle: number, timeParser: TimeParser | undefined): number {
    const old = clockOfSession.get(handle) ?? 0;
    const number = timeParser ? (clockNumbers.get(timeParser) ?? ++clockCount) : 0;
    if (number === old) return number;
    clockOfSession.delete(handle);
    if (timeParser) {
      clocks.set(number, { timeParser, users: (clocks.get(number)?.users ?? 0) + 1 });
      clockNumbers.set(timeParser, number);
      clockOfSession.set(handle, number);
    }
    const left = clocks.get(old);
    if (left && --left.users === 0) {
      clocks.delete(old);
      clockNumbers.delete(left.timeParser);
      host.forgetClock(old);
    }
    return number;
  }

  const runtime = defineSession({
    open: (key) => host.open(key),
    blankRecord: (handle) => make(handle),
    store(handle, record) {
      // An object of the script's own making stands for the record in hand.
      const given = argumentsOf(record) ?? (inHand && argumentsOf(inHand));
      if (given) host.store(handle, given[0], given[4], given[2].length + (given[5]?.length ?? 0));
    },
    setMaxRecords: (handle, count) => host.setMaxRecords(handle, count),
    setWallTimer: (handle, seconds) => host.setWallTimer(handle, seconds),
    setEventTimer: (handle, from, seconds, timeParser) =>
      host.setEventTimer(handle, from, seconds, useClock(handle, timeParser)),
    send,
    close: (handle, reason) => host.close(handle, reason === 'cleared'),
  });
  instance.STORE = runtime.STORE;

  function receive(given: RecordArguments): GuestRecord {
    if (!inHand || argumentsOf(inHand)?.[0] !== given[0]) inHand = make(given);
    return (scope.rec = inHand);
  }

  Object.assign(scope, {
    Session: runtime.Session,
    Record: GuestRecord,
    Event: GuestEvent,
    instance,
    rec: undefined,
  });
  Object.assign(scope, {
    __start(): boolean {
      instance.initialize?.();
      return typeof GuestRecord.prototype.parse === 'function';
    },
    __parse(...given: RecordArguments): void {
      const record = receive(given);
      (record.parse as (event: GuestEvent) => void).call(record, new GuestEvent(instance.protoEvt));
    },
    __readClock: (clock: number, ...given: RecordArguments): number =>
      Number(clocks.get(clock)?.timeParser(receive(given)) ?? NaN),
    __closed(handle: number): void {
      useClock(handle, undefined);
      runtime.closed(handle);
    },
  });
}
