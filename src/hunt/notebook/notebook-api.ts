import type { Progress } from '../../exchange/ways-out/output.ts';
import type { AnalyticInfo } from '../../huntflow/apply-contract.ts';
import type { Completion, Diagnostic, PageRequest, Value, VariableInfo } from '../../huntflow/output.ts';
import { fieldAttribute } from '../../store/field-names.ts';
import { Queue } from '../../store/queue.ts';
import type { Target } from '../explore/scope.ts';
import type { HuntSession } from '../hunt-session.ts';
import type { WayOut } from '../ways-out/ways-out.ts';
import { displayStatement, hasType } from './display.ts';
import {
  NOTEBOOK_DOCUMENT,
  NOTEBOOK_VERSION,
  parseNotebook,
  type Cell,
  type CellRun,
  type CellText,
  type StoredTable,
} from './document.ts';
import { neighbours, startGraph, type GraphPart } from './graph.ts';
import { groupMembersHuntflow } from './group-members.ts';
import { readHuntbook, writeHuntbook, type HuntbookFormat } from './huntbooks.ts';
import * as inspection from './inspection.ts';
import type { EntitySummary } from './labels.ts';
import { pivotHuntflow, pivotsOf, type PivotOffer } from './pivots.ts';
import { processTree, type ProcessTree } from './process-tree.ts';
import { ResultPages, type ResultPage } from './result-pages.ts';
import { runCell } from './run-cell.ts';
import { SqlCells } from './sql-cells.ts';
import { startersFor, type Starter } from './starters.ts';
import { dataStampOf } from './stored-outputs.ts';
import { verifyCells, type Verification } from './verify.ts';

/** A cell as the page sends it. Without `run` it keeps the stored one; null removes that. */
export type CellEdit = Omit<Cell, 'run'> & { run?: CellRun | null };

export interface HuntState {
  dataStamp: string;
  variables: VariableInfo[];
}

/** What there is to ask about. */
export interface HuntCatalogue {
  types: { type: string; attributes: string[] }[];
  /** The logs' own fields, as attributes of events. */
  fields: { source: string; attributes: string[] }[];
  tables: Record<string, string[]>;
  analytics: AnalyticInfo[];
  starters: Starter[];
}

/** All that the Hunt view and the inspector ask of the worker. Arguments and results are cloneable. */
export class NotebookApi {
  private readonly sqlCells: SqlCells;
  private readonly results: ResultPages;
  private readonly edits = new Queue();

  constructor(private readonly hunt: HuntSession) {
    this.sqlCells = new SqlCells(hunt.store);
    this.results = new ResultPages(hunt, this.sqlCells);
  }

  cells(): Promise<Cell[]> {
    return this.edits.run(() => this.storedCells());
  }

  /** Stores these cells, in this order, in place of all others. */
  save(cells: CellEdit[]): Promise<void> {
    return this.edit((stored) => {
      const runs = new Map(stored.map(({ id, run }) => [id, run]));
      return cells.map(({ id, kind, text, run = runs.get(id) }) => ({
        id,
        kind,
        text,
        run: run ?? undefined,
      }));
    });
  }

  /** Runs the cell, and stores its outputs if the notebook has a cell with its id. */
  async run(cell: Omit<Cell, 'run'>): Promise<CellRun> {
    const run = await runCell(this.hunt, this.sqlCells, cell);
    await this.edit((cells) =>
      cells.map((each) => (each.id === cell.id && each.kind === cell.kind ? { ...each, run } : each)),
    );
    return run;
  }

  /** It sets variables as the cells do, so it is for a scratch copy of the case. */
  async verify(): Promise<Verification> {
    return verifyCells(await this.cells(), await this.state(), (cell) =>
      runCell(this.hunt, this.sqlCells, cell),
    );
  }

  async state(): Promise<HuntState> {
    return { dataStamp: await dataStampOf(this.hunt.store), variables: this.hunt.interpreter.variables() };
  }

  catalogue(): HuntCatalogue {
    const { store, analyticsManager } = this.hunt;
    const types = [...new Set(store.types)].filter(
      (type) => type !== 'observed-data' && hasType(store, type),
    );
    const logs = store.sources().filter(({ fields, format }) => fields.length > 0 && format !== 'stix');
    return {
      types: types.sort().map((type) => ({ type, attributes: store.attributesOf(type).toSorted() })),
      fields: logs.map(({ name, fields }) => ({
        source: name,
        attributes: [...new Set(fields.map(fieldAttribute))],
      })),
      tables: this.sqlCells.tables(),
      analytics: analyticsManager.list().map(({ name, aliases, description, arguments: taken }) => ({
        name,
        aliases,
        description,
        arguments: taken,
      })),
      starters: startersFor(store),
    };
  }

  check({ kind, text }: CellText): Diagnostic[] {
    return kind === 'sql' ? this.sqlCells.check(text) : this.hunt.interpreter.check(text);
  }

  complete(code: string, cursor: number): Completion[] {
    return this.hunt.interpreter.complete(code, cursor);
  }

  async markdownHtml(text: string): Promise<string> {
    return (await import('../../exchange/ways-out/markdown.ts')).markdownHtml(text);
  }

  page(table: StoredTable, request: PageRequest): Promise<ResultPage | undefined> {
    return this.results.page(table, request);
  }

  /** A huntflow that shows the entities counted in a row of a GROUP; undefined for any other row. */
  membersHuntflow(statement: string, versions: CellRun['reads'], row: [string, Value][]): string | undefined {
    return groupMembersHuntflow(this.hunt, statement, versions, new Map(row));
  }

  /** A DISP of the variable's most telling attributes. */
  displayHuntflow(name: string): string {
    const variable = this.hunt.symtable.get(name);
    const isOfEntities = variable?.command === 'get' || variable?.command === 'find';
    return isOfEntities ? displayStatement(this.hunt.store, name, variable.type) : `DISP ${name}`;
  }

  async savedFile(name: string): Promise<Blob> {
    const blob = await this.hunt.runtimeDirectory.read(`files/${name}`);
    if (!blob) throw new Error(`${name} is no longer in the case. Run the cell again.`);
    return blob;
  }

  readHuntbook(file: File): Promise<CellText[]> {
    return readHuntbook(file);
  }

  writeHuntbook(cells: CellText[], format: HuntbookFormat): string {
    return writeHuntbook(cells, format);
  }

  entity(id: number): inspection.EntityDetails {
    return inspection.entityDetails(this.hunt.store, id);
  }

  sightings(id: number, lineLimit: number): inspection.Sightings {
    return inspection.sightingsOf(this.hunt.store, id, lineLimit);
  }

  record(id: number): inspection.RecordDetails {
    return inspection.recordDetails(this.hunt.store, id);
  }

  holders(recordId: number): EntitySummary[] {
    return inspection.holdersOf(this.hunt.store, recordId);
  }

  pivots(target: Target): PivotOffer[] {
    return pivotsOf(this.hunt.store, target);
  }

  pivotHuntflow(target: Target, label: string): string {
    return pivotHuntflow(this.hunt.store, target, label, new Set(this.hunt.symtable.keys()));
  }

  processTree(variable: string): Promise<ProcessTree> {
    const { store, interpreter } = this.hunt;
    return this.hunt.exclusive(async () => processTree(store, await interpreter.entityIdsSql(variable)));
  }

  graph(variable: string): Promise<GraphPart & { members: number[] }> {
    const { store, interpreter } = this.hunt;
    return this.hunt.exclusive(async () => startGraph(store, await interpreter.entityIdsSql(variable)));
  }

  neighbours(id: number): GraphPart {
    return neighbours(this.hunt.store, id);
  }

  /** The whole case in a format of another tool. `title` heads the report. */
  async exportAs(way: WayOut, title: string, onProgress: Progress = () => undefined): Promise<Blob> {
    const { exportCase } = await import('../ways-out/ways-out.ts');
    return this.hunt.exclusive(() => exportCase(this.hunt, way, title, onProgress));
  }

  private async storedCells(): Promise<Cell[]> {
    return parseNotebook(await this.hunt.readDocument(NOTEBOOK_DOCUMENT)).cells;
  }

  private edit(change: (cells: Cell[]) => Cell[]): Promise<void> {
    return this.edits.run(async () => {
      const cells = change(await this.storedCells());
      await this.hunt.writeDocument(NOTEBOOK_DOCUMENT, { version: NOTEBOOK_VERSION, cells });
    });
  }
}
