/** One element of a bundle's `objects` list. */
export interface BundleElement {
  offset: number;
  length: number;
  text: string;
  /** Why it must not be parsed. */
  fault?: string;
}

const MAX_DEPTH = 64;
const ELEMENT_DEPTH = 2;
const [QUOTE, BACKSLASH, COMMA, SPACE] = [0x22, 0x5c, 0x2c, 0x20];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/**
 * Cuts the elements out of a bundle without parsing them, so that each has a byte position and a
 * malformed one does not take the others with it. A chunk may end anywhere.
 */
export class BundleScanner {
  hasList = false;
  private readonly decoder = new TextDecoder();
  private position = 0;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;
  private isInList = false;
  /** The latest string among the bundle's own keys and values. */
  private key = '';
  private start = -1;
  private end = 0;
  private text = '';
  private isTooDeep = false;

  get isComplete(): boolean {
    return this.depth === 0 && !this.isInString;
  }

  push(chunk: Uint8Array): BundleElement[] {
    const elements: BundleElement[] = [];
    const readTo = (index: number, stream: boolean): void => {
      this.text += this.decoder.decode(chunk.subarray(Math.max(0, this.start - this.position), index), {
        stream,
      });
    };
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index] ?? 0;
      if (this.isInString) this.readStringByte(byte);
      else if (byte <= SPACE) continue;
      else if (this.isInList && this.depth === ELEMENT_DEPTH && (byte === COMMA || byte === CLOSE_LIST)) {
        if (this.start >= 0) {
          readTo(index, false);
          elements.push(this.take());
        }
        if (byte === CLOSE_LIST) [this.isInList, this.depth] = [false, 1];
        continue;
      } else {
        if (this.isInList && this.start < 0) this.start = this.position + index;
        this.readStructureByte(byte);
      }
      this.end = this.position + index + 1;
    }
    if (this.start >= 0) readTo(chunk.length, true);
    this.position += chunk.length;
    return elements;
  }

  /** The element in which a truncated file ends. */
  finish(): BundleElement[] {
    this.text += this.decoder.decode();
    return this.start < 0 ? [] : [this.take()];
  }

  private readStringByte(byte: number): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (byte === BACKSLASH) this.isEscaped = true;
    else if (byte === QUOTE) this.isInString = false;
    else if (this.depth === 1 && this.key.length <= 'objects'.length) this.key += String.fromCharCode(byte);
  }

  private readStructureByte(byte: number): void {
    if (byte === QUOTE) {
      this.isInString = true;
      this.key = '';
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (byte === OPEN_LIST && this.depth === 1 && this.key === 'objects')
        this.isInList = this.hasList = true;
      if (++this.depth > MAX_DEPTH && this.isInList) this.isTooDeep = true;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      this.depth = Math.max(this.isInList ? ELEMENT_DEPTH : 0, this.depth - 1);
    }
  }

  private take(): BundleElement {
    const element: BundleElement = {
      offset: this.start,
      length: this.end - this.start,
      text: this.text.trimEnd(),
    };
    if (this.isTooDeep) element.fault = `it is nested more than ${MAX_DEPTH} deep`;
    [this.start, this.text, this.isTooDeep] = [-1, '', false];
    return element;
  }
}
