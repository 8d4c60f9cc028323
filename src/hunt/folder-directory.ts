import type * as FileSystem from 'node:fs/promises';
import type { RuntimeDirectory } from '../store/directory.ts';

const OWN_NAME =
  /^(?:(?:sources|variables|import)\.json|log\.jsonl|(?:evidence|values|files|documents|derived(?:\/pages|\/text)?)\/(?!\.\.?$)[^/\\]+)$/;
const UNFINISHED_SUFFIX = '.unfinished';

/**
 * A runtime directory in a folder, for Node. Other files in the folder are left alone. A commit
 * writes every file before it renames any, so a failed write changes nothing.
 */
export class FolderDirectory implements RuntimeDirectory {
  private readonly fs: typeof FileSystem;

  constructor(private readonly folder: string) {
    if (typeof process === 'undefined') {
      throw new Error(`A browser cannot open the folder "${folder}". Give a RuntimeDirectory instead.`);
    }
    // Not imported, so that bundlers for browsers do not meet it.
    this.fs = process.getBuiltinModule('node:fs/promises');
  }

  async list(): Promise<string[]> {
    await this.fs.mkdir(this.folder, { recursive: true });
    const paths = await this.fs.readdir(this.folder, { recursive: true });
    return paths
      .map((path) => path.replaceAll('\\', '/'))
      .filter(
        (name) =>
          OWN_NAME.test(name) && !name.endsWith(UNFINISHED_SUFFIX) && !/^derived\/(pages|text)$/.test(name),
      );
  }

  async read(name: string): Promise<Blob | undefined> {
    try {
      return new Blob([await this.fs.readFile(this.pathOf(name))]);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    }
  }

  async commit(changes: ReadonlyMap<string, Blob | null>): Promise<void> {
    for (const [name, blob] of changes) {
      if (!blob) continue;
      const path = this.pathOf(name);
      await this.fs.mkdir(path.slice(0, path.lastIndexOf('/')), { recursive: true });
      await this.fs.writeFile(path + UNFINISHED_SUFFIX, blob.stream());
    }
    for (const [name, blob] of changes) {
      const path = this.pathOf(name);
      await (blob ? this.fs.rename(path + UNFINISHED_SUFFIX, path) : this.fs.rm(path, { force: true }));
    }
  }

  private pathOf(name: string): string {
    if (!OWN_NAME.test(name)) throw new Error(`A runtime directory cannot hold "${name}".`);
    return `${this.folder}/${name}`;
  }
}
