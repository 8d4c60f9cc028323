import { ByteQueue } from '../../input/chunks.ts';
import { LIMITS } from '../../input/limits.ts';
import { recordText, SHOWN_BYTES, type PieceHandler, type Splitter } from '../lines.ts';

const [NEWLINE, LESS_THAN, SLASH, BANG, CAPITAL_E] = [10, 60, 47, 33, 69];
/** Enough to see an `Event` start tag and the `System` after it. */
const LOOKAHEAD_BYTES = 512;
/** What may stand between events: a root, comments, and the dashes and pluses of a pasted tree view. */
const FILLER = /<[?!][^]*?(?:\?>|-->|$)|<\/?[\w:]+(?:\s[^<>]*)?>|[\s+-]+/g;
const decoder = new TextDecoder();

function startsWith(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++)
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  return true;
}

/**
 * Finds each `Event` element without parsing the document, so that it needs no root and damage
 * costs one event. Stray text between events is handed on too, to be counted as unparsed.
 */
export class EventXmlSplitter implements Splitter {
  /** From the start of the piece in hand. */
  private readonly waiting = new ByteQueue();
  private offset = 0;
  private line = 1;
  private lastNumber = 0;
  private start = 0;
  private scanned = 0;
  private depth = 0;
  /** Inside a comment or CDATA section: the text that ends it. */
  private awaited: string | undefined;
  /** Before the first event, and after the shown part of a piece that is too long. */
  private isDiscarding = true;

  constructor(private readonly onPiece: PieceHandler) {}

  push(chunk: Uint8Array): void {
    this.waiting.append(chunk);
    this.scan(this.waiting.length - LOOKAHEAD_BYTES);
    if (this.scanned - this.start > LIMITS.recordBytes) {
      this.endPiece(this.scanned);
      this.isDiscarding = true;
    }
    this.waiting.dropFirst(this.start);
    this.offset += this.start;
    this.scanned -= this.start;
    this.start = 0;
  }

  finish(): void {
    this.scan(this.waiting.length);
    this.endPiece(this.waiting.length);
  }

  private scan(limit: number): void {
    const { bytes } = this.waiting;
    let at = this.scanned;
    for (; at < limit; at++) {
      if (this.awaited) {
        if (startsWith(bytes, at, this.awaited)) this.awaited = undefined;
      } else if (bytes[at] === LESS_THAN) {
        at = this.takeTag(bytes, at);
      }
    }
    this.scanned = at;
  }

  /** Gives the place of the last byte that it used. */
  private takeTag(bytes: Uint8Array, at: number): number {
    const next = bytes[at + 1];
    if (next === BANG) {
      if (startsWith(bytes, at, '<!--')) this.awaited = '-->';
      if (startsWith(bytes, at, '<![CDATA[')) this.awaited = ']]>';
    } else if (next === CAPITAL_E && startsWith(bytes, at, '<Event') && bytes[at + 6]! < 63) {
      const tag = /^<Event(?:\s[^<>]*?)?(\/?)>[\s+-]*(<System)?|^<Event\s/.exec(
        decoder.decode(bytes.subarray(at, at + LOOKAHEAD_BYTES)),
      );
      if (!tag || tag[1]) return at;
      // One with a `System` inside another shows that the other was cut off. Any other is data.
      if (this.depth === 0 || tag[2]) {
        this.endPiece(at);
        this.isDiscarding = false;
        this.depth = 0;
      }
      this.depth++;
    } else if (next === SLASH && startsWith(bytes, at, '</Event>') && this.depth <= 1) {
      this.isDiscarding &&= this.lastNumber > 0;
      this.endPiece(at + 8);
      this.isDiscarding = false;
      this.depth = 0;
      return at + 7;
    } else if (next === SLASH && startsWith(bytes, at, '</Event>')) {
      this.depth--;
    }
    return at;
  }

  private endPiece(end: number): void {
    const bytes = this.waiting.bytes.subarray(this.start, end);
    const isCut = bytes.length > LIMITS.recordBytes;
    const length = isCut ? SHOWN_BYTES : bytes.length;
    const text = this.isDiscarding ? '' : recordText(bytes.subarray(0, length));
    if ((this.depth > 0 ? text : text.replace(FILLER, '')) !== '') {
      // Events that share a line are numbered onwards.
      this.lastNumber = Math.max(this.line, this.lastNumber + 1);
      this.onPiece(text, this.lastNumber, this.offset + this.start, length, isCut);
    }
    for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) this.line++;
    this.start = end;
  }
}
