import { ByteQueue } from '../../input/chunks.ts';
import { LIMITS } from '../../input/limits.ts';
import { type PieceHandler, recordText, SHOWN_BYTES, type Splitter } from '../lines.ts';

const [NEWLINE, ESCAPE, QUOTE, COMMA, COLON, BACKSLASH] = [10, 27, 34, 44, 58, 92];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];
/** A wrapper's array is at most this deep, as in `{"hits": {"hits": […]}}`. */
const WRAPPER_DEPTH = 2;

/**
 * Finds the records of a JSON document of any size without parsing them: objects one after
 * another, the items of arrays, or the items of the array under `arrayKey`. What is not an object
 * is handed on too, to be counted as unparsed. Records that share a line are numbered onwards.
 * A streaming parser would be slower than `JSON.parse` on each piece, and stop at the first damage.
 */
export class JsonSplitter implements Splitter {
  /** The bytes of the piece in hand that came in earlier chunks. */
  private readonly waiting = new ByteQueue();
  private readonly key: Uint8Array | undefined;
  private chunkOffset = 0;
  private line = 1;
  private lineOffset = 0;
  private isLineBlank = true;
  private lastNumber = 0;
  /** `wrapper`: the rest of an object whose array has been read. */
  private state: 'between' | 'object' | 'other' | 'wrapper' = 'between';
  private start = 0;
  private startLine = 0;
  /** Where the piece began in its line, or -1 when something came before it. */
  private indent = -1;
  private hasDeeperLines = false;
  /** The offset after the last byte that is not white space, and that byte. */
  private end = 0;
  private previous = 0;
  private depth = 0;
  private wrapperDepth = 0;
  private isInString = false;
  private isEscaped = false;
  private isInColourCode = false;
  /** How much of the latest string matches the key; -1 once it differs. */
  private keyMatched = -1;

  constructor(
    private readonly onPiece: PieceHandler,
    arrayKey?: string,
  ) {
    this.key = arrayKey === undefined ? undefined : new TextEncoder().encode(arrayKey);
  }

  push(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at++) {
      if (this.isInString) at = this.skipString(chunk, at);
      if (at === chunk.length) break;
      const byte = chunk[at]!;
      const offset = this.chunkOffset + at;
      if (byte === NEWLINE) {
        // No string holds a raw newline, so a lost quote costs no more than its record.
        this.isInString = this.isEscaped = this.isInColourCode = false;
        if (this.state === 'other') this.emit(chunk);
        this.line++;
        this.lineOffset = offset + 1;
        this.isLineBlank = true;
      } else if (byte === ESCAPE || this.isInColourCode) {
        this.isInColourCode = byte === ESCAPE || byte === OPEN_ARRAY || byte < 64;
      } else if (byte > 32 && !(offset < 3 && byte >= 0xbb)) {
        if (this.isInString) this.isInString = false;
        else this.take(chunk, byte, offset);
        this.previous = byte;
        this.end = offset + 1;
        this.isLineBlank = false;
      }
    }
    if (this.state === 'object' || this.state === 'other') {
      const isPastLimit = this.waiting.length > LIMITS.recordBytes;
      if (!isPastLimit) this.waiting.append(chunk.subarray(Math.max(0, this.start - this.chunkOffset)));
    }
    this.chunkOffset += chunk.length;
  }

  finish(): void {
    if (this.state === 'object' || this.state === 'other') this.emit(new Uint8Array());
  }

  /** The place of the string's closing quote, or of the newline or chunk end that comes first. */
  private skipString(chunk: Uint8Array, from: number): number {
    let { isEscaped, keyMatched } = this;
    let at = from;
    for (; at < chunk.length; at++) {
      const byte = chunk[at]!;
      if (byte === NEWLINE || (byte === QUOTE && !isEscaped)) break;
      isEscaped = byte === BACKSLASH && !isEscaped;
      if (keyMatched >= 0) keyMatched = this.key?.[keyMatched] === byte ? keyMatched + 1 : -1;
    }
    if (at > from) this.end = this.chunkOffset + at;
    this.isEscaped = isEscaped;
    this.keyMatched = keyMatched;
    return at;
  }

  private take(chunk: Uint8Array, byte: number, offset: number): void {
    if (this.state === 'object' && this.isLineBlank && this.startsNextRecord(byte, offset)) this.emit(chunk);
    if (this.state === 'other' && (byte === OPEN_OBJECT || byte === CLOSE_ARRAY)) this.emit(chunk);
    if (this.state === 'between' && !this.begin(byte, offset)) return;
    if (byte === QUOTE) {
      this.isInString = true;
      this.keyMatched = this.key ? 0 : -1;
    } else if (this.state === 'other') {
      return;
    } else if (byte === OPEN_ARRAY && this.opensWrappedArray()) {
      this.wrapperDepth = this.depth;
      this.waiting.length = 0;
      this.state = 'between';
    } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      this.depth++;
    } else if ((byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) && --this.depth === 0) {
      this.end = offset + 1;
      if (this.state === 'object') this.emit(chunk);
      this.state = 'between';
    }
  }

  /** A brace that lines up with the record's own shows that the record was cut off. */
  private startsNextRecord(byte: number, offset: number): boolean {
    const indent = offset - this.lineOffset;
    if (indent > this.indent) this.hasDeeperLines = true;
    if (byte !== OPEN_OBJECT || indent !== this.indent || this.previous === COLON) return false;
    return this.hasDeeperLines || (this.previous !== COMMA && this.previous !== OPEN_ARRAY);
  }

  private opensWrappedArray(): boolean {
    const isAfterKey = this.previous === COLON && this.keyMatched === this.key?.length;
    return isAfterKey && this.wrapperDepth === 0 && this.depth <= WRAPPER_DEPTH;
  }

  /** Whether the byte starts a piece, and is not the punctuation between two. */
  private begin(byte: number, offset: number): boolean {
    if (byte === CLOSE_ARRAY && this.wrapperDepth > 0) {
      this.state = 'wrapper';
      this.depth = this.wrapperDepth;
      this.wrapperDepth = 0;
    }
    if (byte === COMMA || byte === OPEN_ARRAY || byte === CLOSE_ARRAY) return false;
    this.state = byte === OPEN_OBJECT ? 'object' : 'other';
    this.start = offset;
    this.startLine = this.line;
    this.indent = this.isLineBlank ? offset - this.lineOffset : -1;
    this.hasDeeperLines = false;
    this.depth = 0;
    return true;
  }

  private emit(chunk: Uint8Array): void {
    const from = Math.max(0, this.start - this.chunkOffset);
    let bytes = chunk.subarray(from, Math.max(0, this.end - this.chunkOffset));
    if (this.waiting.length > 0) {
      this.waiting.append(bytes);
      bytes = this.waiting.bytes;
    }
    const isCut = this.end - this.start > LIMITS.recordBytes;
    const length = isCut ? SHOWN_BYTES : this.end - this.start;
    this.lastNumber = Math.max(this.startLine, this.lastNumber + 1);
    this.onPiece(recordText(bytes.subarray(0, length)), this.lastNumber, this.start, length, isCut);
    this.waiting.length = 0;
    this.state = 'between';
  }
}
