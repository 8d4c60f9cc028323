/**
 * CSV has no types. As in a spreadsheet, a leading apostrophe marks a cell as text: it is written
 * before whatever would otherwise be read as a formula, a number, a list or a missing value.
 */
import Papa from 'papaparse';
import type { Attributes } from '../../entities/log-event.ts';
import type { FieldValue } from '../../formats/record.ts';
import { findTable } from '../../formats/table/table.ts';

const MARK = "'";
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;
/** An exponent needs its sign, or the hash 12e345 would be a number. */
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]\d+)?$/;
const SAMPLE_CHARACTERS = 32_000;

/** The number, boolean, list or dictionary that a cell spells, if any. */
function literalOf(cell: string): FieldValue | undefined {
  if (NUMBER.test(cell)) {
    const number = Number(cell);
    const losesDigits = /^-?\d+$/.test(cell) && String(number) !== cell;
    return Number.isFinite(number) && !losesDigits ? number : undefined;
  }
  if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === 'true';
  if (!/^(\[.*\]|\{.*\})$/s.test(cell)) return undefined;
  try {
    return JSON.parse(cell) as FieldValue;
  } catch {
    return undefined;
  }
}

function needsMark(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  return bare === '' || FORMULA.test(bare) || literalOf(bare) !== undefined;
}

const marked = (text: string): string => (needsMark(text) ? MARK + text : text);
const unmarked = (cell: string): string =>
  cell.startsWith(MARK) && needsMark(cell.slice(1)) ? cell.slice(1) : cell;

export function writeCsv(columns: string[], rows: FieldValue[][]): string {
  const isTyped = columns.map((_, index) => rows.some((row) => typeof (row[index] ?? '') !== 'string'));
  const cellOf = (value: FieldValue, index: number): string => {
    if (typeof value !== 'string') return value === null ? '' : JSON.stringify(value);
    return isTyped[index] ? MARK + value : marked(value);
  };
  // Quoting semicolons and tabs keeps a cell whole in a spreadsheet that splits at those.
  const text = Papa.unparse([columns.map(marked), ...rows.map((row) => row.map(cellOf))], {
    quotes: (cell: string) => /[;\t]/.test(cell),
  });
  // Without a byte order mark, Excel reads UTF-8 in the machine's code page.
  return `${/[^\t-~]/.test(text) ? '\uFEFF' : ''}${text}\r\n`;
}

/** A column holds values other than text only when every unmarked cell spells one. */
function columnValues(cells: string[]): FieldValue[] {
  const bare = cells.filter((cell) => cell !== '' && !cell.startsWith(MARK));
  const isTyped = bare.length > 0 && bare.every((cell) => literalOf(cell.trim()) !== undefined);
  return cells.map((cell) => {
    if (cell === '') return null;
    if (!isTyped) return unmarked(cell);
    return cell.startsWith(MARK) ? cell.slice(1) : (literalOf(cell.trim()) ?? null);
  });
}

/** Papa Parse takes one kind of line end for a whole file. Those inside a quoted cell are data. */
const withPlainLineEnds = (text: string): string =>
  text.replace(/((?<=^|[,;|\t\r\n])"[^"]*(?:""[^"]*)*")|\r\n?/g, (_, quoted?: string) => quoted ?? '\n');

const split = (text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> =>
  Papa.parse<string[]>(text, { delimiter, newline: '\n', preview, skipEmptyLines: true });

/** The delimiter, and the text from the header on. Spreadsheets put titles or a `sep=` line above it. */
function layoutOf(text: string): {
  delimiter: string;
  body: string;
  skippedLines: number;
  hasHeader: boolean;
} {
  const head = text.slice(0, SAMPLE_CHARACTERS);
  const isSaved = split(head, ',', 1).data[0]?.includes('type');
  const sample = { name: '', bytes: new TextEncoder().encode(head), text: head, lines: head.split('\n') };
  const table = isSaved ? undefined : findTable(sample);
  const skippedLines = Math.max(0, (table?.headerLine ?? 0) - 1);
  let start = 0;
  for (let line = 0; line < skippedLines; line++) start = text.indexOf('\n', start) + 1;
  // A lone column has a header unless its first cell is plainly a value, such as an address or a hash.
  const isNameLike = (cell: string): boolean => /^[\p{L}_][\p{L}\d_ -]{0,30}$|_ref\.|^hashes\./u.test(cell);
  const hasHeader =
    isSaved || (table ? table.header.length > 0 : (split(head, ',', 1).data[0]?.some(isNameLike) ?? true));
  return { delimiter: table?.delimiter ?? ',', body: text.slice(start), skippedLines, hasHeader };
}

export function readCsv(text: string): (Attributes | string)[] {
  const { delimiter, body, skippedLines, hasHeader } = layoutOf(withPlainLineEnds(text));
  const { data: table, errors } = split(body, delimiter);
  const [error] = errors;
  if (error) {
    const line = skippedLines + body.slice(0, error.index).split('\n').length;
    throw new Error(`on line ${line}, a quoted cell does not end properly`);
  }
  if (!hasHeader) {
    if (table.every((cells) => cells.length === 1)) return table.flat().flatMap((cell) => cell.trim() || []);
    throw new Error('its first row must name the columns');
  }

  const [header = [], ...rows] = table;
  const names = header.map((name, index) => unmarked(name.trim()) || `column${index + 1}`);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new Error(`two columns are named "${repeated}"`);
  const overlong = rows.findIndex((cells) => cells.slice(names.length).some((cell) => cell !== ''));
  if (overlong >= 0)
    throw new Error(`row ${overlong + 1} has more cells than the ${names.length} that the header names`);
  const filled = rows.filter((cells) => cells.some((cell) => cell !== ''));
  const columns = names.map((_, index) => columnValues(filled.map((cells) => cells[index] ?? '')));
  return filled.map((_, row) =>
    Object.fromEntries(names.map((name, index) => [name, columns[index]?.[row] ?? null])),
  );
}
