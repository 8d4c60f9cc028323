import type { Attributes, FileSighting, UserSighting } from '../../entities/log-event.ts';
import { detach } from '../../formats/record.ts';
import type { Run } from '../derived-index.ts';
import { COLUMN, EntityRow } from '../entity-row.ts';
import { CaseTooLargeError, LIMITS } from '../limits.ts';
import type { PageStore } from '../page-store.ts';
import { readLeaf } from '../pages/leaves.ts';
import { decodeRow, viewOf } from '../pages/row-codec.ts';
import { CODE, FIXED_TYPES } from '../schema.ts';
import { addressCode } from './address-type.ts';
import { Lane, lowerLane } from './lane.ts';
import { StringIds } from './string-ids.ts';

/** The types that one attribute identifies, and its column. */
const KEY_COLUMNS = new Map<number, number>([
  [CODE.url, COLUMN.value],
  [CODE['ipv4-addr'], COLUMN.value],
  [CODE['ipv6-addr'], COLUMN.value],
  [CODE['mac-addr'], COLUMN.value],
  [CODE['domain-name'], COLUMN.value],
  [CODE['email-addr'], COLUMN.value],
  [CODE.directory, COLUMN.path],
  [CODE['windows-registry-key'], COLUMN.key],
  [CODE['x-oca-asset'], COLUMN.hostname],
]);

export const isIdentifiedByValue = (code: number): boolean => KEY_COLUMNS.get(code) === COLUMN.value;

const userKey = (login: unknown, id: unknown): string =>
  id === undefined || id === null ? String(login) : `${(login as string | null) ?? ''}\0${id as string}`;

function keyOf(code: number, payload: Uint8Array): string {
  const column = KEY_COLUMNS.get(code);
  if (column !== undefined) return String(decodeRow(payload)[column]);
  const row = new EntityRow(payload);
  if (code === CODE['user-account']) return userKey(row.get('account_login'), row.get('user_id'));
  return JSON.stringify([row.get('name'), row.get('parent_directory_ref'), row.get('hashes')]);
}

/** All entities of one shared type. An entity keeps its id; a change writes the run again. */
class SharedTable {
  readonly lane: Lane;
  isChanged = false;
  private readonly indexes = new StringIds();

  constructor(
    readonly code: number,
    stored: Run | undefined,
    pages: PageStore,
  ) {
    this.lane = new Lane('entity', lowerLane(code), lowerLane(code) + 1, pages);
    for (const [name, targets] of stored?.attributes ?? []) {
      for (const target of [undefined, ...targets]) this.lane.note(name, target);
    }
    for (const page of stored?.pages ?? []) {
      readLeaf(pages.readPage, page, (_id, payload) => {
        const id = this.lane.place(this.lane.reserve(), viewOf(payload), 0, payload.length);
        if (this.find(keyOf(code, payload)) === undefined) this.indexes.addMissed(id - this.lane.firstId);
      });
    }
  }

  find(key: string): number | undefined {
    const index = this.indexes.find(key);
    return index < 0 ? undefined : this.lane.firstId + index;
  }

  /** Adds the lane's finished row, under the key that `find` has just missed. */
  add(): number {
    if (this.indexes.size >= LIMITS.distinctEntities) {
      throw new CaseTooLargeError(LIMITS.distinctEntities, `distinct ${FIXED_TYPES[this.code]} entities`);
    }
    const id = this.lane.place(this.lane.reserve());
    this.indexes.addMissed(id - this.lane.firstId);
    this.isChanged = true;
    return id;
  }

  replace(id: number, row: EntityRow): void {
    this.lane.encode(row).place(id);
    this.isChanged = true;
  }

  fillGaps(id: number, extra: Attributes): void {
    const row = this.lane.placed(id);
    if (Object.keys(extra).every((name) => row.get(name) !== null)) return;
    this.replace(id, row.fillFrom(new EntityRow().setAll(extra)));
  }
}

export interface FileIds {
  file: number;
  directory: number | undefined;
  name: string;
}

/**
 * Entities that are the same in every source: addresses, names, users, hosts and files. A type is
 * read from the store only when an import meets it.
 */
export class SharedEntities {
  private readonly tables: (SharedTable | undefined)[] = [];
  private readonly files = new Map<string, FileIds>();

  constructor(
    private readonly stored: readonly Run[],
    private readonly pages: PageStore,
  ) {}

  table(code: number): SharedTable {
    return (this.tables[code] ??= new SharedTable(code, this.storedRun(code), this.pages));
  }

  /** For a type that one attribute identifies. */
  named(code: number, key: string | undefined): number | undefined {
    if (!key) return undefined;
    const table = this.table(code);
    const id = table.find(key);
    if (id !== undefined) return id;
    table.lane.row.begin().text(KEY_COLUMNS.get(code)!, key);
    table.lane.row.finish();
    return table.add();
  }

  address(text: string | undefined): number | undefined {
    if (!text) return undefined;
    return this.tables[CODE['ipv4-addr']]?.find(text) ?? this.named(addressCode(text), text);
  }

  user(user: UserSighting | undefined): number | undefined {
    if (!user || (user.login === undefined && user.id === undefined)) return undefined;
    const table = this.table(CODE['user-account']);
    const key = userKey(user.login, user.id);
    let id = table.find(key);
    if (id === undefined) {
      table.lane.encode(new EntityRow().set('account_login', user.login).set('user_id', user.id));
      id = table.add();
    }
    if (user.extra) table.fillGaps(id, user.extra);
    return id;
  }

  file(file: FileSighting | undefined): FileIds | undefined {
    if (!file || (!file.path && !file.hashes)) return undefined;
    const hashes = file.hashes && Object.entries(file.hashes).sort(([a], [b]) => (a < b ? -1 : 1));
    const spelling = hashes ? `${file.path}\0${hashes.join()}` : file.path;
    let ids = this.files.get(spelling);
    if (!ids) this.files.set(detach(spelling), (ids = this.addFile(file.path, hashes)));
    if (file.extra) this.table(CODE.file).fillGaps(ids.file, file.extra);
    return ids;
  }

  /** The run of every shared type, written again where it changed. */
  async finish(pause: () => Promise<void>): Promise<Run[]> {
    const runs: Run[] = [];
    for (const code of FIXED_TYPES.keys()) {
      const table = this.tables[code];
      const stored = this.storedRun(code);
      if (table?.isChanged) runs.push(...(await table.lane.finish(pause)));
      else if (stored) runs.push(stored);
    }
    return runs;
  }

  private addFile(path: string, hashes: [string, string][] | undefined): FileIds {
    // A backslash is an ordinary character in a Unix name.
    const cut = Math.max(path.lastIndexOf('/'), path.startsWith('/') ? -1 : path.lastIndexOf('\\'));
    const name = detach(path.slice(cut + 1));
    const directory = cut < 0 ? undefined : this.named(CODE.directory, path.slice(0, cut || 1));
    const table = this.table(CODE.file);
    const row = new EntityRow()
      .set('name', name || undefined)
      .set('parent_directory_ref', directory)
      .set('hashes', hashes?.length ? Object.fromEntries(hashes) : undefined);
    if (directory !== undefined) table.lane.note('parent_directory_ref', CODE.directory);
    const key = keyOf(CODE.file, table.lane.encode(row).row.payload);
    return { file: table.find(key) ?? table.add(), directory, name };
  }

  private storedRun(code: number): Run | undefined {
    return this.stored.find((run) => run.lane === lowerLane(code));
  }
}
