import { type BlobCache, canReadLazily } from '../blob-cache.ts';
import { chunkFile } from '../derived-index.ts';
import type { RuntimeDirectory } from '../directory.ts';
import type { ChunkEntry, Medium } from './medium.ts';

/** How far an import may run ahead of the disk. */
const MAX_UNSAVED_CHUNKS = 24;

/** Chunks as blobs of a runtime directory, for the library and for a browser without a page file. */
export class BlobMedium implements Medium {
  readonly isInMemory = !canReadLazily;
  private readonly chunks = new Map<number, Blob>();
  private unsaved: number[] = [];
  private saving: Promise<void> = Promise.resolve();
  private backlog = 0;

  constructor(
    private readonly directory: RuntimeDirectory,
    private readonly cache: BlobCache,
  ) {}

  async load(slot: number, { offset }: ChunkEntry): Promise<boolean> {
    const blob = offset === undefined && (await this.directory.read(chunkFile(slot)));
    if (!blob) return false;
    await this.cache.prepare(blob);
    this.chunks.set(slot, blob);
    return true;
  }

  put(slot: number, _entry: ChunkEntry, bytes: Uint8Array<ArrayBuffer>): void {
    const blob = new Blob([bytes]);
    this.chunks.set(slot, blob);
    this.cache.put(blob, bytes.slice());
    this.unsaved.push(slot);
  }

  read(slot: number, start: number): Uint8Array {
    return this.cache.read(this.chunks.get(slot)!).subarray(start);
  }

  async save(isFinal: boolean): Promise<void> {
    const slots = this.unsaved;
    if (slots.length > 0) {
      this.unsaved = [];
      this.backlog += slots.length;
      this.saving = this.saving.then(() => this.write(slots));
      // A failure stays in the chain, and the next wait reports it.
      this.saving.catch(() => (this.backlog = Infinity));
    }
    if (isFinal || this.backlog > MAX_UNSAVED_CHUNKS) await this.saving;
  }

  /** The directory's sweep removes the blobs. */
  async keepOnly(slots: ReadonlySet<number>): Promise<void> {
    await this.saving.catch(() => undefined);
    this.saving = Promise.resolve();
    this.backlog = 0;
    this.unsaved = [];
    for (const slot of this.chunks.keys()) if (!slots.has(slot)) this.chunks.delete(slot);
  }

  blobs(): Blob[] {
    return [...this.chunks.values()];
  }

  close(): void {
    this.chunks.clear();
  }

  private async write(slots: number[]): Promise<void> {
    await this.directory.commit(new Map(slots.map((slot) => [chunkFile(slot), this.chunks.get(slot)!])));
    // The stored blob is backed by disk, and the one that was made is backed by memory.
    for (const slot of slots) {
      const made = this.chunks.get(slot)!;
      const stored = (await this.directory.read(chunkFile(slot))) ?? made;
      const bytes = this.cache.take(made);
      this.chunks.set(slot, stored);
      if (bytes) this.cache.put(stored, bytes);
    }
    this.backlog -= slots.length;
  }
}
