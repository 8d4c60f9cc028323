import type { IHasher } from 'hash-wasm';
import type { CollectorDefinition, ReplayInput } from '../collectors/contract.ts';
import type { Fields, FormatName, SourceSettings } from '../formats/record.ts';
import { formatNamed } from '../formats/registry.ts';
import { BlobCache, RandomAccessBlob } from './blob-cache.ts';
import { type Catalog, IMPORT_FILE, type KeptSource } from './catalog.ts';
import { Connection } from './connection.ts';
import { derive, discardDerived } from './derive.ts';
import { type DerivedIndex, emptyIndex, leavesOf, type Run, runsOf, textFile } from './derived-index.ts';
import { jsonBlob, MemoryDirectory, readJson, type RuntimeDirectory } from './directory.ts';
import { Draft } from './draft.ts';
import * as edits from './edits.ts';
import { isLog } from './groups.ts';
import { readEvidence, takeIn } from './intake.ts';
import { BlobMedium } from './media/blob-medium.ts';
import { FileMedium, type SyncFile } from './media/file-medium.ts';
import { DamagedStoreError, PageStore } from './page-store.ts';
import type { View } from './pages/assemble.ts';
import { readLeaf } from './pages/leaves.ts';
import { Queue } from './queue.ts';
import { replayInput } from './reading.ts';
import { decodeRecordIds } from './record-ids.ts';
import { type ReadableSource, RecordReader } from './record-reader.ts';
import { type TableName, typeCodeOf } from './schema.ts';
import type { Source, SourceReport, StoredRecord, WorkOptions } from './source.ts';
import { createIdHasher, type StixIdOf, stixIds } from './stix-ids.ts';
import { commitDraft, loadCatalog, loadIndex, saveIndex, sweep } from './stored-state.ts';

export interface StoreOptions extends WorkOptions {
  /** @internal Holds the database, which otherwise lies in the directory. */
  pageFile?: SyncFile;
}

/**
 * A case's sources and the database derived from them. Each change is worked out on a draft and
 * committed whole, so reads never wait for it and a failure leaves the case as it was.
 *
 * Its connection has three SQL functions: `stix_id(id)`, `record_ids(_records)` for `json_each`,
 * and `field(_records, 'x_name')`, which reads an original field from the evidence.
 */
export class Store {
  /** Goes up whenever entity and record ids may have changed. */
  revision = 0;
  /** What the user should know on opening the case. */
  readonly notices: string[] = [];
  private index: DerivedIndex = emptyIndex();
  private readable = new Map<number, ReadableSource>();
  private reader!: RecordReader;
  private stixIdOf!: StixIdOf;
  private readonly changes = new Queue();

  private constructor(
    readonly directory: RuntimeDirectory,
    readonly sql: Connection,
    private catalog: Catalog,
    private readonly cache: BlobCache,
    private readonly pages: PageStore,
    private readonly idHasher: IHasher,
  ) {
    sql.define('stix_id', (id) => (typeof id === 'number' ? this.stixIdOf(id) : null));
    sql.define('record_ids', (records) => JSON.stringify(decodeRecordIds(records)));
    sql.define('field', (records, attribute) => this.reader.field(records, attribute));
  }

  /** Rebuilds the database from the evidence when it is missing, damaged or outdated. */
  static async open(
    directory: RuntimeDirectory = new MemoryDirectory(),
    { pageFile, ...work }: StoreOptions = {},
  ): Promise<Store> {
    const cache = new BlobCache();
    const [catalog, pages, idHasher] = await Promise.all([
      loadCatalog(directory),
      PageStore.open(directory, (pageFile && FileMedium.open(pageFile)) ?? new BlobMedium(directory, cache)),
      createIdHasher(),
    ]);
    const store = new Store(directory, await Connection.open(), catalog, cache, pages, idHasher);
    await store.load(work).catch((error: unknown) => {
      store.sql.close();
      throw error;
    });
    return store;
  }

  /** By type code. */
  get types(): readonly string[] {
    return this.index.types;
  }

  get aliases(): Readonly<Record<string, string>> {
    return this.catalog.aliases;
  }

  get collectors(): readonly CollectorDefinition[] {
    return this.catalog.collectors;
  }

  get hostOffsetSeconds(): Readonly<Record<string, number>> {
    return this.catalog.hostOffsetSeconds;
  }

  /** A read met a damaged page, and `rebuild` would mend it. */
  get isDamaged(): boolean {
    return this.pages.isDamaged;
  }

  sources(): Source[] {
    return this.catalog.sources;
  }

  evidence(sourceId: number): Promise<Blob> {
    return readEvidence(this.directory, sourceId);
  }

  /** What the offsets of the source's records refer to: UTF-8 text, or binary content. */
  content(sourceId: number): Promise<Blob> {
    const content = this.readable.get(sourceId)?.content.blob;
    return content ? Promise.resolve(content) : this.evidence(sourceId);
  }

  /** The attributes that occur on a type. Those of original fields are in `Source.fields`. */
  attributesOf(type: string): string[] {
    return [...new Set(this.notedAttributes(type).map(([name]) => name))];
  }

  referenceTargets(type: string, attribute: string): string[] {
    const codes = this.notedAttributes(type).flatMap(([name, targets]) =>
      name === attribute ? targets : [],
    );
    return [...new Set(codes.map((code) => this.types[code]!))];
  }

  record(id: number): StoredRecord {
    return this.reader.record(id);
  }

  fields(recordId: number): Fields {
    return this.reader.fields(recordId);
  }

  /** Those of an event, session or observed-data; for a process, traffic or mail, where it begins. */
  recordIdsOf(entityId: number): number[] {
    return decodeRecordIds(this.sql.value('SELECT _records FROM logs.entity WHERE id = ?', [entityId]));
  }

  stixId(entityId: number): string {
    return this.stixIdOf(entityId);
  }

  /** Visits encoded rows in id order, far faster than sql.js steps. `pause` must reject if the revision moves. */
  async scan(
    table: TableName,
    firstId: number,
    lastId: number,
    visit: (id: number, payload: Uint8Array) => void,
    pause: () => Promise<void>,
  ): Promise<void> {
    const { pages, lastIds } = leavesOf(this.index, table);
    for (const [i, page] of pages.entries()) {
      if (lastIds[i]! < firstId) continue;
      readLeaf(
        this.pages.readPage,
        page,
        (id, payload) => id >= firstId && id <= lastId && visit(id, payload),
      );
      if (lastIds[i]! >= lastId) return;
      await pause();
    }
  }

  /** The database as an ordinary SQLite file. */
  databaseFile(views: readonly View[] = []): Promise<Blob> {
    return this.changes.run(() => this.pages.compactFile(this.index, views));
  }

  /** The sources that are replayed together with this one, itself included. */
  replayGroupOf(sourceId: number): number[] {
    return this.index.segments.find((segment) => segment.sourceIds.includes(sourceId))?.sourceIds ?? [];
  }

  /** For a replay that changes nothing. */
  replayInputs(sourceIds: readonly number[]): Promise<ReplayInput[]> {
    const sources = this.catalog.sources.filter((source) => isLog(source) && sourceIds.includes(source.id));
    const inputOf = async (source: KeptSource): Promise<ReplayInput> =>
      replayInput(structuredClone(source), await this.content(source.id), () =>
        Promise.resolve(source.sha256),
      );
    return Promise.all(sources.map(inputOf));
  }

  async addSources(
    files: readonly File[],
    settings: SourceSettings = {},
    work?: WorkOptions,
  ): Promise<SourceReport[]> {
    const reports = await this.change(work, async (draft) => {
      const checked = await edits.checkSettings(draft, settings);
      await this.directory.commit(new Map([[IMPORT_FILE, jsonBlob(files.map((file) => file.name))]]));
      return takeIn(draft, files, checked);
    });
    return structuredClone(reports);
  }

  /** Replaces the source's settings and reads it again. */
  updateSource(id: number, settings: SourceSettings, work?: WorkOptions): Promise<void> {
    return this.change(work, (draft) => edits.updateSource(draft, id, settings));
  }

  removeSource(id: number, work?: WorkOptions): Promise<void> {
    return this.change(work, (draft) => edits.removeSource(draft, id));
  }

  /** Lets `FROM` name a source by another name; null removes the alias. */
  setAlias(alias: string, sourceName: string | null): Promise<void> {
    return this.change(undefined, (draft) => edits.setAlias(draft, alias, sourceName));
  }

  setCollector(definition: CollectorDefinition, work?: WorkOptions): Promise<void> {
    return this.change(work, (draft) => edits.setCollector(draft, definition));
  }

  /** For a built-in collector, this restores its defaults. */
  removeCollector(name: string, work?: WorkOptions): Promise<void> {
    return this.change(work, (draft) => edits.removeCollector(draft, name));
  }

  setHostOffset(host: string, seconds: number, work?: WorkOptions): Promise<void> {
    return this.change(work, (draft) => edits.setHostOffset(draft, host, seconds));
  }

  rebuild(work?: WorkOptions): Promise<void> {
    return this.change(work, discardDerived);
  }

  close(): Promise<void> {
    return this.changes.run(() => {
      this.sql.close();
      this.pages.medium.close();
      this.cache.keepOnly(new Set());
    });
  }

  private notedAttributes(type: string): Run['attributes'] {
    return runsOf(this.index).flatMap((run) =>
      this.types[typeCodeOf(run.lane)] === type ? run.attributes : [],
    );
  }

  private async load(work: WorkOptions): Promise<void> {
    const interrupted = await readJson(this.directory, IMPORT_FILE).catch(() => []);
    if (Array.isArray(interrupted)) {
      this.notices.push(
        `An import was interrupted, and added nothing. Add these again: ${interrupted.join(', ')}.`,
      );
    }
    try {
      const index = await loadIndex(this.directory, this.catalog);
      if (index) {
        await this.pages.load(index);
        await this.adopt(this.catalog, index, true);
        return await this.tidy();
      }
    } catch (error) {
      const detail = error instanceof DamagedStoreError ? error.detail : (error as Error).message;
      this.notices.push(`The database was rebuilt from the evidence, because ${detail}.`);
      await this.freePages();
    }
    await this.rebuild(work);
  }

  private change<T>(work: WorkOptions | undefined, edit: (draft: Draft) => T | Promise<T>): Promise<T> {
    return this.changes.run(async () => {
      const draft = new Draft(this.catalog, this.index, this.directory, this.pages, work ?? {});
      try {
        const result = await edit(draft);
        if (this.isDamaged) discardDerived(draft);
        await derive(draft);
        await commitDraft(draft);
        this.pages.isDamaged = false;
        await this.adopt(draft.catalog, draft.index, draft.index.segments !== this.index.segments);
        return result;
      } finally {
        await this.tidy();
      }
    });
  }

  private async adopt(catalog: Catalog, index: DerivedIndex, hasNewRows: boolean): Promise<void> {
    const readable = new Map<number, ReadableSource>();
    for (const { id, format } of catalog.sources.filter((source) => source.status === 'read')) {
      const blob = index.transcoded.includes(id)
        ? await this.directory.read(textFile(id))
        : await this.evidence(id);
      if (!blob) throw new DamagedStoreError(`${textFile(id)} is missing`);
      const known = this.readable.get(id)?.content;
      const isSame = known && !index.transcoded.includes(id) && !this.index.transcoded.includes(id);
      const content = isSame ? known : new RandomAccessBlob(blob, this.cache);
      await content.prepare();
      readable.set(id, { format: formatNamed(format as FormatName), content });
    }
    // Nothing below waits, so a read sees the old state or the new one.
    this.catalog = catalog;
    this.index = index;
    this.readable = readable;
    this.reader = new RecordReader(this.sql, readable);
    this.stixIdOf = stixIds(
      this.sql,
      this.idHasher,
      index.types,
      new Map(catalog.sources.map((s) => [s.id, s.sha256])),
    );
    if (!hasNewRows) return;
    this.sql.attach(this.pages.virtualFile(index));
    this.revision++;
  }

  /** A failure leaves pages that only take space, and must not hide how the change ended. */
  private async freePages(): Promise<void> {
    await this.pages.keepOnly(this.index, () => saveIndex(this.directory, this.index)).catch(() => undefined);
  }

  private async tidy(): Promise<void> {
    await this.freePages();
    const blocks = [...this.readable.values()].flatMap(({ content }) => [...content.blocks.values()]);
    this.cache.keepOnly(new Set([...this.pages.medium.blobs(), ...blocks]));
    // Leftovers only take space, and the next sweep will find them.
    await sweep(this.directory, this.catalog, this.index).catch(() => undefined);
  }
}
