export type Progress = (done: number, total: number) => void;

const PART_CHARACTERS = 4 * 2 ** 20;

/** Text on its way into a Blob. Full parts go to the browser, which may keep them on disk. */
export class TextParts {
  private readonly parts: Blob[] = [];
  private pending = '';

  write(text: string): void {
    this.pending += text;
    if (this.pending.length < PART_CHARACTERS) return;
    this.parts.push(new Blob([this.pending]));
    this.pending = '';
  }

  finish(type: string): Blob {
    return new Blob([...this.parts, this.pending], { type });
  }
}

export function jsonLines<Row>(rows: Iterable<Row>, toDocument: (row: Row) => unknown): Blob {
  const text = new TextParts();
  for (const row of rows) text.write(`${JSON.stringify(toDocument(row))}\n`);
  return text.finish('application/x-ndjson');
}

/** For formats that demand a time. Whatever carries it also says that its log gave none. */
export const NO_TIME = '1970-01-01T00:00:00.000Z';
