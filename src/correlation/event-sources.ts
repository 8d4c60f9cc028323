import { detach, type LogRecord, type RecordOrigin } from '../formats/record.ts';
import type { EventSource } from './open-session.ts';

/** Hands out one `EventSource` for each host, and for each file whose records name none. */
export class EventSources {
  private readonly known = new Map<string | RecordOrigin, EventSource>();
  private lastOwner: string | RecordOrigin | undefined = undefined;
  private last!: EventSource;

  of({ host, origin }: LogRecord): EventSource {
    const owner = host ?? origin;
    if (owner === this.lastOwner) return this.last;
    let source = this.known.get(owner);
    if (!source) {
      const kept = host === undefined ? undefined : detach(host);
      source = { index: this.known.size, name: kept ?? origin.name, host: kept };
      this.known.set(kept ?? origin, source);
    }
    this.lastOwner = source.host ?? origin;
    return (this.last = source);
  }
}
