import { createCRC32, type IHasher } from 'hash-wasm';
import { LogRecord, type Fields, type Format, type ReadContext } from '../record.ts';
import { describeEvent, renderEvent } from '../windows/event-fields.ts';
import { CHUNK_BYTES, ChunkBytes } from './chunk-bytes.ts';
import {
  CHUNK_HEADER_BYTES,
  CHUNK_SIGNATURE,
  declaredEnd,
  FILE_HEADER_BYTES,
  FILE_SIGNATURE,
  hasSignature,
  readChunks,
  RECORD_HEADER_BYTES,
  RECORD_TRAILER_BYTES,
  recordNumberAt,
  spansOf,
  surveyChunks,
} from './chunks.ts';
import { EventDecoder } from './event-decoder.ts';
import { fileTime } from './values.ts';

const CHUNK_COUNT_AT = 42;
const FILE_FLAGS_AT = 120;
const FILE_FLAGS = { dirty: 1, noChecksums: 4 } as const;
const RECORDS_CHECKSUM_AT = 52;
const RECORD_TIME_AT = 16;
const BATCH_RECORDS = 1000;
const KEPT_CHUNKS = 8;

/** One warning for each kind of damage, however often it occurs. */
class DamageReport {
  private readonly kinds = new Map<string, { count: number; place: string }>();

  note(kind: string, place: string): void {
    const known = this.kinds.get(kind);
    if (known) known.count++;
    else this.kinds.set(kind, { count: 1, place });
  }

  warnings(): string[] {
    return [...this.kinds].map(([kind, { count, place }]) =>
      count === 1 ? `${kind}, at ${place}.` : `${kind}: ${count} times, first at ${place}.`,
    );
  }
}

function decodeRecord(
  chunk: ChunkBytes,
  decoder: EventDecoder,
  at: number,
  size: number,
): ReturnType<EventDecoder['decode']> {
  const decoded = decoder.decode(at + RECORD_HEADER_BYTES, size - RECORD_HEADER_BYTES - RECORD_TRAILER_BYTES);
  // The header holds the time of writing, which is only a stand-in for the time of the event.
  decoded.fields.TimeCreated ??= fileTime(chunk, at + RECORD_TIME_AT);
  decoded.fields.EventRecordID ??= recordNumberAt(chunk.view, at);
  return decoded;
}

/** Chunks carved from a disk come without a file header. */
const firstChunkOffset = (head: Uint8Array): number =>
  hasSignature(head, 0, CHUNK_SIGNATURE) ? 0 : FILE_HEADER_BYTES;

function fieldReader(
  readBytes: (offset: number, length: number) => Uint8Array,
): (offset: number, length: number) => Fields {
  const firstOffset = firstChunkOffset(readBytes(0, CHUNK_SIGNATURE.length));
  // A session's records lie in a few chunks, and each chunk's templates are worth keeping.
  const open = new Map<number, [ChunkBytes, EventDecoder]>();
  return (offset, length) => {
    const at = (offset - firstOffset) % CHUNK_BYTES;
    let known = open.get(offset - at);
    if (!known) {
      if (open.size === KEPT_CHUNKS) open.clear();
      const chunk = new ChunkBytes(readBytes(offset - at, CHUNK_BYTES).slice());
      open.set(offset - at, (known = [chunk, new EventDecoder(chunk)]));
    }
    return decodeRecord(...known, at, length).fields;
  };
}

class EvtxReader {
  readonly damage = new DamageReport();
  private ordinal = 0;
  private latestNumber: number | undefined;

  constructor(
    private readonly context: ReadContext,
    private readonly isDirty: boolean,
    private readonly checksum: IHasher | undefined,
  ) {}

  recordsOf(chunk: ChunkBytes, chunkOffset: number): LogRecord[] {
    this.checkChunk(chunk, `byte ${chunkOffset}`);
    const decoder = new EventDecoder(chunk);
    return spansOf(chunk, this.isDirty).map(({ at, size, recordNumber }) => {
      const record = new LogRecord(this.context.origin, ++this.ordinal, chunkOffset + at, size, '');
      if (recordNumber === undefined) return this.reject(record, `${size} bytes are not a whole record`);
      this.checkSequence(recordNumber);
      const { fields, damage } = decodeRecord(chunk, decoder, at, size);
      describeEvent(record, fields);
      return damage || !record.isParsed ? this.reject(record, damage ?? 'it has no event id') : record;
    });
  }

  private reject(record: LogRecord, cause: string): LogRecord {
    record.isParsed = false;
    record.fields = { ...record.fields, Damage: cause };
    this.damage.note('A damaged record is counted as unparsed', `byte ${record.offset} (${cause})`);
    return record;
  }

  private checkSequence(recordNumber: number): void {
    if (this.latestNumber !== undefined && recordNumber > this.latestNumber + 1) {
      this.damage.note('Record numbers are missing', `the step from ${this.latestNumber} to ${recordNumber}`);
    }
    this.latestNumber = recordNumber;
  }

  private checkChunk(chunk: ChunkBytes, place: string): void {
    const end = declaredEnd(chunk);
    if (chunk.bytes.length < CHUNK_BYTES) this.damage.note('The file ends inside a chunk', place);
    else if (end === undefined)
      this.damage.note('A chunk has a damaged header and was searched for records', place);
    else if (this.checksum) {
      const actual = this.checksum.init().update(chunk.bytes.subarray(CHUNK_HEADER_BYTES, end)).digest();
      if (parseInt(actual, 16) !== chunk.u32(RECORDS_CHECKSUM_AT)) {
        this.damage.note('A chunk fails its checksum, so its records may be damaged or altered', place);
      }
    }
  }
}

async function* read(context: ReadContext): AsyncGenerator<LogRecord[]> {
  const { content } = context;
  const header = new Uint8Array(await content.slice(0, FILE_HEADER_BYTES).arrayBuffer());
  const hasHeader = header.length === FILE_HEADER_BYTES && hasSignature(header, 0, FILE_SIGNATURE);
  if (!hasHeader) context.warn('The file header is missing or damaged.');
  const view = new DataView(header.buffer);
  const flags = hasHeader ? view.getUint32(FILE_FLAGS_AT, true) : 0;
  const checksum = flags & FILE_FLAGS.noChecksums ? undefined : await createCRC32();
  const reader = new EvtxReader(context, (flags & FILE_FLAGS.dirty) !== 0, checksum);

  const { offsets, lostOffsets } = await surveyChunks(content, firstChunkOffset(header));
  for (const offset of lostOffsets)
    reader.damage.note('A 64 KiB block holds no readable chunk', `byte ${offset}`);
  const declaredChunks = hasHeader ? view.getUint16(CHUNK_COUNT_AT, true) : 0;
  if (offsets.length < declaredChunks) {
    context.warn(`The header counts ${declaredChunks} chunks, but the file holds ${offsets.length}.`);
  }

  let batch: LogRecord[] = [];
  for await (const { offset, bytes } of readChunks(content, offsets)) {
    batch.push(...reader.recordsOf(new ChunkBytes(bytes), offset));
    if (batch.length < BATCH_RECORDS) continue;
    yield batch;
    batch = [];
  }
  for (const warning of reader.damage.warnings()) context.warn(warning);
  if (batch.length > 0) yield batch;
}

export const evtxFormat: Format = {
  name: 'evtx',
  detect: ({ bytes }) =>
    Number(
      hasSignature(bytes, 0, FILE_SIGNATURE) ||
        hasSignature(bytes, 0, CHUNK_SIGNATURE) ||
        hasSignature(bytes, FILE_HEADER_BYTES, CHUNK_SIGNATURE),
    ),
  read,
  fieldReader,
  render: renderEvent,
};
