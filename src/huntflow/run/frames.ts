import type { Store } from '../../store/store.ts';
import { Catalog } from '../catalog.ts';
import { runAnalytic, withColumns } from '../compile/apply.ts';
import type { Context, Frame } from '../compile/frame.ts';
import { countsOf } from '../compile/records.ts';
import type { HuntflowHost } from '../host.ts';
import type { Sql } from '../sql/fragment.ts';
import { defineFunctions } from '../sql/functions.ts';
import { Scratch } from '../sql/scratch.ts';
import { parse } from '../syntax/parse.ts';
import { withAncestors, type Definition } from './definition.ts';
import { evaluate } from './evaluate.ts';
import { restoreSnapshot } from './snapshot.ts';

export type Inputs = ReadonlyMap<string, Definition>;
type Warn = Context['warn'];

const ignore: Warn = () => undefined;

/** Gives each definition its rows when they are first needed, and again after the store has changed. */
export class Frames {
  readonly db: Scratch;
  readonly catalog: Catalog;
  private readonly made = new Map<Definition, Frame>();
  /** Those made by an APPLY whose script or files have changed since. */
  private readonly reapplied = new WeakSet<Definition>();
  private revision: number;

  constructor(
    private readonly store: Store,
    private readonly host: HuntflowHost,
  ) {
    defineFunctions(store);
    this.db = new Scratch(store.sql);
    this.catalog = new Catalog(store);
    this.revision = store.revision;
  }

  /** A context in which each of `inputs` has its rows. */
  async contextFor(inputs: Inputs, warn: Warn = ignore): Promise<Context> {
    if (this.revision !== this.store.revision) this.made.clear();
    this.revision = this.store.revision;
    const frames = new Map<string, Frame>();
    for (const [name, definition] of inputs) {
      frames.set(name, this.made.get(definition) ?? (await this.remake(name, definition)));
    }
    const frameOf = (name: string): Frame => {
      const frame = frames.get(name);
      if (!frame) throw new Error(`There is no variable "${name}".`);
      return frame;
    };
    return { db: this.db, catalog: this.catalog, warn, frameOf };
  }

  /** How the variables differ from what they were when defined. `contextFor` must have made them. */
  changesIn(inputs: Inputs): string[] {
    return [...inputs].flatMap(([name, definition]) => {
      const { firstCounts: first } = definition;
      const unit = first?.entities === definition.entities ? 'records' : 'entities';
      const isReapplied = [...withAncestors([definition])].some((each) => this.reapplied.has(each));
      return [
        first
          ? `The sources were changed after "${name}" was defined, so it now has ${definition[unit]} ${unit} in place of ${first[unit]}.`
          : [],
        isReapplied
          ? `The script or a file that the APPLY behind "${name}" used has changed since, so its attributes may differ.`
          : [],
      ].flat();
    });
  }

  remember(definition: Definition, frame: Frame): void {
    this.made.set(definition, frame);
  }

  /** Frees every table but those of these definitions and `others`. */
  keepOnly(definitions: Iterable<Definition>, others: readonly Sql[]): void {
    const kept = new Set(definitions);
    for (const definition of this.made.keys()) if (!kept.has(definition)) this.made.delete(definition);
    const tables = [...this.made.values()].flatMap(({ table, parts = [] }) => [
      table,
      ...parts.map(({ ids }) => ids),
    ]);
    this.db.dropAllBut(new Set([...others, ...tables]));
  }

  private async remake(name: string, definition: Definition): Promise<Frame> {
    // Yielding first keeps a long chain of definitions off the call stack.
    await Promise.resolve();
    // The statement gave its own warnings when it first ran.
    const context = await this.contextFor(definition.inputs);
    const frame = await this.run(context, definition).catch((cause: unknown) => {
      throw new Error(`"${name}" cannot be worked out again: ${(cause as Error).message} Define it anew.`, {
        cause,
      });
    });
    if (!definition.snapshot) {
      const first = definition.firstCounts ?? { entities: definition.entities, records: definition.records };
      const counts = countsOf(context, frame);
      // The records of a GROUP are those of its input, which its rows do not tell.
      if (definition.command === 'group') counts.records = first.records;
      const isSame = counts.entities === first.entities && counts.records === first.records;
      Object.assign(definition, counts, { firstCounts: isSame ? undefined : first });
    }
    this.made.set(definition, frame);
    return frame;
  }

  private async run(context: Context, definition: Definition): Promise<Frame> {
    const { snapshot, type, circumstances, inputs, id } = definition;
    if (snapshot) return restoreSnapshot(context, type, snapshot);
    const [statement] = parse(definition.statement);
    if (!statement) throw new Error('Its statement is empty.');
    if (statement.command !== 'apply') return evaluate(context, statement, circumstances, id);
    const { loaded, part = 0 } = circumstances;
    const { added, basis } = await runAnalytic(context, this.host.analytics, statement, loaded, (name) =>
      inputs.has(name),
    );
    if (basis === circumstances.basis) this.reapplied.delete(definition);
    else this.reapplied.add(definition);
    return withColumns(context, context.frameOf(statement.inputs[part]?.text ?? ''), added[part] ?? {});
  }
}
