import { detach } from '../../formats/record.ts';

/**
 * A stretch of a replay's results, flat enough to cross between workers cheaply: one buffer that is
 * handed over, and one string. Objects would be cloned one by one, which costs more than making them.
 */
export interface Tape {
  numbers: Float64Array<ArrayBuffer>;
  /** Every text on the tape, end to end. Their lengths are among the numbers. */
  text: string;
  /** The words that this tape adds to those of earlier ones. */
  words: string[];
}

const ABSENT = -1;
const SPELLED_OUT = -2;
const MAX_WORDS = 4096;

export class TapeWriter {
  private numbers: Float64Array<ArrayBuffer> = new Float64Array(2 ** 12);
  private count = 0;
  private texts: string[] = [];
  private newWords: string[] = [];
  private readonly wordIndexes = new Map<string, number>();

  get length(): number {
    return this.count;
  }

  /** Absent and NaN are the same. */
  number(value: number | undefined): void {
    if (this.count === this.numbers.length) {
      const larger = new Float64Array(this.count * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[this.count++] = value ?? NaN;
  }

  text(value: string | undefined): void {
    this.number(value === undefined ? ABSENT : value.length);
    if (value !== undefined) this.texts.push(value);
  }

  /** For text that takes few values, which is sent once. */
  word(value: string | undefined): void {
    let index = value === undefined ? ABSENT : this.wordIndexes.get(value);
    if (index === undefined && this.wordIndexes.size < MAX_WORDS) {
      const kept = detach(value!);
      this.wordIndexes.set(kept, (index = this.wordIndexes.size));
      this.newWords.push(kept);
    }
    this.number(index ?? SPELLED_OUT);
    if (index === undefined) this.text(value);
  }

  json(value: unknown): void {
    this.text(value === undefined ? undefined : JSON.stringify(value));
  }

  /** Gives what was written, and goes on in `spare` when there is one. */
  cut(spare: ArrayBuffer | undefined): Tape {
    const tape = {
      numbers: this.numbers.subarray(0, this.count),
      text: this.texts.join(''),
      words: this.newWords,
    };
    this.numbers = new Float64Array(spare ?? new ArrayBuffer(this.numbers.byteLength));
    this.count = 0;
    this.texts = [];
    this.newWords = [];
    return tape;
  }
}

/** The texts that it gives are slices of the tape's: copy one to keep it. */
export class TapeReader {
  private numbers = new Float64Array(0);
  private at = 0;
  private allText = '';
  private textAt = 0;
  private readonly words: string[] = [];

  load({ numbers, text, words }: Tape): void {
    this.numbers = numbers;
    this.allText = text;
    this.at = this.textAt = 0;
    this.words.push(...words);
  }

  get isAtEnd(): boolean {
    return this.at >= this.numbers.length;
  }

  number(): number {
    return this.numbers[this.at++]!;
  }

  /** For a number of at most 31 bits. It stays unboxed. */
  integer(): number {
    return this.numbers[this.at++]! | 0;
  }

  optionalNumber(): number | undefined {
    const value = this.number();
    return Number.isNaN(value) ? undefined : value;
  }

  text(): string | undefined {
    const length = this.integer();
    return length === ABSENT ? undefined : this.allText.slice(this.textAt, (this.textAt += length));
  }

  word(): string | undefined {
    const index = this.integer();
    return index >= 0 ? this.words[index] : index === ABSENT ? undefined : this.text();
  }

  json<T>(): T | undefined {
    const text = this.text();
    return text === undefined ? undefined : (JSON.parse(text) as T);
  }
}
