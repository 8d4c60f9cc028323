import { CATALOG_FILE } from '../store/catalog.ts';
import type { RuntimeDirectory } from '../store/directory.ts';

const isOfStore = (name: string): boolean => name === CATALOG_FILE || name.startsWith('evidence/');

/** A whole case to read, when the caller's store keeps its sources apart from the hunt's files. */
export function joinedDirectory(store: RuntimeDirectory, hunt: RuntimeDirectory): RuntimeDirectory {
  return {
    list: async () => [
      ...(await store.list()).filter(isOfStore),
      ...(await hunt.list()).filter((name) => !isOfStore(name)),
    ],
    read: (name) => (isOfStore(name) ? store : hunt).read(name),
    commit: () => Promise.reject(new Error('A case that is being exported cannot be changed.')),
  };
}
