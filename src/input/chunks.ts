const CHUNK_BYTES = 256 * 1024;
/** Node copies all of a stream's blob at once, so a large blob is streamed a window at a time. */
const WINDOW_BYTES = 16 * 2 ** 20;

/**
 * Chromium does not keep a blob's stream alive for a pending read. Unless something else holds the
 * reader, a garbage collection takes it with all that awaits it, and the read never settles.
 */
const openReaders = new Set<ReadableStreamBYOBReader>();

export async function readBytes(blob: Blob, start = 0, end = blob.size): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.slice(start, end).arrayBuffer());
}

/** The blob's bytes in order. One buffer is reused: a chunk is valid until the next is asked for. */
export async function* readChunks(blob: Blob): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  let buffer: ArrayBuffer | undefined;
  for (let start = 0; start < blob.size; start += WINDOW_BYTES) {
    const part = blob.slice(start, start + WINDOW_BYTES);
    const reader = part.size > CHUNK_BYTES ? bufferReader(part) : undefined;
    if (!reader) {
      for (let at = 0; at < part.size; at += CHUNK_BYTES) yield await readBytes(part, at, at + CHUNK_BYTES);
      continue;
    }
    openReaders.add(reader);
    try {
      for (let left = part.size; left > 0;) {
        const { value } = await reader.read(new Uint8Array((buffer ??= new ArrayBuffer(CHUNK_BYTES))));
        if (!value?.length) throw new Error('The file ended early. Did it change while it was being read?');
        buffer = value.buffer;
        left -= value.length;
        yield value;
      }
    } finally {
      // A failed stream rejects here too, with the error that is already on its way.
      await reader.cancel().catch(() => undefined);
      openReaders.delete(reader);
    }
  }
}

function bufferReader(blob: Blob): ReadableStreamBYOBReader | undefined {
  try {
    return blob.stream().getReader({ mode: 'byob' });
  } catch {
    return undefined;
  }
}

/** Bytes that wait for the rest of their record. */
export class ByteQueue {
  private buffer = new Uint8Array(1024);
  length = 0;

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  append(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.length + bytes.length, this.buffer.length * 2));
      grown.set(this.bytes);
      this.buffer = grown;
    }
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  dropFirst(count: number): void {
    this.buffer.copyWithin(0, count, this.length);
    this.length -= count;
  }
}

const PART_BYTES = 8 * 2 ** 20;

/** Gathers a blob in parts, which a browser can page to disk, instead of in one array. */
export class BlobBuilder {
  private readonly parts: Blob[] = [];
  private readonly waiting = new ByteQueue();
  size = 0;

  append(bytes: Uint8Array): void {
    this.waiting.append(bytes);
    this.size += bytes.length;
    if (this.waiting.length >= PART_BYTES) this.flush();
  }

  finish(): Blob {
    this.flush();
    return new Blob(this.parts);
  }

  private flush(): void {
    this.parts.push(new Blob([this.waiting.bytes as Uint8Array<ArrayBuffer>]));
    this.waiting.length = 0;
  }
}

const READ_AHEAD_BYTES = 2 ** 20;

/** Small reads at rising places in a blob, served from one larger read. */
export class BlobCursor {
  private window = new Uint8Array();
  private windowStart = 0;
  position = 0;

  constructor(private readonly blob: Blob) {}

  /** Fewer bytes than asked for at the end of the blob. */
  async peek(count: number): Promise<Uint8Array> {
    const end = Math.min(this.position + count, this.blob.size);
    if (end > this.windowStart + this.window.length) {
      this.windowStart = this.position;
      this.window = await readBytes(
        this.blob,
        this.position,
        this.position + Math.max(count, READ_AHEAD_BYTES),
      );
    }
    return this.window.subarray(this.position - this.windowStart, end - this.windowStart);
  }

  /** Throws at the end of the blob. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    if (bytes.length < count) throw new Error('it ends early');
    this.position += count;
    return bytes;
  }
}

export function littleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}

/** Whether the bytes at `at` are those of `magic`, one for each character. */
export function hasMagic(bytes: Uint8Array, magic: string, at = 0): boolean {
  return [...magic].every((character, index) => bytes[at + index] === character.charCodeAt(0));
}
