import { type FileEntry, ZipReader } from '@zip.js/zip.js/lib/zip-core-native.js';
import { Inflate } from 'fflate';
import { BlobCursor, hasMagic, littleEndian, readChunks } from '../chunks.ts';
import { type ArchiveEntry, type ByteSink, Refusal } from './container.ts';
import { ZipSource } from './zip-source.ts';

const LOCAL_HEADER = 'PK\x03\x04';
const DESCRIPTOR = 'PK\x07\x08';
const LOCAL_HEADER_BYTES = 30;
const [STORED, DEFLATE, DEFLATE64] = [0, 8, 9];
const PUSH_BYTES = 16 * 1024;

function refuseUnreadable(isEncrypted: boolean, method: number, known: number[]): void {
  if (isEncrypted) throw new Refusal('It is protected by a password. Unpack the archive first.');
  if (!known.includes(method)) {
    throw new Refusal(
      `It uses zip compression method ${method}, which is not read. Unpack the archive first.`,
    );
  }
}

async function unpackEntry(entry: FileEntry, write: ByteSink): Promise<void> {
  refuseUnreadable(entry.encrypted, entry.compressionMethod, [STORED, DEFLATE, DEFLATE64]);
  await entry.getData(new WritableStream<Uint8Array>({ write }), { checkSignature: true });
}

export async function* readEntries(blob: Blob): AsyncGenerator<ArchiveEntry> {
  const entries = new ZipReader(new ZipSource(blob), { useWebWorkers: false }).getEntriesGenerator();
  // A cut-off archive that holds another zip can end in the inner one's directory.
  const first = await entries.next().catch(() => undefined);
  if (
    !first ||
    (!first.done && first.value.offset > 0 && (await startsInsideEntry(blob, first.value.offset)))
  ) {
    yield* salvageEntries(blob);
    throw new Error('its directory is missing, so checksums were not compared');
  }
  for (let next = first; !next.done; next = await entries.next()) {
    const entry = next.value;
    if (entry.directory) continue;
    yield {
      path: entry.filename,
      lastModified: entry.lastModDate.getTime(),
      content: (write) => unpackEntry(entry, write),
    };
  }
}

/** Whether `offset` is the start of some entry's data rather than of an entry. */
async function startsInsideEntry(blob: Blob, offset: number): Promise<boolean> {
  for await (const { start } of localEntries(blob)) if (start >= offset) return start === offset;
  return false;
}

interface LocalEntry {
  header: Uint8Array;
  path: string;
  start: number;
  end: number;
}

/** Moves to the next place that has one of the magics, or to the end. */
async function seek(cursor: BlobCursor, magics: string[]): Promise<void> {
  for (let bytes = await cursor.peek(PUSH_BYTES); bytes.length >= 4; bytes = await cursor.peek(PUSH_BYTES)) {
    const window = bytes;
    const found = window.findIndex(
      (byte, at) => byte === 80 && magics.some((magic) => hasMagic(window, magic, at)),
    );
    cursor.position += found >= 0 ? found : bytes.length - 3;
    if (found >= 0) return;
  }
  cursor.position += (await cursor.peek(3)).length;
}

async function* localEntries(blob: Blob): AsyncGenerator<LocalEntry> {
  const cursor = new BlobCursor(blob);
  for (; cursor.position + LOCAL_HEADER_BYTES <= blob.size; await seek(cursor, [LOCAL_HEADER])) {
    const header = await cursor.take(LOCAL_HEADER_BYTES);
    const path = new TextDecoder().decode(await cursor.take(littleEndian(header.subarray(26, 28))));
    const start = (cursor.position += littleEndian(header.subarray(28, 30)));
    const size = littleEndian(header.subarray(18, 22));
    const isSizeKnown = (header[6]! & 8) === 0 && size < 0xffffffff;
    if (isSizeKnown) cursor.position += size;
    else await seek(cursor, [DESCRIPTOR, LOCAL_HEADER]);
    yield { header, path, start, end: cursor.position };
  }
}

function dosDate(date: number): number {
  return Date.UTC(1980 + (date >> 9), ((date >> 5) & 15) - 1, date & 31, 23, 59);
}

/** The directory is at the end of a zip, so a cut-off one is read from the header before each entry. */
async function* salvageEntries(blob: Blob): AsyncGenerator<ArchiveEntry> {
  for await (const { header, path, start, end } of localEntries(blob)) {
    if (path.endsWith('/')) continue;
    const method = littleEndian(header.subarray(8, 10));
    const content = async (write: ByteSink): Promise<void> => {
      refuseUnreadable((header[6]! & 1) === 1, method, [STORED, DEFLATE]);
      const inflate = method === DEFLATE ? new Inflate(write) : undefined;
      for await (const chunk of readChunks(blob.slice(start, end))) {
        if (!inflate) write(chunk);
        else
          for (let at = 0; at < chunk.length; at += PUSH_BYTES)
            inflate.push(chunk.slice(at, at + PUSH_BYTES));
      }
      inflate?.push(new Uint8Array(), true);
    };
    const damage = end > blob.size ? 'the archive ends within it' : undefined;
    yield { path, lastModified: dosDate(littleEndian(header.subarray(12, 14))), content, damage };
  }
}
