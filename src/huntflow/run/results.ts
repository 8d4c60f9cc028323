import * as v from 'valibot';
import { display, rearrange, type Table } from '../compile/display.ts';
import type { Context, Frame } from '../compile/frame.ts';
import { readRows } from '../compile/rows.ts';
import { MAX_SHOWN_ROWS } from '../limits.ts';
import type { Page, PageRequest } from '../output.ts';
import type { Sql } from '../sql/fragment.ts';
import type { StatementOf } from '../syntax/ast.ts';
import { parse } from '../syntax/parse.ts';
import { withAncestors } from './definition.ts';
import type { Frames, Inputs } from './frames.ts';
import type { SymbolTable } from './symbol-table.ts';

const MAX_KEPT_TABLES = 8;
const MAX_REMEMBERED_RESULTS = 1000;

/** A result's id says how to make it: the ids of the definitions that it read, and the statement. */
const ResultId = v.pipe(
  v.string(),
  v.parseJson(),
  v.tuple([v.array(v.tuple([v.string(), v.number()])), v.string()]),
);

interface Kept {
  table: Table;
  revision: number;
  warnings: string[];
  /** The table as it was last sorted and filtered. */
  arranged?: { key: string; frame: Frame };
}

/** Makes `key` the newest entry, and forgets the oldest past `limit`. */
function touch<T>(map: Map<string, T>, key: string, value: T, limit: number): T {
  map.delete(key);
  map.set(key, value);
  for (const oldest of map.keys()) if (map.size > limit) map.delete(oldest);
  return value;
}

function readPage(
  context: Context,
  frame: Frame,
  { table: { paths }, warnings }: Kept,
  offset: number,
  limit: number,
): Page {
  const rows = readRows(context, frame, paths, offset, Math.min(limit, MAX_SHOWN_ROWS));
  return { columns: paths.map(({ text }) => text), ...rows, total: frame.size, warnings };
}

/** What DISP showed, for reading by page. Only the latest keep their rows; the others are made again. */
export class Results {
  private readonly inputs = new Map<string, Inputs>();
  private readonly kept = new Map<string, Kept>();

  constructor(
    private readonly frames: Frames,
    private readonly symbols: SymbolTable,
  ) {}

  get tables(): Sql[] {
    return [...this.kept.values()].flatMap(({ table, arranged }) =>
      [table.frame.table, arranged?.frame.table ?? []].flat(),
    );
  }

  show(context: Context, statement: StatementOf<'disp'>, inputs: Inputs): Page & { resultId: string } {
    const resultId = JSON.stringify([Array.from(inputs, ([name, { id }]) => [name, id]), statement.text]);
    const kept = this.keep(resultId, display(context, statement), inputs);
    touch(this.inputs, resultId, inputs, MAX_REMEMBERED_RESULTS);
    return { ...readPage(context, kept.table.frame, kept, 0, MAX_SHOWN_ROWS), resultId };
  }

  async page(resultId: string, request: PageRequest): Promise<Page> {
    const { offset, limit, sort, filter } = request;
    if (![offset, limit].every((count) => Number.isSafeInteger(count) && count >= 0)) {
      throw new RangeError('The offset and limit of a page must be whole numbers from 0.');
    }
    const known = this.kept.get(resultId);
    const isCurrent = known?.revision === this.frames.catalog.store.revision;
    const kept = isCurrent ? touch(this.kept, resultId, known, MAX_KEPT_TABLES) : await this.remake(resultId);
    const context = await this.frames.contextFor(new Map());
    const key = JSON.stringify([sort, filter]);
    if (kept.arranged?.key !== key) kept.arranged = { key, frame: rearrange(context, kept.table, request) };
    return readPage(context, kept.arranged.frame, kept, offset, limit);
  }

  private keep(resultId: string, table: Table, inputs: Inputs): Kept {
    return touch(
      this.kept,
      resultId,
      { table, revision: this.frames.catalog.store.revision, warnings: this.frames.changesIn(inputs) },
      MAX_KEPT_TABLES,
    );
  }

  private async remake(resultId: string): Promise<Kept> {
    const gone = new Error('This table is from an earlier value of its variable. Run the statement again.');
    const parsed = v.safeParse(ResultId, resultId);
    const [ids, text] = parsed.success ? parsed.output : [[], ''];
    const [statement] = parse(text);
    if (statement?.command !== 'disp') throw new Error('This is not the resultId of a table.');
    const definitions = [...withAncestors(this.symbols.variables.values())];
    const inputs =
      this.inputs.get(resultId) ??
      new Map(
        ids.map(([name, id]) => {
          const definition = definitions.find((each) => each.id === id);
          if (!definition) throw gone;
          return [name, definition];
        }),
      );
    return this.keep(resultId, display(await this.frames.contextFor(inputs), statement), inputs);
  }
}
