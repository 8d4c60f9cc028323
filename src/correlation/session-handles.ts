import type { ClockReader, Correlator } from './correlator.ts';
import type { CloseReason, OpenSession } from './open-session.ts';

/** The engine's side of a `SessionPort`: its sessions by number. */
export class SessionHandles {
  private readonly byHandle = new Map<number, OpenSession>();
  private closed: number[] = [];

  constructor(private readonly correlator: Correlator<undefined>) {}

  /** Also finds a session that closed while the record in hand was handled. */
  get(handle: number): OpenSession | undefined {
    return this.byHandle.get(handle);
  }

  open(key: string): number {
    const session = this.correlator.open(key, undefined);
    this.byHandle.set(session.serial, session);
    return session.serial;
  }

  store(handle: number, record: { id: number; time: number }, bytes: number): void {
    this.correlator.store(this.session(handle), record, bytes);
  }

  setMaxRecords(handle: number, count: number): void {
    const session = this.session(handle);
    session.maxRecords = count;
    if (session.recordIds.length >= count) this.correlator.close(session, 'count');
  }

  setWallTimer(handle: number, seconds: number): number {
    this.correlator.setWallTimer(this.session(handle), seconds);
    return this.correlator.wallClock + seconds * 1000;
  }

  setEventTimer(handle: number, from: number, seconds: number, reader?: ClockReader): void {
    this.correlator.setEventTimer(this.session(handle), from, seconds, reader);
  }

  close(handle: number, reason: CloseReason): void {
    this.correlator.close(this.session(handle), reason);
  }

  retire(handle: number): void {
    this.closed.push(handle);
  }

  forgetRetired(): void {
    if (this.closed.length === 0) return;
    for (const handle of this.closed) this.byHandle.delete(handle);
    this.closed = [];
  }

  private session(handle: number): OpenSession<undefined> {
    return this.byHandle.get(handle) as OpenSession<undefined>;
  }
}
