import type { RuntimeDirectory } from '../store/directory.ts';
import { messageOf } from './rpc.ts';

/** Counts what is written, so that the views can follow any change without being told its kind. */
export class WatchedDirectory implements RuntimeDirectory {
  readonly writes = { sources: 0, variables: 0, documents: 0 };
  /** Why a write failed, until a later one of the case itself succeeds. */
  failure: string | undefined;

  constructor(private readonly inner: RuntimeDirectory) {}

  list(): Promise<string[]> {
    return this.inner.list();
  }

  read(name: string): Promise<Blob | undefined> {
    return this.inner.read(name);
  }

  async commit(changes: ReadonlyMap<string, Blob | null>): Promise<void> {
    try {
      await this.inner.commit(changes);
    } catch (error) {
      this.failure = messageOf(error);
      throw error;
    }
    for (const name of changes.keys()) {
      if (name === 'sources.json') this.writes.sources++;
      else if (name === 'variables.json' || name.startsWith('files/')) this.writes.variables++;
      else if (name.startsWith('documents/')) this.writes.documents++;
      else continue;
      this.failure = undefined;
    }
  }
}
