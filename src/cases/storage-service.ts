import { expose } from 'comlink';
import type { ReadBundleOptions } from '../exchange/bundle/index.ts';
import type { ImportProgress } from '../store/source.ts';
import { CaseLibrary } from './case-library.ts';
import { DexieShelf } from './dexie-shelf.ts';
import { messageOf } from './rpc.ts';
import { MemoryShelf } from './shelf.ts';

/**
 * What the storage worker offers. It outlives the worker of the open case, which is terminated to
 * cancel a query, and it can finish a write while that worker is busy.
 */
export class StorageService {
  library = new CaseLibrary(new MemoryShelf());
  private unpacking = new AbortController();

  /** Resolves to the reason why cases can be kept in memory only, if there is one. */
  async start(): Promise<string | undefined> {
    try {
      this.library = new CaseLibrary(await DexieShelf.open());
      void this.library.removeStrayPageFiles();
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }

  /** Serves the case's directory to whoever holds the other end of `port`. Resolves to whether it is on disk. */
  async serveDirectory(id: string, port: MessagePort): Promise<boolean> {
    expose(await this.library.claim(id), port);
    return this.library.isDurable;
  }

  /** Unpacks a bundle into a pending case, and resolves to the name that its sender gave it. */
  async unpackBundle(
    id: string,
    bundle: Blob,
    options: Pick<ReadBundleOptions, 'passphrase' | 'maxBytes'>,
    onProgress: (progress: ImportProgress) => void,
  ): Promise<string> {
    const { signal } = (this.unpacking = new AbortController());
    const { readBundle } = await import('../exchange/bundle/index.ts');
    const manifest = await readBundle(bundle, await this.library.claim(id), {
      ...options,
      signal,
      onProgress,
    });
    return manifest.name;
  }

  abort(): void {
    this.unpacking.abort();
  }
}
