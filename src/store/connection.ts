import type { Database, SqlJsStatic, Statement } from 'sql.js';
import initSqlJs from 'sql.js/dist/sql-wasm-browser.js';
import wasmUrl from 'sql.js/dist/sql-wasm-browser.wasm?url';
import type { SqlValue } from './pages/row-codec.ts';

export type { SqlValue };

/** A database file that is read a range at a time. */
export interface VirtualFile {
  readonly length: number;
  read(start: number, end: number): Uint8Array;
}

const MAX_KEPT_STATEMENTS = 32;
/** Enough for the entities that events refer to. A scan fills whatever it is given, at a cost. */
const pageCacheKib = (fileBytes: number): number =>
  Math.round(Math.min(2 ** 17, Math.max(2 ** 14, fileBytes / 12 / 1024)));
/** Emscripten turns this into a failed read; any other exception would unwind through SQLite. */
const IO_ERROR = Object.assign(new Error('I/O error'), { name: 'ErrnoError', errno: 29 });

let loading: Promise<SqlJsStatic> | undefined;

async function loadSqlJs(): Promise<SqlJsStatic> {
  return initSqlJs({ wasmBinary: await (await fetch(wasmUrl)).arrayBuffer() });
}

/** One SQLite connection: scratch tables in `temp`, and the case attached as `logs`. */
export class Connection {
  private readonly database: Database;
  /** A statement is taken out while it runs, so a SQL function may run the same one. */
  private readonly idleStatements = new Map<string, Statement>();
  private attached: Database | undefined;
  private readFailure: Error | undefined;
  private nameCount = 0;

  private constructor(private readonly sqlJs: SqlJsStatic) {
    this.database = new sqlJs.Database();
    // A table in `main` would lie in a file of sql.js, which is copied whole each time it grows.
    this.database.run(
      'PRAGMA temp_store = MEMORY; PRAGMA locking_mode = EXCLUSIVE; PRAGMA temp.page_size = 16384',
    );
  }

  static async open(): Promise<Connection> {
    return new Connection(await (loading ??= loadSqlJs()));
  }

  /**
   * sql.js keeps whatever `slice` returns as the file's content and reads it through `subarray`, so
   * this stand-in is never copied or held whole. That is why sql.js's version is pinned.
   */
  attach(file: VirtualFile): void {
    const content = {
      length: file.length,
      slice: (): unknown => content,
      subarray: (start: number, end: number): Uint8Array => {
        try {
          return file.read(start, end);
        } catch (error) {
          this.readFailure = error instanceof Error ? error : new Error(String(error));
          throw IO_ERROR;
        }
      },
    };
    this.detach();
    this.attached = new this.sqlJs.Database(content);
    this.database.run('ATTACH ? AS logs', [(this.attached as Database & { filename: string }).filename]);
    this.database.run(`PRAGMA logs.cache_size = -${pageCacheKib(file.length)}`);
  }

  /** Returns the number of rows changed. */
  run(sql: string, params: readonly SqlValue[] = []): number {
    this.each(sql, params, () => undefined);
    return this.database.getRowsModified();
  }

  all(sql: string, params: readonly SqlValue[] = []): SqlValue[][] {
    const rows: SqlValue[][] = [];
    this.each(sql, params, (row) => void rows.push(row));
    return rows;
  }

  /** The first column of the first row. */
  value(sql: string, params: readonly SqlValue[] = []): SqlValue {
    return this.withStatement(sql, (statement) => {
      statement.bind(params as SqlValue[]);
      return statement.step() ? (statement.get()[0] ?? null) : null;
    });
  }

  /** Stops early when `visit` returns false. */
  each(sql: string, params: readonly SqlValue[], visit: (row: SqlValue[]) => unknown): void {
    this.withStatement(sql, (statement) => {
      statement.bind(params as SqlValue[]);
      while (statement.step() && visit(statement.get()) !== false);
    });
  }

  columns(sql: string): string[] {
    return this.withStatement(sql, (statement) => statement.getColumnNames());
  }

  insertAll(sql: string, rows: Iterable<readonly SqlValue[]>): void {
    this.run('SAVEPOINT inserting');
    try {
      this.withStatement(sql, (statement) => {
        for (const row of rows) statement.run(row as SqlValue[]);
      });
    } catch (error) {
      this.run('ROLLBACK TO inserting');
      throw error;
    } finally {
      this.run('RELEASE inserting');
    }
  }

  /** The function takes as many arguments as it declares. */
  define(name: string, body: (...args: SqlValue[]) => SqlValue | boolean): void {
    this.database.create_function(name, body);
  }

  /** A name for a scratch table that nothing else on this connection has. */
  uniqueName(): string {
    return `scratch_${++this.nameCount}`;
  }

  close(): void {
    this.detach();
    this.database.close();
  }

  private detach(): void {
    for (const statement of this.idleStatements.values()) statement.free();
    this.idleStatements.clear();
    if (!this.attached) return;
    this.database.run('DETACH logs');
    this.attached.close();
    this.attached = undefined;
  }

  private withStatement<T>(sql: string, use: (statement: Statement) => T): T {
    let statement = this.idleStatements.get(sql);
    this.idleStatements.delete(sql);
    try {
      statement ??= this.database.prepare(sql);
      const result = use(statement);
      statement.reset();
      this.keep(sql, statement);
      return result;
    } catch (error) {
      statement?.free();
      const cause = this.readFailure ?? error;
      this.readFailure = undefined;
      throw cause;
    }
  }

  private keep(sql: string, statement: Statement): void {
    this.idleStatements.get(sql)?.free();
    this.idleStatements.set(sql, statement);
    for (const [oldSql, old] of this.idleStatements) {
      if (this.idleStatements.size <= MAX_KEPT_STATEMENTS) break;
      old.free();
      this.idleStatements.delete(oldSql);
    }
  }
}
