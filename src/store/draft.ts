import type { Catalog, KeptSource } from './catalog.ts';
import type { DerivedIndex } from './derived-index.ts';
import type { RuntimeDirectory } from './directory.ts';
import type { PageStore } from './page-store.ts';
import type { ImportProgress, WorkOptions } from './source.ts';

const PAUSE_INTERVAL_MS = 200;

/** A change in the making. The case sees none of it until all of it is committed. */
export class Draft {
  readonly catalog: Catalog;
  readonly index: DerivedIndex;
  /** The sources to read and replay. */
  readonly staleSourceIds = new Set<number>();
  /** What the sources that were read are read from: their evidence, or its UTF-8 copy. */
  readonly contents = new Map<number, Blob>();
  /** The hashes of new evidence, which are worked out beside the replay. */
  readonly hashes = new Map<number, Promise<string>>();
  progress: ImportProgress = { phase: 'unpacking', name: '', bytes: 0, totalBytes: 0, records: 0 };
  private lastPauseMs = -Infinity;

  constructor(
    catalog: Catalog,
    index: DerivedIndex,
    readonly directory: RuntimeDirectory,
    readonly pages: PageStore,
    readonly work: WorkOptions,
  ) {
    this.catalog = structuredClone(catalog);
    this.index = { ...index, types: [...index.types] };
  }

  sha256(source: KeptSource): Promise<string> {
    return this.hashes.get(source.id) ?? Promise.resolve(source.sha256);
  }

  /** Saves finished pages, reports progress, and lets a request to cancel arrive. */
  readonly pause = async (): Promise<void> => {
    await this.pages.medium.save(false);
    if (performance.now() - this.lastPauseMs > PAUSE_INTERVAL_MS) {
      this.work.onProgress?.({ ...this.progress });
      await new Promise((resolve) => setTimeout(resolve));
      this.lastPauseMs = performance.now();
    }
    this.work.signal?.throwIfAborted();
  };
}
