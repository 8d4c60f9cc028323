import type { FileIds } from './shared-entities.ts';

/** The event in hand, as the writers of its entities need it. One object serves every event. */
export class EventContext {
  timeMs = 0;
  provider = '';
  recordId = 0;
  /** The entities that the event holds, each once. */
  readonly held: number[] = [];
  heldCount = 0;

  constructor(private readonly takeNth: (recordId: number) => number | undefined) {}

  begin(timeMs: number, provider: string | undefined, recordId: number): void {
    // Events without a time keep their order as if at one instant.
    this.timeMs = timeMs || 0;
    this.provider = provider ?? '';
    this.recordId = recordId;
    this.heldCount = 0;
  }

  nextNth(): number | undefined {
    return this.takeNth(this.recordId);
  }

  hold(id: number | undefined): void {
    if (id === undefined) return;
    for (let i = 0; i < this.heldCount; i++) if (this.held[i] === id) return;
    this.held[this.heldCount++] = id;
  }

  holdFile(ids: FileIds | undefined): void {
    this.hold(ids?.file);
    this.hold(ids?.directory);
  }
}
