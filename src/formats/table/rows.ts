import { LIMITS } from '../../input/limits.ts';
import { isBlank, LineSplitter, type PieceHandler, type Splitter } from '../lines.ts';

/** The cells of one row, read a line at a time, since a quoted cell can hold line breaks. */
class RowParser {
  readonly cells: string[] = [];
  /** The quoted cell that the last line left open. */
  openCell: string | undefined;
  /** A closing quote was followed by more text. */
  isMalformed = false;

  constructor(private readonly delimiter: string) {}

  add(line: string): void {
    for (let at = 0; ;) {
      let cell = '';
      let opening = at;
      if (this.openCell === undefined) while (line[opening] === ' ') opening++;
      const isQuoted = this.openCell !== undefined || line[opening] === '"';
      if (isQuoted) {
        const start = this.openCell === undefined ? opening + 1 : 0;
        let quote = line.indexOf('"', start);
        while (quote >= 0 && line[quote + 1] === '"') quote = line.indexOf('"', quote + 2);
        cell = line.slice(start, quote < 0 ? undefined : quote).replaceAll('""', '"');
        if (this.openCell !== undefined) cell = `${this.openCell}\n${cell}`;
        this.openCell = quote < 0 ? cell : undefined;
        if (quote < 0) return;
        at = quote + 1;
      }
      const end = line.indexOf(this.delimiter, at);
      const bare = line.slice(at, end < 0 ? undefined : end).trim();
      if (isQuoted && bare !== '') this.isMalformed = true;
      this.cells.push((cell + bare).trim());
      if (end < 0) return;
      at = end + 1;
    }
  }
}

/** The cells of a row's text, or nothing when a quote is left open. Cells are trimmed. */
export function splitCells(text: string, delimiter: string): string[] | undefined {
  if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
  const row = new RowParser(delimiter);
  row.add(text);
  return row.openCell === undefined ? row.cells : undefined;
}

type Line = Parameters<PieceHandler>;

/**
 * Joins lines into rows. When a quote turns out never to close properly, only the line that opened
 * it is given up, and the lines after it are read again as rows of their own.
 */
export class RowSplitter implements Splitter {
  private readonly lines = new LineSplitter((...line) => this.take(line));
  private held: Line[] = [];
  private row: RowParser | undefined;

  constructor(
    private readonly onRow: PieceHandler,
    private readonly delimiter: string,
    /** The most cells that a row of several lines may have. */
    private readonly width: number,
  ) {}

  push(chunk: Uint8Array): void {
    this.lines.push(chunk);
  }

  finish(): void {
    this.lines.finish();
    while (this.row) for (const line of this.giveUp()) this.take(line);
  }

  private take(next: Line): void {
    const stack = [next];
    for (let line = stack.pop(); line; line = stack.pop()) {
      if (!this.add(line)) stack.push(...this.giveUp().reverse());
    }
  }

  /** False when the row in hand cannot be a real one. */
  private add(line: Line): boolean {
    const [text, , offset, length, isCut] = line;
    if (!this.row && (isCut || !text.includes('"'))) {
      if (isCut || !isBlank(text)) this.onRow(...line);
      return true;
    }
    const row = (this.row ??= new RowParser(this.delimiter));
    row.add(text);
    this.held.push(line);
    const [, firstNumber, firstOffset] = this.held[0]!;
    const bytes = offset + length - firstOffset;
    const isTooLarge = isCut || bytes > LIMITS.recordBytes || this.held.length > LIMITS.rowLines;
    if (this.held.length > 1 && (isTooLarge || row.isMalformed || row.cells.length > this.width))
      return false;
    if (row.openCell !== undefined) return true;
    this.onRow(this.held.map(([part]) => part).join('\n'), firstNumber, firstOffset, bytes, false);
    this.held = [];
    this.row = undefined;
    return true;
  }

  private giveUp(): Line[] {
    const [first, ...rest] = this.held;
    this.held = [];
    this.row = undefined;
    if (first) this.onRow(...first);
    return rest;
  }
}
