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
import type { Definition } from './definition.ts';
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
      frames.set(name, this.made.get(definition) ?? (await this.remake(name, definition, warn)));
    }
    const frameOf = (name: string): Frame => {
      const frame = frames.get(name);
      if (!frame) throw new Error(`There is no variable "${name}".`);
      return frame;
    };
    return { db: this.db, catalog: this.catalog, warn, frameOf };
  }

  remember(definition: Definition, frame: Frame): void {
    this.made.set(definition, frame);
  }

  /** Frees every table but those of these definitions and `others`. */
  keepOnly(definitions: Iterable<Definition>, others: readonly Sql[]): void {
    const kept = new Set(definitions);
    for (const definition of this.made.keys()) if (!kept.has(definition)) this.made.delete(definition);
    this.db.dropAllBut(new Set([...others, ...Array.from(this.made.values(), ({ table }) => table)]));
  }

  private async remake(name: string, definition: Definition, warn: Warn): Promise<Frame> {
    // Yielding first keeps a long chain of definitions off the call stack.
    await Promise.resolve();
    const context = await this.contextFor(definition.inputs, warn);
    const frame = await this.run(context, name, definition).catch((cause: unknown) => {
      throw new Error(`"${name}" cannot be worked out again: ${(cause as Error).message} Define it anew.`, {
        cause,
      });
    });
    if (!definition.snapshot && definition.command !== 'group') {
      const counts = countsOf(context, frame);
      if (counts.entities !== definition.entities) {
        const change = `${counts.entities} entities in place of ${definition.entities}`;
        warn(`The sources were changed after "${name}" was defined, so it now has ${change}.`);
      }
      Object.assign(definition, counts);
    }
    this.made.set(definition, frame);
    return frame;
  }

  private async run(outer: Context, name: string, definition: Definition): Promise<Frame> {
    // The statement gave its own warnings when it first ran.
    const context = { ...outer, warn: ignore };
    const { snapshot, type, circumstances, inputs, id } = definition;
    if (snapshot) return restoreSnapshot(context, type, snapshot);
    const [statement] = parse(definition.statement);
    if (!statement) throw new Error('Its statement is empty.');
    if (statement.command !== 'apply') return evaluate(context, statement, circumstances, id);
    const { loaded, part = 0 } = circumstances;
    const { added, basis } = await runAnalytic(context, this.host.analytics, statement, loaded, (name) =>
      inputs.has(name),
    );
    if (basis !== circumstances.basis) {
      outer.warn(
        `The script or a file that the APPLY behind "${name}" used has changed since, so its attributes may differ.`,
      );
    }
    return withColumns(context, context.frameOf(statement.inputs[part]?.text ?? ''), added[part] ?? {});
  }
}
