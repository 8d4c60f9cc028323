import {
  frameAt,
  lastPosition,
  nextTimerPosition,
  type ReplayTrace,
  type TraceFrame,
} from '../../../collectors/trace-frames.ts';
import type { CollectorsApi, ReplayGroup } from '../../../hunt/collectors/collectors-api.ts';
import { messageOf } from '../../kit/format.ts';

type ReplayApi = Pick<CollectorsApi, 'trace' | 'nextTimer'>;

/** A window starts this far before the place asked for, so that stepping back needs no new replay. */
const LEAD_RECORDS = 500;
const SHORTEST_TICK_MS = 50;

const covers = (trace: ReplayTrace | undefined, position: number): boolean =>
  trace !== undefined && position >= trace.from && position <= lastPosition(trace);

/** A place in one replay. The worker records a window of it, and moving within that needs no call. */
export class Player {
  /** From 0 to `group.records`, which is the end of input. */
  position = $state(0);
  trace = $state.raw<ReplayTrace>();
  isPlaying = $state(false);
  isLoading = $state(false);
  recordsPerSecond = $state(4);
  message = $state<{ text: string; isFailure: boolean }>();

  readonly frame: TraceFrame | undefined = $derived(
    this.trace && covers(this.trace, this.position) ? frameAt(this.trace, this.position) : undefined,
  );

  private requests = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly api: ReplayApi,
    readonly group: ReplayGroup,
  ) {}

  get isAtEnd(): boolean {
    return this.position >= this.group.records;
  }

  async seek(wanted: number): Promise<void> {
    const position = Math.max(0, Math.min(wanted, this.group.records));
    this.position = position;
    this.forgetRequest();
    if (!covers(this.trace, position)) await this.loadAround(position);
  }

  seekLine(sourceId: number, line: number): Promise<void> {
    return this.request(
      () => this.api.trace(sourceId, { line }),
      async (trace) => {
        this.trace = trace;
        this.position = trace.from;
        // The answer is on screen. What led up to it can be asked for now that its position is known.
        if (trace.from > 0) await this.loadAround(trace.from);
      },
    );
  }

  async seekNextTimer(): Promise<void> {
    const { trace, position } = this;
    const arrive = async (next: number | undefined): Promise<void> => {
      if (next !== undefined) return this.seek(next);
      this.message = { text: 'No timer fires after this record.', isFailure: false };
    };
    const isKnown = trace !== undefined && covers(trace, position);
    const next = isKnown ? nextTimerPosition(trace, position) : undefined;
    if (next !== undefined || (isKnown && trace.reachesEnd)) return arrive(next);
    await this.request(() => this.api.nextTimer(this.group.sourceIds[0]!, position), arrive);
  }

  /** While the slider is held, only what is already recorded is shown. */
  scrub(position: number): void {
    this.pause();
    this.forgetRequest();
    this.position = position;
  }

  setSpeed(recordsPerSecond: number): void {
    this.recordsPerSecond = recordsPerSecond;
    if (this.isPlaying) this.schedule();
  }

  play(): void {
    if (this.isAtEnd) void this.seek(0);
    this.isPlaying = true;
    this.schedule();
  }

  pause(): void {
    this.isPlaying = false;
    clearTimeout(this.timer);
  }

  private loadAround(position: number): Promise<void> {
    return this.request(
      () => this.api.trace(this.group.sourceIds[0]!, Math.max(0, position - LEAD_RECORDS)),
      (trace) => (this.trace = trace),
    );
  }

  private schedule(): void {
    const tickMs = Math.max(SHORTEST_TICK_MS, 1000 / this.recordsPerSecond);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (!this.isLoading)
        void this.seek(this.position + Math.round((this.recordsPerSecond * tickMs) / 1000));
      if (this.isAtEnd) this.pause();
      else this.schedule();
    }, tickMs);
  }

  private forgetRequest(): number {
    this.isLoading = false;
    this.message = undefined;
    return ++this.requests;
  }

  /** Only the latest request has an effect. */
  private async request<T>(ask: () => Promise<T>, use: (answer: T) => unknown): Promise<void> {
    const request = this.forgetRequest();
    this.isLoading = true;
    try {
      const answer = await ask();
      if (request !== this.requests) return;
      this.isLoading = false;
      await use(answer);
    } catch (error) {
      if (request !== this.requests) return;
      this.isLoading = false;
      this.pause();
      this.message = { text: messageOf(error), isFailure: true };
    }
  }
}
