/**
 * The leaf pages of a rowid table, written and read as sqlite.org/fileformat2.html describes.
 * Rows that arrive in rowid order need no tree until the end, which makes this about ten times
 * faster than INSERT, and lets leaves of different imports be joined into one table.
 */
import { type ChunkWriter, PAGE_BYTES } from './chunks.ts';
import { bytesOf, copyBytes, viewOf } from './row-codec.ts';
import { VarintReader, varintLength, writeVarint } from './varint.ts';

export const LEAF_PAGE_TYPE = 13;
const LEAF_HEADER_BYTES = 8;
const MAX_LOCAL_BYTES = PAGE_BYTES - 35;
const MIN_LOCAL_BYTES = Math.floor(((PAGE_BYTES - 12) * 32) / 255) - 23;
const OVERFLOW_BYTES = PAGE_BYTES - 4;

/** In rowid order: each leaf's page number and its last rowid. */
export interface Leaves {
  pages: number[];
  lastIds: number[];
}

/** How much of a row stays on its leaf; the rest goes to a chain of overflow pages. */
function localBytes(length: number): number {
  if (length <= MAX_LOCAL_BYTES) return length;
  const fitting = MIN_LOCAL_BYTES + ((length - MIN_LOCAL_BYTES) % OVERFLOW_BYTES);
  return fitting <= MAX_LOCAL_BYTES ? fitting : MIN_LOCAL_BYTES;
}

export class LeafWriter {
  private readonly leaves: Leaves = { pages: [], lastIds: [] };
  private readonly page = new Uint8Array(PAGE_BYTES);
  private readonly view = new DataView(this.page.buffer);
  private cellCount = 0;
  private contentStart = PAGE_BYTES;
  private lastId = 0;

  constructor(private readonly chunks: Pick<ChunkWriter, 'add'>) {}

  /** `id` must be above every earlier one. */
  add(id: number, row: DataView, start: number, end: number): void {
    const length = end - start;
    const local = localBytes(length);
    const cellBytes = varintLength(length) + varintLength(id) + local + (local < length ? 4 : 0);
    if (this.contentStart - cellBytes < LEAF_HEADER_BYTES + 2 * this.cellCount + 2) this.closePage();
    const { view } = this;
    this.contentStart -= cellBytes;
    view.setUint16(LEAF_HEADER_BYTES + 2 * this.cellCount++, this.contentStart);
    const at = writeVarint(view, writeVarint(view, this.contentStart, length), id);
    copyBytes(row, start, start + local, view, at);
    if (local < length) view.setUint32(at + local, this.spill(bytesOf(row, start + local, end)));
    this.lastId = id;
  }

  finish(): Leaves {
    if (this.cellCount > 0) this.closePage();
    return this.leaves;
  }

  /** Writes the chain from its end, so that each page knows the next. Returns the first. */
  private spill(rest: Uint8Array): number {
    let next = 0;
    for (let i = Math.ceil(rest.length / OVERFLOW_BYTES) - 1; i >= 0; i--) {
      const page = new Uint8Array(PAGE_BYTES);
      new DataView(page.buffer).setUint32(0, next);
      page.set(rest.subarray(i * OVERFLOW_BYTES, (i + 1) * OVERFLOW_BYTES), 4);
      next = this.chunks.add(page);
    }
    return next;
  }

  private closePage(): void {
    this.page[0] = LEAF_PAGE_TYPE;
    this.view.setUint16(3, this.cellCount);
    this.view.setUint16(5, this.contentStart);
    this.page.fill(0, LEAF_HEADER_BYTES + 2 * this.cellCount, this.contentStart);
    this.leaves.pages.push(this.chunks.add(this.page));
    this.leaves.lastIds.push(this.lastId);
    this.cellCount = 0;
    this.contentStart = PAGE_BYTES;
  }
}

/** What it gives is valid until it is called again. */
export type PageReader = (pageNumber: number) => Uint8Array;

/** A visitor may read other pages, so each leaf in hand is copied to one of these. */
const sparePages: Uint8Array[] = [];

/** A payload is valid only during its visit. */
export function readLeaf(
  readPage: PageReader,
  pageNumber: number,
  visit: (id: number, payload: Uint8Array) => void,
): void {
  const page = sparePages.pop() ?? new Uint8Array(PAGE_BYTES);
  page.set(readPage(pageNumber));
  const view = viewOf(page);
  const cell = new VarintReader(page);
  for (let i = 0; i < view.getUint16(3); i++) {
    cell.at = view.getUint16(LEAF_HEADER_BYTES + 2 * i);
    const length = cell.next();
    const id = cell.next();
    const local = page.subarray(cell.at, cell.at + localBytes(length));
    if (local.length === length) visit(id, local);
    else visit(id, gather(readPage, local, length, view.getUint32(cell.at + local.length)));
  }
  sparePages.push(page);
}

function gather(readPage: PageReader, local: Uint8Array, length: number, firstPage: number): Uint8Array {
  const payload = new Uint8Array(length);
  payload.set(local);
  for (let at = local.length, next = firstPage; at < length; at += OVERFLOW_BYTES) {
    const page = readPage(next);
    payload.set(page.subarray(4, 4 + Math.min(OVERFLOW_BYTES, length - at)), at);
    next = viewOf(page).getUint32(0);
  }
  return payload;
}
