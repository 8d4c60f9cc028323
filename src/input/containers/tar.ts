/** Read here, not by a library, so that an entry is a slice of its archive and a cut one keeps its start. */
import { BlobCursor, hasMagic } from '../chunks.ts';
import type { ArchiveEntry } from './container.ts';

const BLOCK_BYTES = 512;
const LONGEST_METADATA = 2 ** 20;
const decoder = new TextDecoder();

function textAt(bytes: Uint8Array, start: number, length: number): string {
  return decoder.decode(bytes.subarray(start, start + length)).split('\0', 1)[0] ?? '';
}

/** Octal digits, or base 256 when the top bit is set. */
function numberAt(header: Uint8Array, start: number, length: number): number {
  if (header[start] !== 0x80) return parseInt(textAt(header, start, length).trim() || '0', 8);
  return header.subarray(start + 1, start + length).reduce((value, byte) => value * 256 + byte, 0);
}

/** Old archives have no magic, but every header has a checksum. */
export function isTarHeader(header: Uint8Array): boolean {
  if (header.length < BLOCK_BYTES || (header[154] !== 0 && header[155] !== 0)) return false;
  const sum = header
    .subarray(0, BLOCK_BYTES)
    .reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 32 : byte), 0);
  return sum === numberAt(header, 148, 8);
}

function pathOf(header: Uint8Array): string {
  const prefix = hasMagic(header, 'ustar\0', 257) ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** Entries are slices of the archive: a streaming reader would copy every byte again. */
export async function* readEntries(blob: Blob): AsyncGenerator<ArchiveEntry> {
  const cursor = new BlobCursor(blob);
  const overrides = new Map<string, string>();
  let isEnded = false;
  while (cursor.position < blob.size) {
    const header = await cursor.take(BLOCK_BYTES);
    // Zeros end an archive, but another may have been appended.
    isEnded = header.every((byte) => byte === 0);
    if (isEnded) continue;
    const kind = textAt(header, 156, 1);
    const isMetadata = /[xgLK]/.test(kind);
    const size = Number((isMetadata ? undefined : overrides.get('size')) ?? numberAt(header, 124, 12));
    if (!isTarHeader(header) || !Number.isSafeInteger(size) || size < 0)
      throw new Error('a header is not valid');
    for (let isExtended = kind === 'S' && header[482]; isExtended;)
      isExtended = (await cursor.take(BLOCK_BYTES))[504];
    const start = cursor.position;
    if (isMetadata) {
      const text = textAt(await cursor.peek(Math.min(size, LONGEST_METADATA)), 0, LONGEST_METADATA);
      if (kind === 'L') overrides.set('path', text);
      for (const [, name = '', value = ''] of kind === 'x' ? text.matchAll(/^\d+ ([^=\n]+)=(.*)$/gm) : []) {
        overrides.set(name, value);
      }
    } else {
      const path = overrides.get('GNU.sparse.name') ?? overrides.get('path') ?? pathOf(header);
      const lastModified = Number(overrides.get('mtime') ?? numberAt(header, 136, 12)) * 1000;
      const damage = start + size > blob.size ? 'the archive ends within it' : undefined;
      overrides.clear();
      // A sparse file comes without its holes, which would be dropped as padding anyway.
      if (/^[07S]?$/.test(kind) && !path.endsWith('/')) {
        yield { path, lastModified, content: blob.slice(start, start + size), damage };
        if (damage) return;
      }
    }
    cursor.position = start + Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
  }
  if (!isEnded) throw new Error('it ends early');
}
