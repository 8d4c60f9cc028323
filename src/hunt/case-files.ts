import type { RuntimeDirectory } from '../store/directory.ts';
import type { Store } from '../store/store.ts';

const SAVED_PREFIX = 'files/';

const baseName = (path: string): string => path.split(/[/\\]/).at(-1) ?? '';

/** The files that LOAD, SAVE and analytics name: those that the hunt saved, then the sources. */
export class CaseFiles {
  private constructor(
    private readonly store: Store,
    private readonly directory: RuntimeDirectory,
    private readonly savedNames: Set<string>,
  ) {}

  static async open(store: Store, directory: RuntimeDirectory): Promise<CaseFiles> {
    const saved = (await directory.list()).filter((name) => name.startsWith(SAVED_PREFIX));
    return new CaseFiles(store, directory, new Set(saved.map(baseName)));
  }

  names(): string[] {
    return [...new Set([...this.savedNames, ...this.store.sources().map((source) => baseName(source.name))])];
  }

  async read(path: string): Promise<Blob | undefined> {
    const name = baseName(path);
    if (this.savedNames.has(name)) return this.directory.read(SAVED_PREFIX + name);
    const alias = Object.entries(this.store.aliases).find(([each]) => each === name)?.[1];
    // A compressed file is kept unpacked, under its name without the suffix.
    const wanted = [path, name, alias, name.replace(/\.gz$/i, '')];
    for (const candidate of wanted) {
      const matches = this.store
        .sources()
        .filter((s) => s.name === candidate || baseName(s.name) === candidate);
      if (matches.length > 1) {
        throw new Error(
          `"${path}" could be ${matches.map((s) => s.name).join(' or ')}. Give one an alias, and use that.`,
        );
      }
      if (matches[0]) return this.store.evidence(matches[0].id);
    }
    return undefined;
  }

  /** Gives the name that the file has in the case. */
  async write(path: string, blob: Blob): Promise<string> {
    const name = baseName(path).replace(/[\p{Cc}\p{Cf}]/gu, '_');
    await this.directory.commit(new Map([[SAVED_PREFIX + name, blob]]));
    this.savedNames.add(name);
    return name;
  }
}
