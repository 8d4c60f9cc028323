import type { Column, FetchPage, PageRequest } from './columns.ts';

const EXPORT_PAGE_ROWS = 10_000;
const FORMULA = /^(?:[\t\r]|\s*[=+\-@])/;
const NUMBER_OR_DASH = /^(?:[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?|-)$/i;

/** One line of CSV or TSV. A cell that a spreadsheet would run as a formula gets an apostrophe. */
export function delimitedLine(cells: readonly string[], separator: ',' | '\t'): string {
  const quoted = cells.map((cell) => {
    const text = FORMULA.test(cell) && !NUMBER_OR_DASH.test(cell) ? `'${cell}` : cell;
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${quoted.join(separator)}\r\n`;
}

/** The header, then the requested rows a page at a time, each with the number of rows done so far. */
export async function* delimitedPages<Row>(
  fetchPage: FetchPage<Row>,
  columns: readonly Column<Row>[],
  request: PageRequest,
  separator: ',' | '\t',
): AsyncGenerator<{ text: string; done: number }> {
  const line = (cellOf: (column: Column<Row>) => string): string =>
    delimitedLine(columns.map(cellOf), separator);
  yield { text: line(({ label }) => label), done: 0 };
  for (let done = 0; done < request.limit;) {
    const limit = Math.min(EXPORT_PAGE_ROWS, request.limit - done);
    const { rows } = await fetchPage({ ...request, offset: request.offset + done, limit, isExport: true });
    if (rows.length === 0) throw new Error('The rows changed while they were being read. Try again.');
    done += rows.length;
    yield { text: rows.map((row) => line(({ text }) => text(row))).join(''), done };
  }
}
