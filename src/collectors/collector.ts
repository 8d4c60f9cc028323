import type { Correlator } from '../correlation/correlator.ts';
import type { OpenSession } from '../correlation/open-session.ts';
import type { LogEvent } from '../entities/log-event.ts';
import type { FormatName, LogRecord } from '../formats/record.ts';
import type { CollectorParams } from './contract.ts';
import type { Coverage } from './coverage.ts';

/** What a record says by itself. */
export type RecordMapper = (record: LogRecord) => LogEvent;

/** What a replay gives one collector. */
export interface CollectorContext {
  readonly name: string;
  /** The collector's defaults, overlaid with the user's values. */
  readonly params: CollectorParams;
  /**
   * Makes the collector's session engine; call it at most once. The replay advances its clocks and
   * reports its sessions. `onClose` runs first, and may emit events and set `session.extra`.
   */
  createCorrelator<State>(onClose?: (session: OpenSession<State>) => void): Correlator<State>;
  emit(event: LogEvent, records: number | readonly number[], session?: OpenSession): void;
  /** The event that the record's format makes of it. */
  eventOf: RecordMapper;
  /** False when the record in hand took its time from the one before. */
  hasOwnTime(): boolean;
  warn(message: string, recordId?: number): void;
}

/** What a user's recipe or script is given besides. */
export interface UserContext extends CollectorContext {
  readonly coverage: Coverage;
  recordInHand(): LogRecord | undefined;
  /** A warning that names the collector, and the line of its definition. */
  report(reason: string, line?: number, recordId?: number): void;
}

export interface Collector {
  /**
   * Handles one record, after the clocks have advanced to it. True promises that an event of this
   * collector covers the record, now or later. Otherwise the record becomes an event by itself,
   * linked to the session that stored it, if one did.
   */
  take(record: LogRecord): boolean;
  /** Called when input has ended and every session is closed. */
  finish?(): void;
}

/** A working definition that gathers the same sessions, for users to copy and change. */
export type StartingPoint = { recipe: string } | { script: string };

export interface BuiltInCollector {
  readonly name: string;
  readonly description: string;
  readonly formats: readonly FormatName[];
  /** Editable values, with their defaults. A number is a timeout in seconds. */
  readonly params: CollectorParams;
  readonly startingPoint: StartingPoint;
  /** It is also given the records that the format could not understand. */
  readonly takesUnparsed?: boolean;
  start(context: CollectorContext): Collector;
}
