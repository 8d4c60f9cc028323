import { Gunzip } from 'fflate';
import { createCRC32 } from 'hash-wasm';
import { readBytes, readChunks } from '../chunks.ts';
import type { ByteSink } from './container.ts';

/** Deflate can expand a thousandfold, and fflate holds all the output of one push. */
const PUSH_BYTES = 16 * 1024;
const TRAILER_BYTES = 8;
const PADDING_BYTES = 64 * 1024;

/** fflate reads every member but checks no CRC, so that is done here. */
export async function decompress(blob: Blob, write: ByteSink): Promise<void> {
  const crc = await createCRC32();
  let memberBytes = 0;
  const endMember = (): Uint8Array => {
    const trailer = new DataView(new ArrayBuffer(TRAILER_BYTES));
    trailer.setUint32(0, parseInt(crc.digest(), 16), true);
    trailer.setUint32(4, memberBytes % 2 ** 32, true);
    crc.init();
    memberBytes = 0;
    return new Uint8Array(trailer.buffer);
  };
  const ended: { end: number; trailer: Uint8Array }[] = [];
  const gunzip = new Gunzip((bytes) => {
    crc.update(bytes);
    memberBytes += bytes.length;
    write(bytes);
  });
  gunzip.onmember = (end) => ended.push({ end, trailer: endMember() });

  // Tapes and some archivers pad the file with zeros, which fflate would take for a bad member.
  const tail = await readBytes(blob, Math.max(0, blob.size - PADDING_BYTES));
  const zeros = tail.length - 1 - tail.findLastIndex((byte) => byte !== 0);
  const dataEnd = blob.size - zeros;
  let isIntact = true;
  let offset = 0;
  for await (const chunk of readChunks(blob.slice(0, dataEnd))) {
    for (let at = 0; at < chunk.length; at += PUSH_BYTES) gunzip.push(chunk.slice(at, at + PUSH_BYTES));
    for (const { end, trailer } of ended.splice(0)) {
      const start = end - TRAILER_BYTES - offset;
      const stored = start >= 0 ? chunk.subarray(start) : await readBytes(blob, end - TRAILER_BYTES, end);
      isIntact &&= trailer.every((byte, index) => byte === stored[index]);
    }
    offset += chunk.length;
  }
  let failure: unknown = new Error('its checksum does not match');
  try {
    // The last zeros may be the trailer's own, or those of an empty member.
    gunzip.push(new Uint8Array(Math.min(zeros, TRAILER_BYTES + 1)), true);
  } catch (error) {
    // If they were padding, the trailer still matches.
    failure = error;
  }
  const last = endMember();
  const ending = tail.subarray(Math.max(0, tail.length - zeros - TRAILER_BYTES));
  const isTrailerAt = (at: number): boolean => last.every((byte, index) => byte === ending[at + index]);
  if (!isIntact || !ending.subarray(0, TRAILER_BYTES + 2).some((_, at) => isTrailerAt(at))) throw failure;
}
