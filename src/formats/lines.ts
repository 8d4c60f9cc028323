import { ByteQueue, readBytes, readChunks } from '../input/chunks.ts';
import { describeBytes, LIMITS } from '../input/limits.ts';
import { LogRecord, type ReadContext } from './record.ts';

const NEWLINE = 10;
/** A run of this many NULs is padding left by a crash, and ends the line that it cut off. */
const PADDING_BYTES = 8;
/** How much of a record past the limit is shown. */
export const SHOWN_BYTES = 4096;
export const SAMPLE_BYTES = 256 * 1024;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
// eslint-disable-next-line no-control-regex -- control characters are what it removes
const NOISE = /\x1b\[[0-9;?]{0,40}[A-Za-z]|\x1b\(B|\0+/g;

function cleanLine(line: string): string {
  const text = line.replace(NOISE, '');
  let end = text.length;
  while (text.charCodeAt(end - 1) === 13) end--;
  return text.slice(text.charCodeAt(0) === 0xfeff ? 1 : 0, end);
}

/** The text of a record's bytes, without byte-order marks, colour codes, NULs or the CR of CRLF. */
export function recordText(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  // eslint-disable-next-line no-control-regex -- as above
  return /[\0\x1b\r\ufeff]/.test(text) ? text.split('\n').map(cleanLine).join('\n') : text;
}

export function isBlank(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 32) return false;
  return true;
}

/** Takes bytes in chunks that may end anywhere, and keeps no chunk. */
export interface Splitter {
  push(chunk: Uint8Array): void;
  finish(): void;
}

/** Given each piece of a source. `isCut`: it passed the limit, and this is only its start. */
export type PieceHandler = (
  text: string,
  line: number,
  offset: number,
  length: number,
  isCut: boolean,
) => void;

/** Hands on every line, blank ones too. */
export class LineSplitter implements Splitter {
  private readonly waiting = new ByteQueue();
  /** Of the first byte that has not been handed on. */
  private offset = 0;
  private line = 1;
  private isSkipping = false;

  constructor(private readonly onLine: PieceHandler) {}

  push(chunk: Uint8Array): void {
    const first = chunk.indexOf(NEWLINE);
    if (first < 0) return this.hold(chunk);
    this.hold(chunk.subarray(0, first));
    this.endHeldLine();
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    this.splitWholeLines(chunk.subarray(first + 1, end));
    this.hold(chunk.subarray(end));
  }

  finish(): void {
    if (this.waiting.length > 0) this.endHeldLine();
  }

  private hold(bytes: Uint8Array): void {
    if (this.isSkipping) {
      this.offset += bytes.length;
      return;
    }
    this.waiting.append(bytes);
    if (this.waiting.length <= LIMITS.recordBytes + 2 * PADDING_BYTES) return;
    // Padding can be longer than any line, and does not count against the limit.
    const rest = this.emitBeforePadding(this.waiting.bytes, this.offset);
    const dropped = Math.max(0, rest - PADDING_BYTES);
    this.waiting.dropFirst(dropped);
    this.offset += dropped;
    if (this.waiting.length <= LIMITS.recordBytes + 2 * PADDING_BYTES) return;
    this.emit(this.waiting.bytes, this.offset);
    this.offset += this.waiting.length;
    this.waiting.length = 0;
    this.isSkipping = true;
  }

  private endHeldLine(): void {
    if (!this.isSkipping) this.emitPadded(this.waiting.bytes, this.offset);
    this.offset += this.waiting.length + 1;
    this.waiting.length = 0;
    this.isSkipping = false;
    this.line++;
  }

  private splitWholeLines(bytes: Uint8Array): void {
    const text = decoder.decode(bytes);
    const isBytePerCharacter = text.length === bytes.length;
    const hasPadding = text.includes('\0');
    const hasNoise = text.includes('\x1b') || text.includes('\r\r') || text.includes('\ufeff');
    const { onLine, offset } = this;
    let { line } = this;
    for (let start = 0, byteStart = 0; start < text.length; line++) {
      const end = text.indexOf('\n', start);
      const byteEnd = isBytePerCharacter ? end : bytes.indexOf(NEWLINE, byteStart + end - start);
      if (hasPadding || hasNoise) {
        this.line = line;
        this.emitPadded(bytes.subarray(byteStart, byteEnd), offset + byteStart);
      } else {
        const returns = end > start && text.charCodeAt(end - 1) === 13 ? 1 : 0;
        onLine(
          text.slice(start, end - returns),
          line,
          offset + byteStart,
          byteEnd - byteStart - returns,
          false,
        );
      }
      start = end + 1;
      byteStart = byteEnd + 1;
    }
    this.line = line;
    this.offset += bytes.length;
  }

  private emitPadded(bytes: Uint8Array, offset: number): void {
    const rest = this.emitBeforePadding(bytes, offset);
    this.emit(bytes.subarray(rest), offset + rest);
  }

  /** Hands on what precedes each run of padding, and gives the place after the last run. */
  private emitBeforePadding(bytes: Uint8Array, offset: number): number {
    let start = 0;
    for (let run = bytes.indexOf(0); run >= 0;) {
      let end = run;
      while (end < bytes.length && bytes[end] === 0) end++;
      if (end - run >= PADDING_BYTES) {
        if (run > start) this.emit(bytes.subarray(start, run), offset + start);
        start = end;
      }
      run = bytes.indexOf(0, end);
    }
    return start;
  }

  private emit(bytes: Uint8Array, offset: number): void {
    const isCut = bytes.length > LIMITS.recordBytes;
    const length = isCut ? SHOWN_BYTES : bytes.length - (bytes[bytes.length - 1] === 13 ? 1 : 0);
    this.onLine(recordText(bytes.subarray(0, length)), this.line, offset, length, isCut);
  }
}

/** Fills in a record, or gives `'skip'` for a header or other text that is no record. */
export type RecordReader<Parts = unknown> = (record: LogRecord<Parts>) => 'skip' | void;

/** The records of the non-blank pieces that a splitter finds, a batch for each chunk. */
export async function* readPieces<Parts>(
  context: ReadContext,
  makeSplitter: (onPiece: PieceHandler) => Splitter,
  read: RecordReader<Parts>,
): AsyncGenerator<LogRecord<Parts>[]> {
  const { origin } = context;
  let batch: LogRecord<Parts>[] = [];
  let hasBadBytes = false;
  const splitter = makeSplitter((text, line, offset, length, isCut) => {
    if (!isCut && isBlank(text)) return;
    const record = new LogRecord<Parts>(origin, line, offset, length, text);
    if (isCut) {
      record.isParsed = false;
      const limit = describeBytes(LIMITS.recordBytes);
      context.warn(`Line ${line} is longer than the limit of ${limit} and was not read. Its start is shown.`);
    } else if (read(record) === 'skip') return;
    batch.push(record);
    if (hasBadBytes || !text.includes('\ufffd')) return;
    hasBadBytes = true;
    context.warn(
      `Line ${line} is the first with bytes that are not valid text, shown as \ufffd. If many are, set the source's encoding.`,
    );
  });
  for await (const chunk of readChunks(context.content)) {
    splitter.push(chunk);
    if (batch.length === 0) continue;
    yield batch;
    batch = [];
  }
  splitter.finish();
  if (batch.length > 0) yield batch;
}

/** A record for each non-blank line. */
export function readLines<Parts>(
  context: ReadContext,
  read: RecordReader<Parts>,
): AsyncGenerator<LogRecord<Parts>[]> {
  return readPieces(context, (onLine) => new LineSplitter(onLine), read);
}

/** The non-blank lines of some bytes, without a last one that may go on after them. */
export function linesOf(bytes: Uint8Array, isWhole: boolean): string[] {
  const lines: string[] = [];
  const splitter = new LineSplitter((text) => {
    if (!isBlank(text)) lines.push(text);
  });
  splitter.push(bytes);
  if (isWhole) splitter.finish();
  return lines;
}

const PROBES = 64;
const PROBE_BYTES = 16 * 1024;

/** Lines in the file's order: all of a small file, else runs from its start, its end and between. */
export async function probeLines(content: Blob): Promise<string[]> {
  if (content.size <= PROBES * PROBE_BYTES) return linesOf(await readBytes(content), true);
  const step = (content.size - PROBE_BYTES) / (PROBES - 1);
  const probes = Array.from({ length: PROBES }, async (_, index) => {
    const start = Math.round(index * step);
    const bytes = await readBytes(content, start, start + PROBE_BYTES);
    return linesOf(bytes, index === PROBES - 1).slice(index === 0 ? 0 : 1);
  });
  return (await Promise.all(probes)).flat();
}
