/** The first half of an import: it reads and correlates, and needs nothing of the store. */
import type { ClosedSession, ReplayOptions, ReplaySink } from '../../collectors/contract.ts';
import { replaySources } from '../../collectors/replay.ts';
import type { LogEvent } from '../../entities/log-event.ts';
import type { LogRecord } from '../../formats/record.ts';
import type { KeptSource } from '../catalog.ts';
import { replayInput, SourceFailure, storedFields } from '../reading.ts';
import type { RecordIds } from '../record-ids.ts';
import { writeEvent, writeRecordIds, writeSession } from './event-codec.ts';
import { type Tape, TapeWriter } from './tape.ts';

export const STEP = { record: 0, flag: 1, openSession: 2, closeSession: 3, event: 4, warn: 5 } as const;

/** How far reading may run ahead of writing. */
const MAX_UNPLAYED_TAPES = 8;
const TAPE_NUMBERS = 2 ** 15;
/** A slow collector fills tapes slowly, and progress and Cancel wait for one. */
const TAPE_MS = 100;

export interface ReplayJob {
  sources: KeptSource[];
  /** What each of the sources is read from. */
  contents: Blob[];
  options: ReplayOptions;
  firstRecordId: number;
  firstSessionId: number;
}

export interface ReplayClient {
  /** Resolves, with the tape's buffer for reuse, once it is written. Rejects to stop the replay. */
  play(tape: Tape): Promise<ArrayBuffer>;
  sha256(sourceIndex: number): Promise<string>;
}

/** The sources with what reading noted on them, or the one that could not be read. */
export type ReplayOutcome = { sources: KeptSource[] } | { failedId: number; reason: string };

export type Recorder = (job: ReplayJob, client: ReplayClient) => Promise<ReplayOutcome>;

class TapeSink implements ReplaySink {
  private readonly tape = new TapeWriter();
  private readonly unplayed: Promise<ArrayBuffer>[] = [];
  private lastCutMs = performance.now();

  constructor(
    private nextRecordId: number,
    private nextSessionId: number,
    private readonly client: ReplayClient,
  ) {}

  record(record: LogRecord): void {
    const { tape } = this;
    record.id = this.nextRecordId++;
    tape.number(STEP.record);
    tape.number(record.origin.sourceId);
    tape.number(record.line);
    tape.number(record.offset);
    tape.number(record.length);
    tape.number(record.time);
    tape.text(storedFields(record));
  }

  flag(recordId: number, flag: 'unparsed' | 'outlier'): void {
    this.tape.number(STEP.flag);
    this.tape.number(recordId);
    this.tape.word(flag);
  }

  openSession(): number {
    this.tape.number(STEP.openSession);
    return this.nextSessionId++;
  }

  closeSession(sessionId: number, session: ClosedSession): void {
    this.tape.number(STEP.closeSession);
    this.tape.number(sessionId);
    writeSession(this.tape, session);
  }

  event(event: LogEvent, records: RecordIds, sessionId?: number): void {
    this.tape.number(STEP.event);
    writeEvent(this.tape, event);
    writeRecordIds(this.tape, records);
    this.tape.number(sessionId);
  }

  warn(message: string, recordId?: number): void {
    this.tape.number(STEP.warn);
    this.tape.text(message);
    this.tape.number(recordId);
  }

  async pause(): Promise<void> {
    if (this.tape.length < TAPE_NUMBERS && performance.now() - this.lastCutMs < TAPE_MS) return;
    this.send(this.unplayed.length >= MAX_UNPLAYED_TAPES ? await this.unplayed.shift() : undefined);
  }

  async finish(): Promise<void> {
    this.send(undefined);
    await Promise.all(this.unplayed);
  }

  /** After a failure, no tape may still be on its way to a segment that is given up. */
  async settle(): Promise<void> {
    await Promise.allSettled(this.unplayed);
  }

  private send(spare: ArrayBuffer | undefined): void {
    const playing = this.client.play(this.tape.cut(spare));
    // A rejection is met in its turn.
    playing.catch(() => undefined);
    this.unplayed.push(playing);
    this.lastCutMs = performance.now();
  }
}

export const recordReplay: Recorder = async (job, client) => {
  const { sources, contents } = job;
  const inputs = sources.map((source, i) => replayInput(source, contents[i]!, () => client.sha256(i)));
  const sink = new TapeSink(job.firstRecordId, job.firstSessionId, client);
  try {
    await replaySources(inputs, sink, job.options);
  } catch (error) {
    await sink.settle();
    if (error instanceof SourceFailure) return { failedId: error.source.id, reason: error.reason };
    throw error;
  }
  await sink.finish();
  return { sources };
};
