import { Dexie, type Collection, type Table } from 'dexie';
import type { CaseEdit, CaseRow, Shelf } from './shelf.ts';

interface PartRow {
  caseId: string;
  name: string;
  blob: Blob;
}
type PartKey = [caseId: string, name: string];

/** Cases in IndexedDB. Parts are Blobs, which the browser writes as files without a copy in memory. */
export class DexieShelf implements Shelf {
  readonly isDurable = true;
  private readonly cases: Table<CaseRow, string>;
  private readonly parts: Table<PartRow, PartKey>;

  private constructor(private readonly database: Dexie) {
    database.version(1).stores({ cases: 'id', parts: '[caseId+name]' });
    this.cases = database.table('cases');
    this.parts = database.table('parts');
  }

  static async open(name = 'windhover'): Promise<DexieShelf> {
    // Strict durability: "saved" has to survive a power cut, not only a closed tab.
    const shelf = new DexieShelf(
      new Dexie(name, { chromeTransactionDurability: 'strict', cache: 'disabled' }),
    );
    await shelf.database.open();
    return shelf;
  }

  rows(): Promise<CaseRow[]> {
    return this.cases.toArray();
  }

  row(id: string): Promise<CaseRow | undefined> {
    return this.cases.get(id);
  }

  async part(id: string, name: string): Promise<Blob | undefined> {
    return (await this.parts.get([id, name]))?.blob;
  }

  edit(id: string, decide: (row: CaseRow | undefined) => CaseEdit): Promise<void> {
    return this.write(async () => {
      const { row, parts = [] } = decide(await this.cases.get(id));
      await Promise.all([
        this.cases.put(row),
        ...Array.from(parts, ([name, blob]) =>
          blob ? this.parts.put({ caseId: id, name, blob }) : this.parts.delete([id, name]),
        ),
      ]);
    });
  }

  copy(id: string, rename: (row: CaseRow | undefined) => CaseRow): Promise<void> {
    return this.write(async () => {
      const row = rename(await this.cases.get(id));
      const parts = await this.partsOf(id).toArray();
      await this.cases.add(row);
      await this.parts.bulkAdd(parts.map((part) => ({ ...part, caseId: row.id })));
    });
  }

  remove(id: string): Promise<void> {
    return this.write(async () => {
      await this.partsOf(id).delete();
      await this.cases.delete(id);
    });
  }

  private partsOf(id: string): Collection<PartRow, PartKey> {
    return this.parts.where('[caseId+name]').between([id, Dexie.minKey], [id, Dexie.maxKey]);
  }

  private write(work: () => Promise<void>): Promise<void> {
    return this.database.transaction('rw', this.cases, this.parts, work);
  }
}
