export const PAGE_BYTES = 16_384;
export const PAGES_PER_CHUNK = 128;

/** SQLite keeps its file locks on the page at 1 GiB, and refuses to read it. */
export const LOCK_PAGE = 2 ** 30 / PAGE_BYTES + 1;

/** Page 1 is the header; each chunk owns a fixed slot of page numbers after it. */
export const firstPageOf = (slot: number): number => 2 + slot * PAGES_PER_CHUNK;
export const slotOf = (pageNumber: number): number => Math.floor((pageNumber - 2) / PAGES_PER_CHUNK);

export interface ChunkOutlet {
  takeSlot(): number;
  /** `bytes` is valid only during the call. */
  put(slot: number, bytes: Uint8Array<ArrayBuffer>): void;
}

/** Numbers finished pages and gathers them into chunks. */
export class ChunkWriter {
  readonly slots: number[] = [];
  private bytes = new Uint8Array(0);
  private pageCount = 0;
  private slot: number | undefined;

  constructor(private readonly outlet: ChunkOutlet) {}

  /** The number that the next page will have. */
  peek(): number {
    if (this.pageCount === PAGES_PER_CHUNK) this.flush();
    if (this.slot === undefined) {
      this.slot = this.outlet.takeSlot();
      this.slots.push(this.slot);
    }
    const pageNumber = firstPageOf(this.slot) + this.pageCount;
    if (pageNumber !== LOCK_PAGE) return pageNumber;
    this.pageCount++;
    return this.peek();
  }

  /** Returns the page's number. */
  add(page: Uint8Array): number {
    const pageNumber = this.peek();
    const at = this.pageCount++ * PAGE_BYTES;
    if (at >= this.bytes.length) {
      // Most runs of a small file fit in a page or two.
      const larger = new Uint8Array((this.pageCount <= 2 ? 2 : PAGES_PER_CHUNK) * PAGE_BYTES);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(page, at);
    return pageNumber;
  }

  flush(): void {
    if (this.slot === undefined) return;
    this.outlet.put(this.slot, this.bytes.subarray(0, this.pageCount * PAGE_BYTES));
    this.slot = undefined;
    this.pageCount = 0;
  }
}
