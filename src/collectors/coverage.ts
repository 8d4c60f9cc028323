import type { LogEvent } from '../entities/log-event.ts';
import { detach } from '../formats/record.ts';
import type { ReplaySink } from './contract.ts';

interface WaitingRecord {
  event: LogEvent;
  sessionId: number | undefined;
  /** How many open sessions have stored it. */
  holders: number;
}

/** A copy that keeps no decoded chunk alive. */
export function detachDeeply<Value>(value: Value): Value {
  if (typeof value === 'string') return detach(value) as Value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(detachDeeply) as Value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, detachDeeply(item)])) as Value;
}

/**
 * A script does not say in advance whether it will make an event of a record that it stores. Such
 * a record waits here, and becomes an event by itself if its sessions close without one.
 */
export class Coverage {
  private readonly waiting = new Map<number, WaitingRecord>();
  private inHand = -1;
  private holders = 0;
  private isSettled = false;

  constructor(private readonly sink: ReplaySink) {}

  begin(recordId: number): void {
    this.inHand = recordId;
    this.holders = 0;
    this.isSettled = false;
  }

  /** Whether a script has made an event of the record in hand, or counted it as unparsed. */
  get isInHandSettled(): boolean {
    return this.isSettled;
  }

  /** Emits the event of the record in hand, now or when no session holds the record any more. */
  offer(event: LogEvent, sessionId: number | undefined): void {
    const { holders } = this;
    if (holders === 0) this.sink.event(event, this.inHand, sessionId);
    else this.waiting.set(this.inHand, { event: detachDeeply(event), sessionId, holders });
  }

  hold(recordId: number): void {
    const waiting = this.waiting.get(recordId);
    if (waiting) waiting.holders++;
    else if (recordId === this.inHand) this.holders++;
  }

  release(recordIds: readonly number[]): void {
    for (const id of recordIds) {
      const waiting = this.waiting.get(id);
      if (!waiting) {
        if (id === this.inHand) this.holders--;
      } else if (--waiting.holders === 0) {
        this.waiting.delete(id);
        this.sink.event(waiting.event, id, waiting.sessionId);
      }
    }
  }

  settle(recordIds: readonly number[]): void {
    for (const id of recordIds) if (!this.waiting.delete(id) && id === this.inHand) this.isSettled = true;
  }

  markUnparsed(recordIds: readonly number[]): void {
    this.settle(recordIds);
    for (const id of recordIds) this.sink.flag(id, 'unparsed');
  }
}
