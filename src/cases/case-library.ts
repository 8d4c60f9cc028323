import type { RuntimeDirectory } from '../store/directory.ts';
import { NoRoomError } from '../store/limits.ts';
import { copyPageFile, pageFileBytes, pageFileCaseIds, removePageFile } from './page-files.ts';
import { messageOf, namedError } from './rpc.ts';
import type { CaseRow, Shelf } from './shelf.ts';

export interface CaseSummary {
  id: string;
  name: string;
  createdMs: number;
  modifiedMs: number;
  bytes: number;
}

const MAX_NAME_LENGTH = 200;

// `randomUUID` is missing on a page that is served over plain HTTP from another machine.
const randomToken = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(36)).join('');

const cleanName = (name: string): string => name.trim().slice(0, MAX_NAME_LENGTH) || 'Untitled case';

function summarise({ id, name, createdMs, modifiedMs, sizes }: CaseRow): CaseSummary {
  return { id, name, createdMs, modifiedMs, bytes: [...sizes.values()].reduce((sum, size) => sum + size, 0) };
}

function existing(row: CaseRow | undefined): CaseRow {
  if (!row) throw namedError('CaseMissingError', 'This case has been deleted.');
  return row;
}

function explainFailedWrite(error: unknown): never {
  // Dexie reports a full quota as an aborted transaction, with the cause in the message.
  if (!/quota|no space|IOError/i.test(`${String(error)} ${messageOf(error)}`)) throw error;
  throw new NoRoomError();
}

/** The named cases of this browser profile. */
export class CaseLibrary {
  constructor(private readonly shelf: Shelf) {}

  get isDurable(): boolean {
    return this.shelf.isDurable;
  }

  /** The most recently changed first. */
  async list(): Promise<CaseSummary[]> {
    const rows = (await this.shelf.rows()).filter((row) => !row.isPending);
    const cases = rows.map(summarise).sort((a, b) => b.modifiedMs - a.modifiedMs);
    for (const summary of cases) summary.bytes += await pageFileBytes(summary.id);
    return cases;
  }

  /** Cases that a bundle was being unpacked into. */
  async pendingIds(): Promise<string[]> {
    return (await this.shelf.rows()).filter((row) => row.isPending).map((row) => row.id);
  }

  async create(name: string, { isPending = false } = {}): Promise<CaseSummary> {
    const now = Date.now();
    const row: CaseRow = {
      id: randomToken(),
      name: cleanName(name),
      createdMs: now,
      modifiedMs: now,
      sizes: new Map(),
      writer: '',
      isPending,
    };
    await this.shelf.edit(row.id, () => ({ row })).catch(explainFailedWrite);
    return summarise(row);
  }

  /** Naming a pending case makes it visible. */
  async rename(id: string, name: string): Promise<void> {
    await this.shelf.edit(id, (row) => ({
      row: { ...existing(row), name: cleanName(name), isPending: false },
    }));
  }

  async duplicate(id: string, name: string): Promise<string> {
    const now = Date.now();
    const copy = { id: randomToken(), name: cleanName(name), createdMs: now, modifiedMs: now, writer: '' };
    await this.shelf.copy(id, (row) => ({ ...existing(row), ...copy })).catch(explainFailedWrite);
    await copyPageFile(id, copy.id);
    return copy.id;
  }

  async remove(id: string): Promise<void> {
    await this.shelf.remove(id);
    await removePageFile(id);
  }

  /** A tab may have closed halfway through `remove`. */
  async removeStrayPageFiles(): Promise<void> {
    for (const id of await pageFileCaseIds()) if (!(await this.shelf.row(id))) await removePageFile(id);
  }

  /**
   * The case's directory, for writing. Any directory that was claimed earlier is refused from now
   * on, so a tab that was taken over, or a worker that was replaced, cannot write late.
   */
  async claim(id: string): Promise<RuntimeDirectory> {
    const { shelf } = this;
    const writer = randomToken();
    await shelf.edit(id, (row) => ({ row: { ...existing(row), writer } }));
    return {
      list: async () => [...existing(await shelf.row(id)).sizes.keys()],
      read: (name) => shelf.part(id, name),
      async commit(parts) {
        await shelf
          .edit(id, (stored) => {
            const row = existing(stored);
            if (row.writer !== writer)
              throw namedError('CaseTakenError', 'Another tab has taken over this case.');
            const sizes = new Map(row.sizes);
            for (const [name, blob] of parts) {
              if (blob) sizes.set(name, blob.size);
              else sizes.delete(name);
            }
            return { row: { ...row, sizes, modifiedMs: Date.now() }, parts };
          })
          .catch(explainFailedWrite);
      },
    };
  }
}
