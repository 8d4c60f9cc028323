import { createXXHash32, type IHasher } from 'hash-wasm';
import type { VirtualFile } from './connection.ts';
import { type DerivedIndex, INDEX_FILE, leavesOf, slotsOf } from './derived-index.ts';
import type { RuntimeDirectory } from './directory.ts';
import type { ChunkEntry, Medium } from './media/medium.ts';
import { assemble, type TableLeaves, type View } from './pages/assemble.ts';
import { type ChunkOutlet, ChunkWriter, firstPageOf, PAGE_BYTES, slotOf } from './pages/chunks.ts';
import { LeafWriter, readLeaf } from './pages/leaves.ts';
import { viewOf } from './pages/row-codec.ts';
import { type TableName, TABLES } from './schema.ts';

/** Up to this size every chunk is checked on opening; past it, each when it is first read. */
const EAGER_CHECK_BYTES = 32 * 2 ** 20;

export class DamagedStoreError extends Error {
  override readonly name = 'DamagedStoreError';

  constructor(readonly detail: string) {
    super(
      `The case's database is damaged (${detail}). It is rebuilt from the evidence when the case reopens.`,
    );
  }
}

interface Chunk {
  entry: ChunkEntry;
  isChecked: boolean;
}

const tablesOf = (index: DerivedIndex): TableLeaves[] =>
  (Object.keys(TABLES) as TableName[]).map((name) => ({
    name,
    columns: TABLES[name],
    leaves: leavesOf(index, name),
  }));

/** The database's chunks of pages: saved as they are made, read and checked when SQLite asks. */
export class PageStore implements ChunkOutlet {
  isDamaged = false;
  private readonly chunks = new Map<number, Chunk>();
  private readonly takenSlots = new Set<number>();

  private constructor(
    private readonly directory: RuntimeDirectory,
    readonly medium: Medium,
    private readonly hasher: IHasher,
  ) {}

  static async open(directory: RuntimeDirectory, medium: Medium): Promise<PageStore> {
    return new PageStore(directory, medium, await createXXHash32());
  }

  async load(index: DerivedIndex): Promise<void> {
    let byteCount = 0;
    const loadChunk = async (slot: number): Promise<boolean> => {
      const entry = index.chunks[slot];
      if (!entry || !(await this.medium.load(slot, entry))) return false;
      this.takenSlots.add(slot);
      this.chunks.set(slot, { entry, isChecked: false });
      byteCount += entry.length;
      return true;
    };
    if ((await Promise.all(slotsOf(index).map(loadChunk))).includes(false))
      throw new DamagedStoreError('some of its pages are missing');
    if (this.medium.isInMemory || byteCount <= EAGER_CHECK_BYTES)
      for (const slot of this.chunks.keys()) this.read(slot, 0);
  }

  takeSlot(): number {
    let slot = 0;
    while (this.takenSlots.has(slot)) slot++;
    this.takenSlots.add(slot);
    return slot;
  }

  put(slot: number, bytes: Uint8Array<ArrayBuffer>): void {
    const entry = { checksum: this.hasher.init().update(bytes).digest(), length: bytes.length };
    this.medium.put(slot, entry, bytes);
    this.chunks.set(slot, { entry, isChecked: true });
  }

  /** Forgets every chunk that the index does not name, saved or not. */
  async keepOnly(index: DerivedIndex, saveIndex: () => Promise<void>): Promise<void> {
    const kept = new Set(slotsOf(index));
    for (const slot of this.takenSlots) {
      if (kept.has(slot)) continue;
      this.takenSlots.delete(slot);
      this.chunks.delete(slot);
    }
    await this.medium.keepOnly(kept, saveIndex);
  }

  /** The medium's own entries, so that the index follows a chunk that moves. */
  entries(index: DerivedIndex): Record<number, ChunkEntry> {
    return Object.fromEntries(slotsOf(index).map((slot) => [slot, this.chunks.get(slot)!.entry]));
  }

  readonly readPage = (pageNumber: number): Uint8Array => {
    const slot = slotOf(pageNumber);
    return this.read(slot, (pageNumber - firstPageOf(slot)) * PAGE_BYTES).subarray(0, PAGE_BYTES);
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

  private read(slot: number, start: number): Uint8Array {
    try {
      const chunk = this.chunks.get(slot);
      if (!chunk) throw new Error('is missing');
      chunk.isChecked ||= this.checksumOf(slot, chunk.entry.length) === chunk.entry.checksum;
      if (!chunk.isChecked) throw new Error('fails its checksum');
      return this.medium.read(slot, start);
    } catch (error) {
      this.isDamaged = true;
      // Without its index, the database is rebuilt on the next opening whatever happens before.
      this.directory.commit(new Map([[INDEX_FILE, null]])).catch(() => undefined);
      throw new DamagedStoreError(`part ${slot} of its pages ${(error as Error).message}`);
    }
  }

  private checksumOf(slot: number, length: number): string {
    this.hasher.init();
    for (let at = 0; at < length;) {
      const bytes = this.medium.read(slot, at);
      if (bytes.length === 0) throw new Error('is cut short');
      this.hasher.update(bytes);
      at += bytes.length;
    }
    return this.hasher.digest();
  }
}
