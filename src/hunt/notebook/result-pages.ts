import type { PageRequest, Value } from '../../huntflow/output.ts';
import type { Target } from '../explore/scope.ts';
import type { HuntSession } from '../hunt-session.ts';
import type { StoredTable } from './document.ts';
import type { SqlCells } from './sql-cells.ts';
import { firstRows } from './stored-outputs.ts';

export interface ResultRow {
  values: Value[];
  /** What the inspector opens for it. */
  target: Target | undefined;
}

export interface ResultPage {
  rows: ResultRow[];
  total: number;
}

/** A SQL result leads to the inspector through a column of one of these names. */
const TARGET_COLUMNS = [
  ['entity_id', 'entity'],
  ['record_id', 'record'],
  ['process_id', 'entity'],
  ['session_id', 'entity'],
] as const;

/** Reads on from the rows that a stored table kept. */
export class ResultPages {
  private readonly confirmed = new Set<string>();

  constructor(
    private readonly hunt: HuntSession,
    private readonly sqlCells: SqlCells,
  ) {}

  /** Undefined when the case no longer gives the table that was stored, so the two must not be mixed. */
  async page(table: StoredTable, request: PageRequest): Promise<ResultPage | undefined> {
    return (await this.isCurrent(table)) ? this.read(table, request) : undefined;
  }

  private async isCurrent(table: StoredTable): Promise<boolean> {
    const key = JSON.stringify([this.hunt.store.revision, table.resultId ?? table.statement, table.digest]);
    if (this.confirmed.has(key)) return true;
    const start = await this.read(table, { offset: 0, limit: table.rows.length }).catch(() => undefined);
    const rows = firstRows(start?.rows.map(({ values }) => values) ?? []);
    if (start?.total !== table.total || JSON.stringify(rows) !== JSON.stringify(table.rows)) return false;
    this.confirmed.add(key);
    return true;
  }

  private async read(table: StoredTable, request: PageRequest): Promise<ResultPage> {
    if (table.resultId !== undefined) {
      const { rows, total, entityIds } = await this.hunt.page(table.resultId, request);
      const targetAt = (index: number): Target | undefined => {
        const id = entityIds[index];
        return typeof id === 'number' ? { kind: 'entity', id } : undefined;
      };
      return { rows: rows.map((values, index) => ({ values, target: targetAt(index) })), total };
    }
    const { columns, rows, total } = await this.hunt.exclusive(() =>
      this.sqlCells.page(table.statement, request),
    );
    const [name, kind] = TARGET_COLUMNS.find(([each]) => columns.includes(each)) ?? [];
    const targetOf = (values: Value[]): Target | undefined => {
      const id = name && values[columns.indexOf(name)];
      return kind && typeof id === 'number' ? { kind, id } : undefined;
    };
    return { rows: rows.map((values) => ({ values, target: targetOf(values) })), total };
  }
}
