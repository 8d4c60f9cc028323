import type { Attributes, LogEvent } from '../entities/log-event.ts';
import type { LogRecord, RecordOrigin } from '../formats/record.ts';

export type CollectorParams = Record<string, string | number | boolean>;

/** A collector as a case keeps it. A built-in's name with neither script nor recipe edits its params. */
export interface CollectorDefinition {
  name: string;
  script?: string;
  /** YAML text, or the same as an object. */
  recipe?: string | object;
  params?: CollectorParams;
  isDisabled?: boolean;
}

/** One source of a replay. */
export interface ReplayInput {
  origin: RecordOrigin;
  batches: AsyncIterable<LogRecord[]>;
  /** Asked for only to break a tie, so that hashing can run beside the replay. */
  sha256(): Promise<string>;
  /** The only collector to run on this source. */
  collector?: string;
  clockOffsetSeconds?: number;
}

export interface ReplayOptions {
  /** The user's collectors, and edits to the built-in ones. */
  collectors: readonly CollectorDefinition[];
  hostOffsetSeconds?: Readonly<Record<string, number>>;
}

export interface ClosedSession {
  collector: string;
  key: string;
  recordIds: readonly number[];
  /** The earliest and latest time of its records, in epoch milliseconds. */
  firstSeen: number;
  lastSeen: number;
  closedBy: string;
  /** When a timer closed it: the deadline, on that timer's clock. */
  deadline?: number;
  host?: string;
  extra?: Attributes;
}

/** Where a replay's results go. It keeps no `LogRecord`. */
export interface ReplaySink {
  /** Called once for each record in merged order, with its corrected time; sets `record.id`. */
  record(record: LogRecord): void;
  /** `outlier`: dated more than a day ahead of its neighbours. Repeating a flag is harmless. */
  flag(recordId: number, flag: 'unparsed' | 'outlier'): void;
  /** Reserves the id of a session, which `closeSession` must later be given exactly once. */
  openSession(): number;
  closeSession(sessionId: number, session: ClosedSession): void;
  /** `records` is one record's id or several, never none. The sink may hold `event` for a while. */
  event(event: LogEvent, records: number | readonly number[], sessionId?: number): void;
  /** A warning on the source of that record, or on every source of the replay. */
  warn(message: string, recordId?: number): void;
  /** Awaited every few thousand records. It rejects to cancel the replay. */
  pause(): Promise<void>;
}
