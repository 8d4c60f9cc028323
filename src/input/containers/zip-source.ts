import { Reader } from '@zip.js/zip.js/lib/zip-core-native.js';
import { streamOf } from '../blob-streams.ts';
import { readBytes } from '../chunks.ts';

/** In place of zip.js's `BlobReader`, which uses `blob.stream()`. */
export class ZipSource extends Reader<Blob> {
  constructor(private readonly blob: Blob) {
    super(blob);
    this.size = blob.size;
  }

  override readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    return readBytes(this.blob, offset, offset + length);
  }

  override createReadable({
    offset = 0,
    size = this.size - offset,
  }: { offset?: number; size?: number } = {}): ReadableStream<Uint8Array> {
    return streamOf(this.blob.slice(offset, offset + size));
  }
}
