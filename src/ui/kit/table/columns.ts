export interface Column<Row> {
  key: string;
  label: string;
  /** The cell as text: what is drawn by default, copied and downloaded. */
  text: (row: Row) => string;
  /** What a table of `rows` sorts by, when not the text. */
  sortValue?: (row: Row) => number | string | null;
  /** In pixels. By default it fits the first rows. */
  width?: number;
  /** Takes the room that is left. */
  grows?: boolean;
  isNumber?: boolean;
  isMono?: boolean;
}

export interface Sort {
  column: string;
  descending: boolean;
}

export interface PageRequest {
  offset: number;
  limit: number;
  sort?: Sort;
  filter?: string;
  /** Set for a copy or a download, where a source that shortens long cells must not. */
  isExport?: boolean;
}

export interface Page<Row> {
  rows: Row[];
  total: number;
}

export type FetchPage<Row> = (request: PageRequest) => Promise<Page<Row>>;

const collator = new Intl.Collator('en', { numeric: true });

/** A page of rows that are all in memory. */
export function pageOfRows<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  { offset, limit, sort, filter = '' }: PageRequest,
): Page<Row> {
  const needle = filter.toLowerCase();
  const kept = rows.filter(
    (row) => !needle || columns.some(({ text }) => text(row).toLowerCase().includes(needle)),
  );
  const column = columns.find(({ key }) => key === sort?.column);
  if (column) {
    const valueOf = column.sortValue ?? column.text;
    const direction = sort?.descending ? -1 : 1;
    kept.sort((first, second) => {
      const [a, b] = [valueOf(first), valueOf(second)];
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      const areNumbers = typeof a === 'number' && typeof b === 'number';
      return direction * (areNumbers ? a - b : collator.compare(String(a), String(b)));
    });
  }
  return { rows: kept.slice(offset, offset + limit), total: kept.length };
}

const CHARACTER_WIDTH = 7.3;
const CELL_PADDING = 22;
const WIDEST_FIT = 520;

export function fittedWidth<Row>(column: Column<Row>, rows: readonly Row[]): number {
  const characters = Math.max(column.label.length + 2, ...rows.map((row) => column.text(row).length));
  return Math.min(WIDEST_FIT, Math.ceil(characters * CHARACTER_WIDTH) + CELL_PADDING);
}
