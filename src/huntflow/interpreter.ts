import type { RuntimeDirectory } from '../store/directory.ts';
import type { Store } from '../store/store.ts';
import { complete } from './assist/complete.ts';
import { diagnose, type Surroundings } from './assist/diagnose.ts';
import { requireVariable } from './check/mistakes.ts';
import type { Context } from './compile/frame.ts';
import { typeOfItems } from './compile/given.ts';
import { HuntflowError, located, Mistake } from './errors.ts';
import type { HuntflowHost } from './host.ts';
import type { Completion, Diagnostic, Output, Page, PageRequest, Value, VariableInfo } from './output.ts';
import { Frames, type Inputs } from './run/frames.ts';
import { wholeTable } from './run/inspect.ts';
import { Results } from './run/results.ts';
import { Runner } from './run/runner.ts';
import { SymbolTable, type LogEntry } from './run/symbol-table.ts';
import { isDictionary } from './sql/values.ts';
import type { Statement } from './syntax/ast.ts';
import { parse } from './syntax/parse.ts';
import { syntaxTree, type SyntaxTree } from './syntax/syntax-tree.ts';

const MAX_LOGGED_CHARACTERS = 2000;

function statementsOf(code: string): Statement[] {
  if (typeof code !== 'string') throw new TypeError('A huntflow must be a string.');
  try {
    return parse(code);
  } catch (error) {
    throw error instanceof Mistake ? new HuntflowError(code, error) : error;
  }
}

/** Runs huntflows on a store, and keeps their variables. Its calls must not overlap. */
export class Interpreter {
  /** Resolves when the huntflow in hand has ended. */
  idle: Promise<unknown> = Promise.resolve();
  private readonly frames: Frames;
  private readonly results: Results;
  private readonly runner: Runner;

  private constructor(
    store: Store,
    private readonly host: HuntflowHost,
    private readonly symbols: SymbolTable,
    private readonly debugMode: boolean,
  ) {
    this.frames = new Frames(store, host);
    this.results = new Results(this.frames, symbols);
    this.runner = new Runner(host, symbols, this.frames, this.results);
  }

  static async open(
    store: Store,
    directory: RuntimeDirectory,
    host: HuntflowHost,
    { debugMode = false }: { debugMode?: boolean } = {},
  ): Promise<Interpreter> {
    return new Interpreter(store, host, await SymbolTable.open(directory), debugMode);
  }

  /** Parses all of the text, then runs it up to the first statement that fails. */
  execute(code: string): Promise<Output[]> {
    const outputs = this.runAll(code);
    this.idle = outputs.catch(() => undefined);
    return outputs;
  }

  parse(code: string): SyntaxTree[] {
    return statementsOf(code).map(syntaxTree);
  }

  check(code: string): Diagnostic[] {
    return diagnose(this.surroundings, code);
  }

  complete(code: string, cursor: number): Completion[] {
    return complete(this.surroundings, code, cursor);
  }

  /** What remains to be typed of each completion. */
  doComplete(code: string, cursor: number = code.length): string[] {
    const end = Math.min(cursor, code.length);
    return this.complete(code, end)
      .map(({ label, from }) => label.slice(end - from))
      .filter((rest) => rest !== '');
  }

  variables(): VariableInfo[] {
    return Array.from(
      this.symbols.variables,
      ([name, { type, entities, records, statement, command, id }]) => ({
        name,
        type,
        entities,
        records,
        statement,
        command,
        version: id,
      }),
    );
  }

  /** As `objectsOf`, but objects cannot carry a warning, so it refuses a variable that has changed. */
  async getVariable(name: string, deref = true): Promise<Record<string, Value>[]> {
    await this.contextWith(name);
    const [change] = this.frames.changesIn(this.only(name));
    if (change) throw new Error(`${change} Define it again to use it as it is now.`);
    return this.objectsOf(name, deref);
  }

  /** One object for each row. With `deref`, references are flattened to dotted keys; without, they are ids. */
  async objectsOf(name: string, deref: boolean): Promise<Record<string, Value>[]> {
    const context = await this.contextWith(name);
    const { columns, rows } = wholeTable(context, context.frameOf(name), deref);
    return rows.map((row) =>
      Object.fromEntries(columns.map((column, index) => [column, row[index] ?? null])),
    );
  }

  /** As NEW does, except that `objectType` overrides the objects' own `type`. */
  async createVariable(
    name: string,
    objects: readonly (string | object)[],
    objectType?: string,
  ): Promise<void> {
    if (typeof name !== 'string' || !/^[A-Za-z_]\w*$/.test(name)) {
      throw new Error(
        `"${name}" cannot name a variable. Use letters, digits and _, and do not begin with a digit.`,
      );
    }
    if (!Array.isArray(objects))
      throw new TypeError('The objects must be an array of strings or of objects.');
    const given = JSON.parse(JSON.stringify(objects)) as Value[];
    const items = objectType
      ? given.map((item) => (isDictionary(item) ? { ...item, type: objectType } : item))
      : given;
    await this.runner.create(name, items, typeOfItems(items, objectType || undefined, 'Pass an objectType.'));
    this.freeUnused();
    await this.symbols.save([
      { time: new Date().toISOString(), statement: `# createVariable ${name}`, milliseconds: 0 },
    ]);
  }

  /** A query of the variable's entities in the store. It holds until the next statement or import. */
  async entityIdsSql(name: string): Promise<string> {
    const { table } = (await this.contextWith(name)).frameOf(name);
    return `SELECT DISTINCT entity AS id FROM ${table.render([])} WHERE entity NOT NULL`;
  }

  async page(resultId: string, request: PageRequest): Promise<Page> {
    try {
      return await this.results.page(resultId, request);
    } finally {
      this.freeUnused();
    }
  }

  /** Frees the hunt's tables, since the store may outlive it. */
  close(): Promise<void> {
    this.frames.keepOnly([], []);
    return Promise.resolve();
  }

  private get surroundings(): Surroundings {
    return { catalog: this.frames.catalog, host: this.host, shapes: this.symbols.shapes };
  }

  private async runAll(code: string): Promise<Output[]> {
    const statements = statementsOf(code);
    const outputs: Output[] = [];
    const log: LogEntry[] = [];
    let failure: HuntflowError | undefined;
    for (const statement of statements) {
      const [time, started] = [new Date().toISOString(), performance.now()];
      const trace = (this.frames.db.trace = this.debugMode ? [] : undefined);
      try {
        const output = await this.runner.run(statement);
        outputs.push(
          trace ? { ...output, debug: { sql: trace, milliseconds: performance.now() - started } } : output,
        );
      } catch (error) {
        failure = Object.assign(new HuntflowError(code, located(error, statement.span)), { outputs });
      }
      this.frames.db.trace = undefined;
      this.freeUnused();
      const milliseconds = Math.round(performance.now() - started);
      log.push({
        time,
        statement: statement.text.slice(0, MAX_LOGGED_CHARACTERS),
        milliseconds,
        error: failure?.reason,
      });
      if (failure) break;
    }
    if (log.length > 0) await this.symbols.save(log);
    if (failure) throw failure;
    return outputs;
  }

  private contextWith(name: string): Promise<Context> {
    requireVariable({ text: name, span: { from: 0, to: 0 } }, this.symbols.shapes);
    return this.frames.contextFor(this.only(name));
  }

  private only(name: string): Inputs {
    return new Map([...this.symbols.variables].filter(([each]) => each === name));
  }

  private freeUnused(): void {
    this.frames.keepOnly(this.symbols.variables.values(), this.results.tables);
  }
}
