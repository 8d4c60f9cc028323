import type { LogRecord } from '../formats/record.ts';

const DAY_MS = 86_400_000;
/** How many records without a time are searched for the next one that has one. */
const LOOKAHEAD_RECORDS = 10_000;

export interface MergeInput {
  batches: AsyncIterable<LogRecord[]>;
  sha256(): Promise<string>;
  clockOffsetSeconds?: number;
}

/** Walks one file in its own order, and settles the times of the record at its head. */
export class Cursor<Input extends MergeInput = MergeInput> {
  /** The head record. Its `time` is corrected, or inherited when it had none. */
  record!: LogRecord;
  hasOwnTime = false;
  isOutlier = false;
  /** Where the head sorts among the other files. */
  mergeTime = -Infinity;
  /** What the head does to the clocks; NaN for nothing. */
  clockTime = NaN;
  /** Settles equal times. */
  rank = 0;

  private readonly batches: AsyncIterator<LogRecord[]>;
  private records: LogRecord[] = [];
  private next = 0;
  private isExhausted = false;
  private lastTime = NaN;
  private hostOffsetMs = 0;

  constructor(
    readonly input: Input,
    private readonly hostOffsetsMs: ReadonlyMap<string, number>,
  ) {
    this.batches = input.batches[Symbol.asyncIterator]();
  }

  /** Moves to the next record. False when that needs more than has been read: call `refill`. */
  step(): boolean {
    const record = this.records[this.next];
    if (!record) return false;
    const { time } = record;
    if (Number.isNaN(time)) {
      if (this.next === 0 && (this.record as LogRecord | undefined) === undefined) {
        const following = this.followingTime();
        if (following === undefined) return false;
        if (!Number.isNaN(following)) this.mergeTime = this.clockTime = this.lastTime = following;
      }
      record.time = this.lastTime;
      this.hasOwnTime = this.isOutlier = false;
    } else {
      let isOutlier = false;
      if (time - this.lastTime > DAY_MS) {
        const following = this.followingTime();
        if (following === undefined) return false;
        isOutlier = time - following > DAY_MS;
      }
      if (!isOutlier) this.mergeTime = time;
      this.clockTime = isOutlier ? NaN : time;
      this.lastTime = time;
      this.hasOwnTime = true;
      this.isOutlier = isOutlier;
    }
    this.record = record;
    this.next++;
    return true;
  }

  /** Reads on until it can step. False at the end of the file. */
  async refill(): Promise<boolean> {
    while (!this.isExhausted) {
      // Dropped before the next batch is made, so that its records die young.
      this.records = this.records.slice(this.next);
      this.next = 0;
      const batch = await this.batches.next();
      if (batch.done) {
        this.isExhausted = true;
      } else {
        this.correct(batch.value);
        this.records = this.records.length === 0 ? batch.value : this.records.concat(batch.value);
      }
      if (this.step()) return true;
    }
    this.records = [];
    return false;
  }

  async release(): Promise<void> {
    if (!this.isExhausted) await this.batches.return?.();
  }

  private correct(records: LogRecord[]): void {
    const fileOffsetMs = (this.input.clockOffsetSeconds ?? 0) * 1000;
    if (fileOffsetMs === 0 && this.hostOffsetsMs.size === 0) return;
    for (const record of records) {
      // A line that names no host was stamped by the same clock as the line before it.
      if (record.host !== undefined) this.hostOffsetMs = this.hostOffsetsMs.get(record.host) ?? 0;
      record.time += fileOffsetMs + this.hostOffsetMs;
    }
  }

  /** The first time after the next record's: NaN when there is none, undefined when not yet read. */
  private followingTime(): number | undefined {
    for (let ahead = 1; ahead <= LOOKAHEAD_RECORDS; ahead++) {
      const record = this.records[this.next + ahead];
      if (!record) return this.isExhausted ? NaN : undefined;
      if (!Number.isNaN(record.time)) return record.time;
    }
    return NaN;
  }
}
