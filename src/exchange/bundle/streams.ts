import { createSHA256 } from 'hash-wasm';
import type { ImportProgress, WorkOptions } from '../../store/source.ts';

type Bytes = Uint8Array<ArrayBuffer>;

const PIECE_BYTES = 8 * 2 ** 20;
const PROGRESS_STEP_BYTES = 2 ** 20;

/** Gathers a stream into Blobs of a few megabytes, which a browser can move out of memory. */
export class BlobSink {
  readonly writable = new WritableStream<Uint8Array>({ write: (chunk) => this.add(chunk) });
  private readonly pieces: Blob[] = [];
  private chunks: Bytes[] = [];
  private chunkBytes = 0;

  add(chunk: Uint8Array): void {
    this.chunks.push(chunk.slice());
    this.chunkBytes += chunk.length;
    if (this.chunkBytes < PIECE_BYTES) return;
    this.pieces.push(new Blob(this.chunks));
    this.chunks = [];
    this.chunkBytes = 0;
  }

  blob(type = ''): Blob {
    return new Blob([...this.pieces, ...this.chunks], { type });
  }
}

/** Hashes the parts of a bundle as they pass, reports progress, and throws once cancelled. */
export class PartMeter {
  private bytes = 0;
  private reportedBytes = -Infinity;

  constructor(
    private readonly phase: ImportProgress['phase'],
    private readonly totalBytes: number,
    private readonly work: WorkOptions,
  ) {}

  async begin(name: string): Promise<{ add(chunk: Uint8Array): void; sha256(): string }> {
    this.work.signal?.throwIfAborted();
    const hash = await createSHA256();
    return {
      add: (chunk) => {
        hash.update(chunk);
        this.advance(name, chunk.length);
      },
      sha256: () => hash.digest(),
    };
  }

  advance(name: string, byteCount: number): void {
    this.work.signal?.throwIfAborted();
    this.bytes += byteCount;
    if (this.bytes - this.reportedBytes < PROGRESS_STEP_BYTES) return;
    this.reportedBytes = this.bytes;
    this.work.onProgress?.({
      phase: this.phase,
      name,
      bytes: this.bytes,
      totalBytes: this.totalBytes,
      records: 0,
    });
  }
}
