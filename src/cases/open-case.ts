import type { SourceSettings } from '../formats/record.ts';
import { CollectorsApi } from '../hunt/collectors/collectors-api.ts';
import { ExploreApi } from '../hunt/explore/explore-api.ts';
import { HuntSession } from '../hunt/hunt-session.ts';
import { NotebookApi } from '../hunt/notebook/notebook-api.ts';
import type { RuntimeDirectory } from '../store/directory.ts';
import type { Source, SourceReport, WorkOptions } from '../store/source.ts';
import { Store, type StoreOptions } from '../store/store.ts';
import { loadCatalog } from '../store/stored-state.ts';
import { ExchangeApi, type OnProgress } from './exchange-api.ts';
import { SampleApi } from './sample-api.ts';
import { sourceDifferences } from './source-differences.ts';
import { WatchedDirectory } from './watched-directory.ts';

/** What the page reads after each change. A number that differs from the last one means "redraw". */
export interface CaseSnapshot {
  sources: Source[];
  revisions: { data: number; variables: number; documents: number };
  notices: string[];
  saveFailure: string | undefined;
}

/** All that the page can ask of the open case. Arguments and results are cloneable. */
export class OpenCase {
  readonly explore: ExploreApi;
  readonly notebook: NotebookApi;
  readonly collectors: CollectorsApi;
  readonly sample: SampleApi;
  readonly exchange: ExchangeApi;
  private cancelling = new AbortController();

  private constructor(
    readonly hunt: HuntSession,
    private readonly directory: WatchedDirectory,
  ) {
    const work = (onProgress?: OnProgress): WorkOptions => this.work(onProgress);
    this.explore = new ExploreApi(hunt);
    this.notebook = new NotebookApi(hunt);
    this.collectors = new CollectorsApi(hunt, work);
    this.sample = new SampleApi(hunt, work);
    this.exchange = new ExchangeApi(hunt, work);
  }

  static async open(id: string, stored: RuntimeDirectory, options: StoreOptions = {}): Promise<OpenCase> {
    const runtimeDirectory = new WatchedDirectory(stored);
    const before = await loadCatalog(stored);
    const store = await Store.open(runtimeDirectory, options);
    const hunt = await HuntSession.open({ sessionId: id, runtimeDirectory, store });
    // A rebuild replaces the counts that a bundle or an earlier release gave. Part of a case has other sessions.
    const differences = sourceDifferences(before.sources, hunt.store.sources(), 'sessions');
    if (differences.length > 0) {
      hunt.store.notices.push(
        `The evidence reads differently than when it was stored. ${differences.join(' ')}`,
      );
    }
    return new OpenCase(hunt, runtimeDirectory);
  }

  addSources(files: File[], settings: SourceSettings, onProgress?: OnProgress): Promise<SourceReport[]> {
    return this.hunt.addSources(files, { ...settings, ...this.work(onProgress) });
  }

  /** Asks the work in hand to stop. Work that cannot listen is stopped by terminating the worker. */
  abort(): void {
    this.cancelling.abort();
    this.cancelling = new AbortController();
  }

  snapshot(): CaseSnapshot {
    const { store } = this.hunt;
    const { writes, failure } = this.directory;
    const data = store.revision + writes.sources;
    return {
      sources: store.sources(),
      revisions: { data, variables: data + writes.variables, documents: writes.documents },
      notices: store.notices.splice(0),
      saveFailure: failure,
    };
  }

  private work(onProgress?: OnProgress): WorkOptions {
    return { signal: this.cancelling.signal, onProgress };
  }
}
