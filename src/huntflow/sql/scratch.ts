import type { Connection, SqlValue } from '../../store/connection.ts';
import { raw, sql, type Sql, type Test } from './fragment.ts';
import { runningTests } from './functions.ts';

const MAX_TRACED_PARAMETER_CHARACTERS = 200;

function describe(text: string, parameters: readonly (SqlValue | Test)[]): string {
  const shown = parameters.map((parameter) =>
    typeof parameter === 'function'
      ? '<test>'
      : JSON.stringify(parameter).slice(0, MAX_TRACED_PARAMETER_CHARACTERS),
  );
  return text.replace(/\s+/g, ' ') + (shown.length > 0 ? ` -- ${shown.join(', ')}` : '');
}

/** Runs a hunt's queries, and owns the tables that they make. */
export class Scratch {
  /** While set, each query is added to it. */
  trace: string[] | undefined;
  private readonly tables = new Set<Sql>();

  constructor(private readonly connection: Connection) {}

  /** `definition` is what follows the name in CREATE TABLE. */
  table(definition: string): Sql {
    const table = raw(this.connection.uniqueName());
    this.run(sql`CREATE TEMP TABLE ${table}${raw(definition)}`);
    this.tables.add(table);
    return table;
  }

  /** A table of distinct entity ids. */
  idSet(): Sql {
    return this.table('(entity INTEGER PRIMARY KEY)');
  }

  /** The condition that `id` is in an id set. An unbroken run of ids, such as all of a type, needs no lookup. */
  isAmong(id: Sql, ids: Sql): Sql {
    const [count, first = null, last = null] = this.all(
      sql`SELECT (SELECT count(*) FROM ${ids}), (SELECT min(entity) FROM ${ids}), (SELECT max(entity) FROM ${ids})`,
    )[0]!;
    return Number(last) - Number(first) + 1 === count
      ? sql`${id} BETWEEN ${first} AND ${last}`
      : sql`${id} IN (SELECT entity FROM ${ids})`;
  }

  dropAllBut(kept: ReadonlySet<Sql>): void {
    for (const table of this.tables) {
      if (kept.has(table)) continue;
      this.run(sql`DROP TABLE ${table}`);
      this.tables.delete(table);
    }
  }

  /** Gives the number of rows changed. */
  run(query: Sql): number {
    return this.bound(query, (text, parameters) => this.connection.run(text, parameters));
  }

  all(query: Sql): SqlValue[][] {
    return this.bound(query, (text, parameters) => this.connection.all(text, parameters));
  }

  number(query: Sql): number {
    return Number(this.bound(query, (text, parameters) => this.connection.value(text, parameters)));
  }

  each(query: Sql, visit: (row: SqlValue[]) => void): void {
    this.bound(query, (text, parameters) => this.connection.each(text, parameters, (row) => void visit(row)));
  }

  insertAll(table: Sql, width: number, rows: Iterable<SqlValue[]>): void {
    const query = sql`INSERT OR IGNORE INTO ${table} VALUES (${raw(Array(width).fill('?').join(', '))})`;
    this.bound(query, (text) => this.connection.insertAll(text, rows));
  }

  private bound<T>(query: Sql, use: (text: string, parameters: SqlValue[]) => T): T {
    const parameters: (SqlValue | Test)[] = [];
    const text = query.render(parameters);
    this.trace?.push(describe(text, parameters));
    const outerTests = runningTests.length;
    try {
      return use(
        text,
        parameters.map((each) => (typeof each === 'function' ? runningTests.push(each) - 1 : each)),
      );
    } finally {
      runningTests.length = outerTests;
    }
  }
}
