import type { RuntimeDirectory } from '../store/directory.ts';
import { messageOf } from './rpc.ts';

const isDocument = (name: string): boolean => name.startsWith('documents/');

/** Counts what is written, so that the views can follow any change without being told its kind. */
export class WatchedDirectory implements RuntimeDirectory {
  readonly writes = { sources: 0, variables: 0, documents: 0 };
  private lastFailure: string | undefined;
  /** The page still shows the edit of a document that was refused, whatever else is saved later. */
  private readonly refusedDocuments = new Map<string, string>();

  constructor(private readonly inner: RuntimeDirectory) {}

  /** Why the last change was not saved. */
  get failure(): string | undefined {
    return this.lastFailure ?? [...this.refusedDocuments.values()][0];
  }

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
      this.lastFailure = messageOf(error);
      for (const name of changes.keys())
        if (isDocument(name)) this.refusedDocuments.set(name, this.lastFailure);
      throw error;
    }
    for (const name of changes.keys()) {
      if (name === 'sources.json') this.writes.sources++;
      else if (name === 'variables.json' || name.startsWith('files/')) this.writes.variables++;
      else if (isDocument(name)) this.writes.documents++;
      else continue;
      this.lastFailure = undefined;
      this.refusedDocuments.delete(name);
    }
  }
}
