import { createXXHash32, type IHasher } from 'hash-wasm';
import { type BlobCache, canReadLazily } from './blob-cache.ts';
import type { VirtualFile } from './connection.ts';
import { chunkFile, type DerivedIndex, INDEX_FILE, leavesOf, slotsOf } from './derived-index.ts';
import type { RuntimeDirectory } from './directory.ts';
import { assemble, type TableLeaves, type View } from './pages/assemble.ts';
import { type ChunkOutlet, ChunkWriter, firstPageOf, PAGE_BYTES, slotOf } from './pages/chunks.ts';
import { LeafWriter, readLeaf } from './pages/leaves.ts';
import { viewOf } from './pages/row-codec.ts';
import { type TableName, TABLES } from './schema.ts';

/** Up to this size every chunk is checked on opening; past it, each when it is first read. */
const EAGER_CHECK_BYTES = 32 * 2 ** 20;
/** How far an import may run ahead of the disk. */
const MAX_UNSAVED_CHUNKS = 24;

export class DamagedStoreError extends Error {
  override readonly name = 'DamagedStoreError';

  constructor(readonly detail: string) {
    super(
      `The case's database is damaged (${detail}). It is rebuilt from the evidence when the case reopens.`,
    );
  }
}

interface Chunk {
  blob: Blob;
  checksum: string;
  isChecked: boolean;
}

const tablesOf = (index: DerivedIndex): TableLeaves[] =>
  (Object.keys(TABLES) as TableName[]).map((name) => ({
    name,
    columns: TABLES[name],
    leaves: leavesOf(index, name),
  }));

/** The chunks of pages in a runtime directory: saved as they are made, read when SQLite asks. */
export class PageStore implements ChunkOutlet {
  isDamaged = false;
  private readonly chunks = new Map<number, Chunk>();
  private readonly takenSlots = new Set<number>();
  private unsaved: number[] = [];
  private saving: Promise<void> = Promise.resolve();
  private backlog = 0;

  private constructor(
    private readonly directory: RuntimeDirectory,
    private readonly cache: BlobCache,
    private readonly hasher: IHasher,
  ) {}

  static async open(directory: RuntimeDirectory, cache: BlobCache): Promise<PageStore> {
    return new PageStore(directory, cache, await createXXHash32());
  }

  async load(index: DerivedIndex): Promise<void> {
    const loadChunk = async (slot: number): Promise<void> => {
      const blob = await this.directory.read(chunkFile(slot));
      if (!blob) throw new DamagedStoreError(`${chunkFile(slot)} is missing`);
      await this.cache.prepare(blob);
      this.takenSlots.add(slot);
      this.chunks.set(slot, { blob, checksum: index.checksums[slot] ?? '', isChecked: false });
    };
    await Promise.all(slotsOf(index).map(loadChunk));
    const byteCount = this.blobs().reduce((sum, blob) => sum + blob.size, 0);
    if (!canReadLazily || byteCount <= EAGER_CHECK_BYTES)
      for (const slot of this.chunks.keys()) this.read(slot);
  }

  takeSlot(): number {
    let slot = 0;
    while (this.takenSlots.has(slot)) slot++;
    this.takenSlots.add(slot);
    return slot;
  }

  put(slot: number, bytes: Uint8Array<ArrayBuffer>): void {
    const blob = new Blob([bytes]);
    this.chunks.set(slot, { blob, checksum: this.checksumOf(bytes), isChecked: true });
    this.cache.put(blob, bytes);
    this.unsaved.push(slot);
  }

  /** Starts saving new chunks, and waits only when too many are waiting or `isFinal`. */
  async save(isFinal = false): Promise<void> {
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

  /** Forgets every chunk that the index does not name, saved or not. */
  async keepOnly(index: DerivedIndex): Promise<void> {
    await this.saving.catch(() => undefined);
    this.saving = Promise.resolve();
    this.backlog = 0;
    this.unsaved = [];
    const kept = new Set(slotsOf(index));
    for (const slot of this.takenSlots) {
      if (kept.has(slot)) continue;
      this.takenSlots.delete(slot);
      this.chunks.delete(slot);
    }
  }

  blobs(): Blob[] {
    return Array.from(this.chunks.values(), (chunk) => chunk.blob);
  }

  checksums(index: DerivedIndex): Record<number, string> {
    return Object.fromEntries(slotsOf(index).map((slot) => [slot, this.chunks.get(slot)?.checksum ?? '']));
  }

  readonly readPage = (pageNumber: number): Uint8Array => {
    const slot = slotOf(pageNumber);
    const at = (pageNumber - firstPageOf(slot)) * PAGE_BYTES;
    return this.read(slot).subarray(at, at + PAGE_BYTES);
  };

  /** The database as SQLite reads it. It has holes where chunks are short or gone. */
  virtualFile(index: DerivedIndex): VirtualFile {
    const lastSlot = slotsOf(index).reduce((a, b) => Math.max(a, b), -1);
    const { header, tailStart, tail } = assemble(tablesOf(index), firstPageOf(lastSlot + 1), {
      isReadOnly: true,
    });
    return {
      length: (tailStart + tail.length - 1) * PAGE_BYTES,
      read: (start, end) => {
        const pageNumber = Math.floor(start / PAGE_BYTES) + 1;
        const page = pageNumber === 1 ? header : (tail[pageNumber - tailStart] ?? this.readPage(pageNumber));
        return page.subarray(start % PAGE_BYTES, (start % PAGE_BYTES) + end - start);
      },
    };
  }

  /** The database as an ordinary file, without holes. */
  compactFile(index: DerivedIndex, views: readonly View[]): Blob {
    const parts: Blob[] = [];
    const writer = new ChunkWriter({
      takeSlot: () => parts.length,
      put: (_slot, bytes) => parts.push(new Blob([bytes])),
    });
    const tables = tablesOf(index).map((table) => {
      const leaves = new LeafWriter(writer);
      for (const page of table.leaves.pages) {
        readLeaf(this.readPage, page, (id, payload) => leaves.add(id, viewOf(payload), 0, payload.length));
      }
      return { ...table, leaves: leaves.finish() };
    });
    const { header, tail } = assemble(tables, writer.peek(), { views });
    writer.flush();
    return new Blob([header, ...parts, ...tail], { type: 'application/vnd.sqlite3' });
  }

  private async write(slots: number[]): Promise<void> {
    const chunks = slots.map((slot) => [chunkFile(slot), this.chunks.get(slot)!] as const);
    await this.directory.commit(new Map(chunks.map(([name, chunk]) => [name, chunk.blob])));
    // The stored blob is backed by disk, and the one that was made is backed by memory.
    for (const [name, chunk] of chunks) {
      const stored = (await this.directory.read(name)) ?? chunk.blob;
      const bytes = this.cache.take(chunk.blob);
      chunk.blob = stored;
      if (bytes) this.cache.put(stored, bytes);
    }
    this.backlog -= slots.length;
  }

  private read(slot: number): Uint8Array {
    try {
      const chunk = this.chunks.get(slot);
      if (!chunk) throw new Error('is missing');
      const bytes = this.cache.read(chunk.blob);
      if (!chunk.isChecked && this.checksumOf(bytes) !== chunk.checksum)
        throw new Error('fails its checksum');
      chunk.isChecked = true;
      return bytes;
    } catch (error) {
      this.isDamaged = true;
      // Without its index, the database is rebuilt on the next opening whatever happens before.
      this.directory.commit(new Map([[INDEX_FILE, null]])).catch(() => undefined);
      throw new DamagedStoreError(`${chunkFile(slot)} ${(error as Error).message}`);
    }
  }

  private checksumOf(bytes: Uint8Array): string {
    return this.hasher.init().update(bytes).digest();
  }
}
