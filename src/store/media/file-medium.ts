import { PAGE_BYTES, PAGES_PER_CHUNK } from '../pages/chunks.ts';
import { NoRoomError } from '../limits.ts';
import type { ChunkEntry, Medium } from './medium.ts';

/** A file that is read and written without waiting, as a `FileSystemSyncAccessHandle` is. */
export interface SyncFile {
  read(into: Uint8Array, place: { at: number }): number;
  write(bytes: Uint8Array, place: { at: number }): number;
  truncate(size: number): void;
  getSize(): number;
  flush(): void;
  close(): void;
}

interface Extent {
  offset: number;
  length: number;
}

const CHUNK_BYTES = PAGES_PER_CHUNK * PAGE_BYTES;
/** The file begins with the token of the medium that opened it last. */
const TOKEN_BYTES = 16;
const FIRST_OFFSET = 4096;
/** A scan reads this far ahead. In a private window each read is a message to another process. */
const BLOCK_BYTES = 8 * PAGE_BYTES;
const KEPT_BLOCKS = 8;
/** Gaps are closed when they pass this and a quarter of the file. */
const TOLERATED_GAP_BYTES = 4 * CHUNK_BYTES;

/** Chunks at any offsets of one file. A chunk is written only where no saved index has one. */
export class FileMedium implements Medium {
  readonly isInMemory = false;
  private readonly chunks = new Map<number, ChunkEntry>();
  /** In rising order. The last has no end. */
  private gaps: Extent[] | undefined;
  /** The latest first. */
  private readonly blocks = Array.from({ length: KEPT_BLOCKS }, () => ({
    offset: 0,
    end: 0,
    bytes: new Uint8Array(BLOCK_BYTES),
  }));
  private readonly token = crypto.getRandomValues(new Uint8Array(TOKEN_BYTES));

  private constructor(private readonly file: SyncFile) {}

  /** Gives nothing when the file cannot be written. */
  static open(file: SyncFile): FileMedium | undefined {
    try {
      const medium = new FileMedium(file);
      file.write(medium.token, { at: 0 });
      return medium;
    } catch {
      file.close();
      return undefined;
    }
  }

  load(slot: number, entry: ChunkEntry): Promise<boolean> {
    const isThere = entry.offset !== undefined && entry.offset + entry.length <= this.file.getSize();
    if (isThere) this.chunks.set(slot, entry);
    this.gaps = undefined;
    return Promise.resolve(isThere);
  }

  put(slot: number, entry: ChunkEntry, bytes: Uint8Array): void {
    this.fill(this.firstGapFor(bytes.length), entry, bytes);
    this.chunks.set(slot, entry);
  }

  read(slot: number, start: number): Uint8Array {
    const chunk = this.chunks.get(slot)!;
    const at = chunk.offset! + start;
    const left = chunk.length - start;
    const { blocks } = this;
    const holder = blocks.findIndex(({ offset, end }) => offset <= at && at < end);
    const previous = holder < 0 ? blocks.findIndex(({ end }) => end === at) : -1;
    // With neither, -1 takes the block that was used least recently.
    const block = blocks.splice(Math.max(holder, previous), 1)[0]!;
    blocks.unshift(block);
    if (holder < 0) {
      const bytes = block.bytes.subarray(0, Math.min(previous < 0 ? PAGE_BYTES : BLOCK_BYTES, left));
      block.end = 0;
      if (this.file.read(bytes, { at }) < bytes.length) throw new Error('is cut short');
      block.offset = at;
      block.end = at + bytes.length;
    }
    return block.bytes.subarray(at - block.offset, block.end - block.offset);
  }

  save(isFinal: boolean): Promise<void> {
    if (isFinal) this.file.flush();
    return Promise.resolve();
  }

  async keepOnly(slots: ReadonlySet<number>, saveEntries: () => Promise<void>): Promise<void> {
    const dropped: Extent[] = [];
    for (const [slot, chunk] of this.chunks) {
      if (slots.has(slot)) continue;
      this.chunks.delete(slot);
      dropped.push(extentOf(chunk));
    }
    this.release(dropped);
    const gapBytes = this.gaps!.slice(0, -1).reduce((sum, gap) => sum + gap.length, 0);
    if (gapBytes > Math.max(TOLERATED_GAP_BYTES, this.file.getSize() / 4)) await this.closeGaps(saveEntries);
  }

  blobs(): Blob[] {
    return [];
  }

  close(): void {
    this.file.close();
  }

  private async closeGaps(saveEntries: () => Promise<void>): Promise<void> {
    const buffer = new Uint8Array(CHUNK_BYTES);
    const moves: [ChunkEntry, Extent][] = [];
    try {
      for (const chunk of [...this.chunks.values()].sort((a, b) => b.offset! - a.offset!)) {
        const [old, gap] = [extentOf(chunk), this.firstGapFor(chunk.length)];
        if (gap.offset > old.offset) break;
        const bytes = buffer.subarray(0, chunk.length);
        this.file.read(bytes, { at: old.offset });
        moves.push([chunk, old]);
        this.fill(gap, chunk, bytes);
      }
      this.file.flush();
      await saveEntries();
    } catch (error) {
      for (const [chunk, old] of moves) chunk.offset = old.offset;
      this.gaps = undefined;
      throw error;
    }
    this.release(moves.map(([, old]) => old));
  }

  /** What a removed source said must not stay in the file, so a gap is filled with zeros. */
  private release(extents: Extent[]): void {
    this.gaps = this.findGaps();
    const end = this.gaps.at(-1)!.offset;
    let zeros: Uint8Array | undefined;
    for (const { offset, length } of extents)
      if (offset < end) this.write((zeros ??= new Uint8Array(CHUNK_BYTES)).subarray(0, length), offset);
    if (this.file.getSize() <= end) return;
    this.requireToken();
    this.file.truncate(end);
  }

  private findGaps(): Extent[] {
    const gaps: Extent[] = [];
    let end = FIRST_OFFSET;
    for (const { offset, length } of Array.from(this.chunks.values(), extentOf).sort(
      (a, b) => a.offset - b.offset,
    )) {
      if (offset > end) gaps.push({ offset: end, length: offset - end });
      end = offset + length;
    }
    return [...gaps, { offset: end, length: Infinity }];
  }

  private firstGapFor(length: number): Extent {
    return (this.gaps ??= this.findGaps()).find((gap) => gap.length >= length)!;
  }

  private fill(gap: Extent, chunk: ChunkEntry, bytes: Uint8Array): void {
    this.write(bytes, gap.offset);
    chunk.offset = gap.offset;
    gap.offset += bytes.length;
    gap.length -= bytes.length;
  }

  private write(bytes: Uint8Array, at: number): void {
    this.requireToken();
    for (const block of this.blocks) block.end = 0;
    let written = 0;
    try {
      written = this.file.write(bytes, { at });
    } catch (error) {
      if ((error as Error).name !== 'QuotaExceededError') throw error;
    }
    if (written !== bytes.length) throw new NoRoomError();
  }

  /** A worker that has been replaced may still be running, and must not write over its successor. */
  private requireToken(): void {
    const found = new Uint8Array(TOKEN_BYTES);
    this.file.read(found, { at: 0 });
    if (found.some((byte, i) => byte !== this.token[i]))
      throw new Error('Another tab has taken over this case.');
  }
}

const extentOf = ({ offset, length }: ChunkEntry): Extent => ({ offset: offset!, length });
