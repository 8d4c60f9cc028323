/** SQLite reads synchronously, and a Blob can be read that way only in a browser's worker. */
declare const FileReaderSync: (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

const CACHE_BYTES = 320 * 2 ** 20;
const BLOCK_BYTES = 2 ** 19;

export const canReadLazily = typeof FileReaderSync !== 'undefined';

/** The bytes of blobs: in a worker the recently used ones, elsewhere all of them. */
export class BlobCache {
  /** Least recently used first. */
  private readonly entries = new Map<Blob, Uint8Array>();
  private byteCount = 0;

  /** Makes `read` possible for the blob. */
  async prepare(blob: Blob): Promise<void> {
    if (!canReadLazily && !this.entries.has(blob)) this.put(blob, new Uint8Array(await blob.arrayBuffer()));
  }

  read(blob: Blob): Uint8Array {
    const bytes = this.take(blob) ?? readNow(blob);
    this.put(blob, bytes);
    return bytes;
  }

  put(blob: Blob, bytes: Uint8Array): void {
    this.entries.set(blob, bytes);
    this.byteCount += bytes.length;
    if (!canReadLazily) return;
    for (const oldest of this.entries.keys()) {
      if (this.byteCount <= CACHE_BYTES) break;
      this.take(oldest);
    }
  }

  take(blob: Blob): Uint8Array | undefined {
    const bytes = this.entries.get(blob);
    this.entries.delete(blob);
    this.byteCount -= bytes?.length ?? 0;
    return bytes;
  }

  keepOnly(blobs: ReadonlySet<Blob>): void {
    for (const blob of this.entries.keys()) if (!blobs.has(blob)) this.take(blob);
  }
}

function readNow(blob: Blob): Uint8Array {
  if (typeof FileReaderSync === 'undefined') throw new Error('A stored part was read before it was loaded.');
  return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
}

/** Any range of a large blob, through the cache. */
export class RandomAccessBlob {
  /** Cut when first read, since each is a message to the browser's process. */
  readonly blocks = new Map<number, Blob>();

  constructor(
    readonly blob: Blob,
    private readonly cache: BlobCache,
  ) {}

  async prepare(): Promise<void> {
    if (canReadLazily) return;
    for (let at = 0; at < this.blob.size; at += BLOCK_BYTES) await this.cache.prepare(this.blockAt(at));
  }

  read(offset: number, length: number): Uint8Array {
    if (offset >= this.blob.size) return new Uint8Array(0);
    const start = offset % BLOCK_BYTES;
    const head = this.cache.read(this.blockAt(offset - start)).subarray(start, start + length);
    if (head.length === length || head.length === 0) return head;
    const whole = new Uint8Array(length);
    whole.set(head);
    whole.set(this.read(offset + head.length, length - head.length), head.length);
    return whole;
  }

  private blockAt(start: number): Blob {
    let block = this.blocks.get(start);
    if (!block) this.blocks.set(start, (block = this.blob.slice(start, start + BLOCK_BYTES)));
    return block;
  }
}
