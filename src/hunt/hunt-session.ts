import * as v from 'valibot';
import { AnalyticsManager } from '../analytics/manager.ts';
import type { CollectorDefinition } from '../collectors/contract.ts';
import type { ReadBundleOptions, WriteBundleOptions } from '../exchange/bundle/index.ts';
import type { SourceSettings } from '../formats/record.ts';
import { Interpreter } from '../huntflow/interpreter.ts';
import type { Output, Page, PageRequest, VariableInfo } from '../huntflow/output.ts';
import { erase, jsonBlob, MemoryDirectory, readJson, type RuntimeDirectory } from '../store/directory.ts';
import { Queue } from '../store/queue.ts';
import type { SourceReport, WorkOptions } from '../store/source.ts';
import { Store } from '../store/store.ts';
import { CaseFiles } from './case-files.ts';
import { DataSourceManager } from './data-sources.ts';
import { FolderDirectory } from './folder-directory.ts';
import { huntflowHost } from './huntflow-host.ts';
import { joinedDirectory } from './joined-directory.ts';

export interface HuntOptions extends WorkOptions {
  /** A random UUID unless given. */
  sessionId?: string;
  /** Where the hunt keeps its files; in Node, also the path of a folder. It outlives `close`. */
  runtimeDirectory?: RuntimeDirectory | string;
  /** Sources to hunt in, which several hunts may share. It outlives `close`. */
  store?: Store;
  /** Gives each statement's SQL and time, and keeps the runtime directory. */
  debugMode?: boolean;
}

export type AddSourcesOptions = SourceSettings & WorkOptions;
export type OpenBundleOptions = Omit<HuntOptions, 'store'> & ReadBundleOptions;

type Result<Method extends (...args: never[]) => unknown> = Promise<Awaited<ReturnType<Method>>>;

const ANALYTICS_DOCUMENT = 'analytics';
const scriptsSchema = v.array(v.object({ name: v.string(), script: v.string() }));

const documentFile = (name: string): string => `documents/${name}.json`;

function directoryOf({ runtimeDirectory }: HuntOptions): RuntimeDirectory {
  if (typeof runtimeDirectory === 'string') return new FolderDirectory(runtimeDirectory);
  return runtimeDirectory ?? new MemoryDirectory();
}

/** A huntflow's runtime, as Kestrel's `Session` is. Calls take effect in the order they are made. */
export class HuntSession {
  readonly sessionId: string;
  readonly debugMode: boolean;
  private readonly queue = new Queue();
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly options: HuntOptions,
    readonly runtimeDirectory: RuntimeDirectory,
    readonly store: Store,
    /** @internal */
    readonly interpreter: Interpreter,
    readonly dataSourceManager: DataSourceManager,
    readonly analyticsManager: AnalyticsManager,
  ) {
    this.sessionId = options.sessionId ?? crypto.randomUUID();
    this.debugMode = options.debugMode ?? false;
  }

  static open(options: HuntOptions = {}): Promise<HuntSession> {
    return HuntSession.openIn(directoryOf(options), options);
  }

  static async openBundle(bundle: Blob, options: OpenBundleOptions = {}): Promise<HuntSession> {
    const directory = directoryOf(options);
    const { readBundle } = await import('../exchange/bundle/index.ts');
    await readBundle(bundle, directory, options);
    try {
      return await HuntSession.openIn(directory, options);
    } catch (error) {
      await erase(directory);
      throw error;
    }
  }

  private static async openIn(directory: RuntimeDirectory, options: HuntOptions): Promise<HuntSession> {
    const store = options.store ?? (await Store.open(directory, options));
    try {
      const files = await CaseFiles.open(store, directory);
      const dataSources = new DataSourceManager();
      const analytics = new AnalyticsManager(files);
      const host = huntflowHost(store, files, dataSources, analytics);
      const interpreter = await Interpreter.open(store, directory, host, {
        debugMode: options.debugMode ?? false,
      });
      const hunt = new HuntSession(options, directory, store, interpreter, dataSources, analytics);
      analytics.setScripts(parseScripts(await hunt.readDocument(ANALYTICS_DOCUMENT)));
      return hunt;
    } catch (error) {
      if (!options.store) await store.close();
      throw error;
    }
  }

  /** The variables by name. */
  get symtable(): ReadonlyMap<string, VariableInfo> {
    return new Map(this.interpreter.variables().map((variable) => [variable.name, variable]));
  }

  /** Adds or replaces a collector, and replays the sources that it reads. */
  addCollector(definition: CollectorDefinition, work?: WorkOptions): Promise<void> {
    return this.exclusive(() => this.store.setCollector(definition, work));
  }

  /** Resolves when the files are stored and can be queried. One bad file is reported, not thrown. */
  addSources(files: Iterable<File>, options: AddSourcesOptions = {}): Promise<SourceReport[]> {
    return this.exclusive(() => this.store.addSources([...files], options, options));
  }

  sources(): Promise<SourceReport[]> {
    return this.exclusive(() => structuredClone(this.store.sources()));
  }

  execute(code: string): Promise<Output[]> {
    return this.exclusive(() => this.interpreter.execute(code));
  }

  /** More of a table than its output holds, sorted or filtered. */
  page(resultId: string, request: PageRequest): Promise<Page> {
    return this.exclusive(() => this.interpreter.page(resultId, request));
  }

  parse(code: string): Result<Interpreter['parse']> {
    return this.exclusive(() => this.interpreter.parse(code));
  }

  getVariableNames(): Promise<string[]> {
    return this.exclusive(() => [...this.symtable.keys()]);
  }

  getVariable(name: string, deref = true): Result<Interpreter['getVariable']> {
    return this.exclusive(() => this.interpreter.getVariable(name, deref));
  }

  createVariable(...args: Parameters<Interpreter['createVariable']>): Result<Interpreter['createVariable']> {
    return this.exclusive(() => this.interpreter.createVariable(...args));
  }

  doComplete(code: string, cursorPos: number): Promise<string[]> {
    return this.exclusive(() => this.interpreter.doComplete(code, cursorPos));
  }

  exportBundle(options?: WriteBundleOptions): Promise<Blob> {
    return this.exclusive(async () => {
      const { writeBundle } = await import('../exchange/bundle/index.ts');
      return writeBundle(joinedDirectory(this.store.directory, this.runtimeDirectory), options);
    });
  }

  /** @internal The notebook, the findings and the user's analytics are such documents. */
  readDocument(name: string): Promise<unknown> {
    return readJson(this.runtimeDirectory, documentFile(name));
  }

  /** @internal */
  async writeDocument(name: string, value: unknown): Promise<void> {
    if (this.closing) throw this.closedError();
    if (name === ANALYTICS_DOCUMENT) this.analyticsManager.setScripts(parseScripts(value));
    await this.runtimeDirectory.commit(new Map([[documentFile(name), jsonBlob(value)]]));
  }

  /** @internal Runs the task after every earlier call, and before every later one. */
  exclusive<T>(task: () => T | Promise<T>): Promise<T> {
    if (this.closing) return Promise.reject(this.closedError());
    return this.queue.run(async () => {
      if (this.store.isDamaged) await this.store.rebuild();
      return task();
    });
  }

  close(): Promise<void> {
    return (this.closing ??= this.queue.run(async () => {
      await this.interpreter.close();
      if (!this.options.store) await this.store.close();
      if (this.options.runtimeDirectory === undefined && !this.debugMode) await erase(this.runtimeDirectory);
    }));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private closedError(): Error {
    return new Error(`The hunt ${this.sessionId} is closed. Open another with HuntSession.open().`);
  }
}

function parseScripts(document: unknown): v.InferOutput<typeof scriptsSchema> {
  if (document === undefined) return [];
  if (v.is(scriptsSchema, document)) return document;
  throw new Error(
    `${documentFile(ANALYTICS_DOCUMENT)} must be a list of analytics, each with a name and a script.`,
  );
}
