import * as v from 'valibot';
import { jsonBlob, type RuntimeDirectory } from '../../store/directory.ts';
import type { Shapes } from '../check/shapes.ts';
import { withAncestors, type Definition } from './definition.ts';

const VERSION = 1;
const VARIABLES_FILE = 'variables.json';
const LOG_FILE = 'log.jsonl';
const MAX_LOG_CHARACTERS = 2 ** 20;
const valuesFile = (id: number): string => `values/${id}`;

const Id = v.pipe(v.number(), v.safeInteger());
const Names = v.array(v.tuple([v.string(), Id]));
const Range = v.optional(v.object({ start: v.number(), stop: v.number() }));
const Area = v.object({
  sources: v.array(Id),
  hosts: v.optional(v.array(v.string())),
  range: Range,
  isOpen: v.optional(v.boolean()),
});
const StoredDefinition = v.object({
  id: Id,
  statement: v.string(),
  command: v.string(),
  type: v.string(),
  entities: v.number(),
  records: v.number(),
  firstCounts: v.optional(v.object({ entities: v.number(), records: v.number() })),
  shape: v.object({
    type: v.optional(v.string()),
    columns: v.array(v.string()),
    hasStoredAttributes: v.boolean(),
  }),
  circumstances: v.object({
    loaded: v.array(Id),
    areas: v.optional(v.array(Area)),
    range: Range,
    part: v.optional(Id),
    basis: v.optional(v.string()),
  }),
  inputs: Names,
  inputNames: v.array(v.string()),
  datasource: v.nullable(v.string()),
  hasSnapshot: v.boolean(),
});
const Stored = v.object({
  version: v.literal(VERSION),
  nextId: Id,
  lastSources: v.array(v.string()),
  variables: Names,
  /** Each comes after those that it rests on. */
  definitions: v.array(StoredDefinition),
});

export interface LogEntry {
  time: string;
  statement: string;
  milliseconds: number;
  error?: string;
}

const idsByName = (definitions: ReadonlyMap<string, Definition>): [string, number][] =>
  Array.from(definitions, ([name, { id }]) => [name, id]);

/** A hunt's variables and the source that it last named, kept in its runtime directory. */
export class SymbolTable {
  variables = new Map<string, Definition>();
  lastSources: string[] = [];
  nextId = 1;
  private saved = { variables: new Map(this.variables), lastSources: this.lastSources };

  private constructor(private readonly directory: RuntimeDirectory) {}

  static async open(directory: RuntimeDirectory): Promise<SymbolTable> {
    const table = new SymbolTable(directory);
    const text = await (await directory.read(VARIABLES_FILE))?.text();
    try {
      if (text !== undefined) await table.restore(JSON.parse(text));
    } catch (cause) {
      throw new Error(`The hunt's ${VARIABLES_FILE} cannot be read: ${(cause as Error).message}`, { cause });
    }
    return table;
  }

  get shapes(): Shapes {
    return new Map(Array.from(this.variables, ([name, { shape }]) => [name, shape]));
  }

  /** If the directory refuses, the variables go back to what it holds. */
  async save(entries: readonly LogEntry[]): Promise<void> {
    try {
      await this.directory.commit(
        new Map([...this.changedFiles(), [LOG_FILE, await this.extendedLog(entries)]]),
      );
      this.saved = { variables: new Map(this.variables), lastSources: this.lastSources };
    } catch (error) {
      this.variables = new Map(this.saved.variables);
      this.lastSources = this.saved.lastSources;
      throw error;
    }
  }

  private changedFiles(): Map<string, Blob | null> {
    const changes = new Map<string, Blob | null>();
    const [before, now] = [
      withAncestors(this.saved.variables.values()),
      withAncestors(this.variables.values()),
    ];
    for (const old of before) if (old.snapshot && !now.has(old)) changes.set(valuesFile(old.id), null);
    for (const each of now)
      if (each.snapshot && !before.has(each)) changes.set(valuesFile(each.id), each.snapshot);
    const stored: v.InferOutput<typeof Stored> = {
      version: VERSION,
      nextId: this.nextId,
      lastSources: this.lastSources,
      variables: idsByName(this.variables),
      definitions: [...now]
        .sort((a, b) => a.id - b.id)
        .map(({ snapshot, inputs, ...rest }) => ({
          ...rest,
          inputs: idsByName(inputs),
          hasSnapshot: !!snapshot,
        })),
    };
    return changes.set(VARIABLES_FILE, jsonBlob(stored));
  }

  /** Past its limit, the log loses its older half. */
  private async extendedLog(entries: readonly LogEntry[]): Promise<Blob> {
    let log = (await (await this.directory.read(LOG_FILE))?.text()) ?? '';
    if (log.length > MAX_LOG_CHARACTERS)
      log = log.slice(log.indexOf('\n', log.length - MAX_LOG_CHARACTERS / 2) + 1);
    return new Blob([log, ...entries.map((entry) => `${JSON.stringify(entry)}\n`)]);
  }

  private async restore(json: unknown): Promise<void> {
    if (v.is(v.object({ version: v.pipe(v.number(), v.minValue(VERSION + 1)) }), json)) {
      throw new Error('a later release of Windhover wrote it.');
    }
    const stored = v.parse(Stored, json);
    const byId = new Map<number, Definition>();
    const resolve = (names: [string, number][]): Map<string, Definition> =>
      new Map(
        names.map(([name, id]) => {
          const definition = byId.get(id);
          if (!definition) throw new Error(`the definition of "${name}" is missing.`);
          return [name, definition];
        }),
      );
    for (const { hasSnapshot, inputs, ...rest } of stored.definitions) {
      const snapshot = hasSnapshot ? await this.directory.read(valuesFile(rest.id)) : undefined;
      if (hasSnapshot && !snapshot) throw new Error(`${valuesFile(rest.id)} is missing.`);
      byId.set(rest.id, { ...rest, inputs: resolve(inputs), snapshot });
    }
    this.variables = resolve(stored.variables);
    this.lastSources = stored.lastSources;
    this.nextId = stored.nextId;
    this.saved = { variables: new Map(this.variables), lastSources: this.lastSources };
  }
}
