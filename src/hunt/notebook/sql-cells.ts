import { viewsOf, viewSql, type View } from '../../exchange/ways-out/views.ts';
import type { Diagnostic, PageRequest, Value } from '../../huntflow/output.ts';
import type { SqlValue } from '../../store/connection.ts';
import type { Store } from '../../store/store.ts';
import { locatedError, singleQuery, SqlError } from './sql-text.ts';

/** Rows are read this many at a time, since each read runs the query afresh. */
const WINDOW_ROWS = 10_000;
const MAX_KEPT_WINDOWS = 4;

export interface SqlPage {
  columns: string[];
  rows: Value[][];
  total: number;
}

interface Window extends SqlPage {
  offset: number;
}

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const toValue = (value: SqlValue): Value =>
  value instanceof Uint8Array
    ? `x'${Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')}'`
    : value;

/** Runs the user's read-only queries over the store and its views. */
export class SqlCells {
  private readonly windows = new Map<string, Window>();

  constructor(private readonly store: Store) {
    store.sql.define('record_text', (id) => (typeof id === 'number' ? store.record(id).text : null));
    store.sql.define('record_fields', (id) =>
      typeof id === 'number' ? JSON.stringify(store.fields(id)) : null,
    );
    store.sql.define('lower_any', (text) => (typeof text === 'string' ? text.toLowerCase() : null));
  }

  /** The columns of each view. */
  tables(): Record<string, string[]> {
    return Object.fromEntries(this.views().map(([name, { columns }]) => [name, Object.keys(columns)]));
  }

  check(text: string): Diagnostic[] {
    try {
      const query = singleQuery(text);
      if (query) this.reading(text, () => this.store.sql.columns(this.select('*', query)));
      return [];
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      const { from = 0, to = text.length } = error.span ?? {};
      return [{ from, to, severity: 'error', message: error.message, suggestions: [] }];
    }
  }

  /** The first rows, or nothing for a cell that has no statement. */
  run(text: string): SqlPage | undefined {
    this.windows.clear();
    return singleQuery(text) ? this.page(text, { offset: 0, limit: WINDOW_ROWS }) : undefined;
  }

  page(text: string, request: PageRequest): SqlPage {
    const { offset, limit, sort, filter } = request;
    const key = JSON.stringify([this.store.revision, text, sort, filter]);
    let window = this.windows.get(key);
    if (
      !window ||
      offset < window.offset ||
      Math.min(offset + limit, window.total) > window.offset + window.rows.length
    ) {
      const total = window?.total;
      window = this.reading(text, () => this.read(text, request, total));
      if (this.windows.size >= MAX_KEPT_WINDOWS) this.windows.clear();
      this.windows.set(key, window);
    }
    const start = offset - window.offset;
    return { columns: window.columns, rows: window.rows.slice(start, start + limit), total: window.total };
  }

  private read(text: string, request: PageRequest, knownTotal: number | undefined): Window {
    const { sql } = this.store;
    const { sort, filter } = request;
    const query = singleQuery(text) ?? '';
    const columns = sql.columns(this.select('*', query));
    // SQLite's own lower() is much faster, but knows only ASCII.
    const lower = /\P{ASCII}/u.test(filter ?? '') ? 'lower_any' : 'lower';
    const tests = columns.map((name) => `instr(${lower}(CAST(${quoted(name)} AS TEXT)), ?1)`);
    const where = filter ? `WHERE ${tests.join(' OR ')}` : '';
    const params = filter ? [filter.toLowerCase()] : [];
    const order = sort
      ? `ORDER BY ${columns.indexOf(sort.column) + 1} ${sort.ascending ? 'ASC' : 'DESC'}`
      : '';
    const offset = request.offset - (request.offset % WINDOW_ROWS);
    const limit = Math.max(WINDOW_ROWS, request.offset - offset + request.limit);
    const rows = sql.all(
      `${this.select('*', query)} ${where} ${order} LIMIT ${limit} OFFSET ${offset}`,
      params,
    );
    const isWhole = offset === 0 && rows.length < limit;
    const total = isWhole
      ? rows.length
      : (knownTotal ?? Number(sql.value(`${this.select('count(*)', query)} ${where}`, params)));
    return { columns, offset, rows: rows.map((row) => row.map(toValue)), total };
  }

  private select(what: string, query: string): string {
    const views = this.views().map(([name, view]) => `${name} AS NOT MATERIALIZED (${viewSql(view)})`);
    return `WITH ${views.join(', ')} SELECT ${what} FROM (${query})`;
  }

  private views(): [string, View][] {
    const { records, ...others } = viewsOf(this.store);
    const columns = { ...records.columns, text: 'record_text(e.id)', fields: 'record_fields(e.id)' };
    return Object.entries({ ...others, records: { ...records, columns } });
  }

  private reading<T>(text: string, read: () => T): T {
    this.store.sql.run('PRAGMA query_only = ON');
    try {
      return read();
    } catch (error) {
      // The page restarts the worker when it sees a WebAssembly failure, so that one keeps its name.
      throw error instanceof SqlError || error instanceof WebAssembly.RuntimeError
        ? error
        : locatedError(text, error);
    } finally {
      this.store.sql.run('PRAGMA query_only = OFF');
    }
  }
}
