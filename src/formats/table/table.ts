import { readPieces, SAMPLE_BYTES } from '../lines.ts';
import type { Fields, LogRecord, ReadContext, Sample } from '../record.ts';
import { setField, typedValue } from '../scan.ts';
import { epochTime, wholeStamp } from '../time/stamp.ts';
import { RowSplitter, splitCells } from './rows.ts';

export interface Table {
  delimiter: string;
  /** One distinct name for each cell of a row. A column with no name is `column<N>`. */
  columns: string[];
  /** The header's cells as written; empty when the table has none. */
  header: string[];
  /** The header's line, else 0. Whatever is above it is a title. */
  headerLine: number;
  /** The first rows below the header. */
  rows: string[][];
  /** The share of those rows that have the usual number of cells. */
  regularity: number;
}

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLED_ROWS = 200;
const TITLE_ROWS = 20;
const WIDEST_ROW = 2000;

function isData(cell: string): boolean {
  return /^[-+]?[\d.,:]+$/.test(cell) || wholeStamp(cell) !== undefined || epochTime(cell) > 0;
}

function isEmptyRow(cells: string[]): boolean {
  return cells.every((cell) => cell === '');
}

function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

function columnNames(header: string[], width: number): string[] {
  const names = new Set<string>();
  for (let index = 0; index < Math.max(width, header.length); index++) {
    const base = header[index]?.replace(/^#\s*(?=\w)/, '').trim() || `column${index + 1}`;
    let name = base;
    for (let copy = 2; names.has(name); copy++) name = `${base}_${copy}`;
    names.add(name);
  }
  return [...names];
}

function tableWith(sample: Sample, delimiter: string): Table | undefined {
  const found: { line: number; cells: string[] }[] = [];
  const splitter = new RowSplitter(
    (text, line) => {
      const cells = found.length < SAMPLED_ROWS ? (splitCells(text, delimiter) ?? [text]) : [];
      if (!isEmptyRow(cells)) found.push({ line, cells });
    },
    delimiter,
    WIDEST_ROW,
  );
  splitter.push(sample.bytes);
  if (sample.bytes.length < SAMPLE_BYTES) splitter.finish();
  const firstData = found.findIndex(({ cells }) => cells.length > 1 && cells.some(isData));
  const width = commonest(found.slice(Math.max(0, firstData)).map(({ cells }) => cells.length));
  if (width < 2 || width > WIDEST_ROW) return undefined;

  // Spreadsheets pad a title to the table's width, so the header is the fullest row of names.
  let headerIndex = -1;
  let mostNames = Math.max(1, width / 2 - 1);
  for (const [index, { cells }] of found.slice(0, TITLE_ROWS).entries()) {
    const names = cells.filter((cell) => cell !== '');
    const dataCells = names.filter(isData).length;
    if (dataCells > 0 && names.length > Math.min(2, width - 1) && Math.abs(cells.length - width) <= 1) break;
    if (dataCells > 0 || names.length <= mostNames || cells.length > WIDEST_ROW) continue;
    if (names.some((name) => name.length > 100)) continue;
    headerIndex = index;
    mostNames = names.length;
  }
  const { cells: header = [], line: headerLine = 0 } = found[headerIndex] ?? {};
  const rows = found.slice(headerIndex + 1).map(({ cells }) => cells);
  const regular = rows.filter((cells) => cells.length === width || cells.length === header.length);
  const regularity = rows.length === 0 ? 0 : regular.length / rows.length;
  return { delimiter, columns: columnNames(header, width), header, headerLine, rows, regularity };
}

const tables = new WeakMap<Sample, Table | undefined>();

/** The delimited table that the sample most looks like, if any. */
export function findTable(sample: Sample): Table | undefined {
  if (tables.has(sample)) return tables.get(sample);
  const merit = (table: Table): number =>
    table.regularity * (table.header.length > 0 ? 2 : 1) + Math.min(table.columns.length, 20) / 100;
  const candidates = DELIMITERS.filter((delimiter) => sample.text.includes(delimiter))
    .flatMap((delimiter) => tableWith(sample, delimiter) ?? [])
    .sort((a, b) => merit(b) - merit(a));
  tables.set(sample, candidates[0]);
  return candidates[0];
}

/** Thousands marks count only where the rest of the number shows that they are no decimal marks. */
const GROUPED_NUMBER =
  /^-?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:\.\d{3})+,\d+|(?:[\u00a0\u202f']\d{3})+(?:[.,]\d+)?)$/;

function cellValue(cell: string, delimiter: string): string | number {
  if (cell.length > 16 || cell.charCodeAt(0) > 57) return cell;
  if (GROUPED_NUMBER.test(cell))
    return Number(cell.replace(/[.,](?=\d{3}[.,])|[^\d.,-]/g, '').replace(',', '.'));
  if (/^-?\d(?:[.,]\d+)?E[+-]\d\d$/.test(cell)) return Number(cell.replace(',', '.'));
  // In a comma-separated table, 1,234 is as likely to be a thousand and more.
  const isDecimal = /^-?(?:0|[1-9]\d*),\d+$/.test(cell) && (delimiter !== ',' || !/,\d{3}$/.test(cell));
  return isDecimal ? Number(cell.replace(',', '.')) : typedValue(cell);
}

/** A row as fields. Empty cells are left out, and numbers are numbers, with a decimal comma too. */
export function rowFields({ columns, delimiter }: Table, cells: string[]): Fields {
  const fields: Fields = {};
  for (const [index, cell] of cells.entries()) {
    if (cell !== '') setField(fields, columns[index] ?? `column${index + 1}`, cellValue(cell, delimiter));
  }
  return fields;
}

/**
 * A record for each row, with `fields` set by `rowFields`. The title, the header, its repeats and
 * empty rows are no records. A row with an open quote is unparsed, and `read` is not given it.
 */
export function readTable<Parts>(
  context: ReadContext,
  table: Table,
  read: (record: LogRecord<Parts>, cells: string[]) => 'skip' | void,
): AsyncGenerator<LogRecord<Parts>[]> {
  const { delimiter, header, headerLine, columns } = table;
  return readPieces<Parts>(
    context,
    (onRow) => new RowSplitter(onRow, delimiter, columns.length + 1),
    (record) => {
      if (record.line <= headerLine) return 'skip';
      const cells = splitCells(record.text, delimiter);
      if (!cells) {
        record.isParsed = false;
        record.fields = { message: record.text };
        return undefined;
      }
      const isHeader = cells.length === header.length && cells.every((cell, index) => cell === header[index]);
      if (isHeader || isEmptyRow(cells)) return 'skip';
      record.fields = rowFields(table, cells);
      return read(record, cells);
    },
  );
}
