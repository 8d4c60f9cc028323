import xz from 'xz-decompress';
import { streamOf } from '../blob-streams.ts';
import type { ByteSink } from './container.ts';

export async function decompress(blob: Blob, write: ByteSink): Promise<void> {
  const reader = new xz.XzReadableStream(streamOf(blob)).getReader();
  const next = (): Promise<ReadableStreamReadResult<Uint8Array>> =>
    reader.read().catch((cause: unknown) => {
      throw new Error('its data cannot be decoded', { cause });
    });
  for (let part = await next(); !part.done; part = await next()) {
    try {
      write(part.value);
    } catch (error) {
      // The library lets one stream run at a time, so this one must be given up.
      await reader.cancel();
      throw error;
    }
  }
}
