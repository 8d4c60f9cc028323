/**
 * A hunt's file area: Kestrel's runtime directory. Everything that a case is lies in one.
 *
 * | Name | Holds |
 * | --- | --- |
 * | `sources.json` | Sources with their settings, aliases and collectors |
 * | `evidence/<n>` | The bytes of source n |
 * | `variables.json`, `values/<n>` | How each variable was made, and data that was given for it |
 * | `files/<name>` | What SAVE wrote |
 * | `log.jsonl` | What ran |
 * | `documents/<name>.json` | Notebook, findings, the user's analytics |
 * | `derived/…` | Whatever can be rebuilt from the rest |
 */
export interface RuntimeDirectory {
  list(): Promise<string[]>;
  read(name: string): Promise<Blob | undefined>;
  /** Writes the blobs and removes the names that map to null: all of it, or nothing. */
  commit(changes: ReadonlyMap<string, Blob | null>): Promise<void>;
}

export class MemoryDirectory implements RuntimeDirectory {
  private readonly files = new Map<string, Blob>();

  list(): Promise<string[]> {
    return Promise.resolve([...this.files.keys()]);
  }

  read(name: string): Promise<Blob | undefined> {
    return Promise.resolve(this.files.get(name));
  }

  commit(changes: ReadonlyMap<string, Blob | null>): Promise<void> {
    for (const [name, blob] of changes) {
      if (blob) this.files.set(name, blob);
      else this.files.delete(name);
    }
    return Promise.resolve();
  }
}

export const jsonBlob = (value: unknown): Blob => new Blob([JSON.stringify(value)]);

export async function readJson(directory: RuntimeDirectory, name: string): Promise<unknown> {
  const blob = await directory.read(name);
  return blob && (JSON.parse(await blob.text()) as unknown);
}

export async function erase(directory: RuntimeDirectory): Promise<void> {
  await directory.commit(new Map((await directory.list()).map((name) => [name, null])));
}
