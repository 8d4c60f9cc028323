/** A case as it is stored, beside the parts of its runtime directory. */
export interface CaseRow {
  id: string;
  name: string;
  createdMs: number;
  modifiedMs: number;
  /** The size of each part, so that listing a case opens none of them. */
  sizes: Map<string, number>;
  /** Only the holder of this token may write. Each opening of the case replaces it. */
  writer: string;
  /** A bundle is still being unpacked into the case, which is hidden until that succeeds. */
  isPending: boolean;
}

/** One atomic change to a case. */
export interface CaseEdit {
  row: CaseRow;
  parts?: ReadonlyMap<string, Blob | null>;
}

/** Where cases are kept. Each method changes all that it names, or nothing. */
export interface Shelf {
  readonly isDurable: boolean;
  rows(): Promise<CaseRow[]>;
  row(id: string): Promise<CaseRow | undefined>;
  part(id: string, name: string): Promise<Blob | undefined>;
  /** `decide` sees the row as it is inside the transaction, and throws to change nothing. */
  edit(id: string, decide: (row: CaseRow | undefined) => CaseEdit): Promise<void>;
  copy(id: string, rename: (row: CaseRow | undefined) => CaseRow): Promise<void>;
  remove(id: string): Promise<void>;
}

/** For a browser that refuses IndexedDB: cases last as long as the tab. */
export class MemoryShelf implements Shelf {
  readonly isDurable = false;
  private readonly cases = new Map<string, { row: CaseRow; parts: Map<string, Blob> }>();

  rows(): Promise<CaseRow[]> {
    return Promise.resolve([...this.cases.values()].map(({ row }) => row));
  }

  row(id: string): Promise<CaseRow | undefined> {
    return Promise.resolve(this.cases.get(id)?.row);
  }

  part(id: string, name: string): Promise<Blob | undefined> {
    return Promise.resolve(this.cases.get(id)?.parts.get(name));
  }

  edit(id: string, decide: (row: CaseRow | undefined) => CaseEdit): Promise<void> {
    const kept = this.cases.get(id);
    const edit = decide(kept?.row);
    const parts = kept?.parts ?? new Map<string, Blob>();
    for (const [name, blob] of edit.parts ?? []) {
      if (blob) parts.set(name, blob);
      else parts.delete(name);
    }
    this.cases.set(id, { row: edit.row, parts });
    return Promise.resolve();
  }

  copy(id: string, rename: (row: CaseRow | undefined) => CaseRow): Promise<void> {
    const original = this.cases.get(id);
    const row = rename(original?.row);
    this.cases.set(row.id, { row, parts: new Map(original?.parts) });
    return Promise.resolve();
  }

  remove(id: string): Promise<void> {
    this.cases.delete(id);
    return Promise.resolve();
  }
}
