import { untrack } from 'svelte';
import type { Cell, CellKind, CellText } from '../../hunt/notebook/document.ts';
import type { HuntCatalogue, HuntState } from '../../hunt/notebook/notebook-api.ts';
import { staleReasons } from '../../hunt/notebook/staleness.ts';
import { workspace } from '../cases/workspace.svelte.ts';
import { messageOf } from '../kit/format.ts';

const TYPING_PAUSE_MS = 400;

const isCancellation = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';

/** The cells of one case. Once the user has changed them, this copy leads and the stored one follows. */
export class Notebook {
  cells = $state.raw<Cell[]>();
  loadError = $state<string>();
  state = $state.raw<HuntState>();
  catalogue = $state.raw<HuntCatalogue>();
  /** The cells that are to run. The first is running. */
  queue = $state.raw<string[]>([]);
  /** Why a cell's last run gave no result at all. */
  interruption = $state.raw<{ id: string; message: string }>();
  deleted = $state.raw<{ cell: Cell; index: number }[]>([]);
  /** A cell that should come into view and take the focus, until it has. */
  wanted = $state.raw<{ id: string; part: 'editor' | 'frame' }>();
  /** The cell that last had the focus. */
  activeId = $state<string>();
  scrollTop = 0;

  readonly stale = $derived(this.state && staleReasons(this.cells ?? [], this.state));

  private isEdited = false;
  private isSaveDue = false;
  /** Cells whose outputs the worker does not know of: restored or cleared ones. */
  private unsentRuns: string[] = [];
  private loading: Promise<void> | undefined;

  constructor(readonly caseId: string | undefined) {}

  load(): Promise<void> {
    if (this.isEdited || !this.isOpen) return Promise.resolve();
    return (this.loading = workspace.api.notebook.cells().then(
      (cells) => {
        if (!this.isEdited) [this.cells, this.loadError] = [cells, undefined];
      },
      (error: unknown) => {
        if (!isCancellation(error)) this.loadError = messageOf(error);
      },
    ));
  }

  async refresh(): Promise<void> {
    if (!this.isOpen) return;
    const { notebook } = workspace.api;
    [this.state, this.catalogue] = await Promise.all([notebook.state(), notebook.catalogue()]);
  }

  /** Adds cells at `index`, by default the end, and gives their ids. */
  add(texts: readonly CellText[], index = Infinity): string[] {
    const added = texts.map(({ kind, text }) => ({ id: crypto.randomUUID(), kind, text }));
    this.change((cells) => cells.toSpliced(index, 0, ...added));
    return added.map(({ id }) => id);
  }

  addBlank(kind: CellKind, index?: number): void {
    const [id = ''] = this.add([{ kind, text: '' }], index);
    this.wanted = { id, part: 'editor' };
  }

  async addAndRun(text: string): Promise<void> {
    await this.ready();
    const [id = ''] = this.add([{ kind: 'huntflow', text }]);
    this.wanted = { id, part: 'frame' };
    await this.run([id]);
  }

  /** Appends the cells of a `.hf` or `.ipynb` file. None of them runs. */
  async openFile(file: File): Promise<void> {
    const texts = await workspace.api.notebook.readHuntbook(file);
    await this.ready();
    this.wanted = { id: this.add(texts)[0] ?? '', part: 'frame' };
  }

  setText(id: string, text: string): void {
    this.change((cells) => cells.map((cell) => (cell.id === id ? { ...cell, text } : cell)));
  }

  setKind(id: string, kind: CellKind): void {
    this.unsentRuns.push(id);
    this.change((cells) => cells.map((cell) => (cell.id === id ? { id, kind, text: cell.text } : cell)));
  }

  move(cell: Cell, to: number): void {
    this.change((cells) => cells.filter(({ id }) => id !== cell.id).toSpliced(to, 0, cell));
  }

  remove(cell: Cell, index: number): void {
    this.deleted = [...this.deleted, { cell, index }];
    this.change((cells) => cells.toSpliced(index, 1));
    const neighbour = this.cells?.[index] ?? this.cells?.at(-1);
    this.wanted = neighbour && { id: neighbour.id, part: 'frame' };
  }

  undoDeletion(): void {
    const last = this.deleted.at(-1);
    if (!last) return;
    this.deleted = this.deleted.slice(0, -1);
    this.unsentRuns.push(last.cell.id);
    this.change((cells) => cells.toSpliced(last.index, 0, last.cell));
    this.wanted = { id: last.cell.id, part: 'frame' };
  }

  runAll(): Promise<void> {
    return this.run(this.cells?.filter(({ kind }) => kind !== 'markdown').map(({ id }) => id) ?? []);
  }

  /** Runs the cells in turn, after those that wait. The first to fail stops the rest. */
  async run(ids: readonly string[]): Promise<void> {
    const wasIdle = this.queue.length === 0;
    this.queue = [...this.queue, ...ids.filter((id) => !this.queue.slice(1).includes(id))];
    if (!wasIdle) return;
    this.interruption = undefined;
    for (let id = this.queue[0]; id !== undefined; id = this.queue[0]) {
      const hasSucceeded = await this.runOne(id);
      if (!hasSucceeded && this.queue.length > 1) this.wanted = { id, part: 'frame' };
      this.queue = hasSucceeded ? this.queue.slice(1) : [];
    }
  }

  cancel(): Promise<void> {
    this.queue = this.queue.slice(0, 1);
    return workspace.cancel();
  }

  private get isOpen(): boolean {
    return this.caseId !== undefined && this.caseId === workspace.current?.id;
  }

  private async ready(): Promise<void> {
    await (this.loading ?? this.load());
    if (!this.cells) throw new Error(this.loadError ?? 'The notebook is not open yet.');
  }

  private async runOne(id: string): Promise<boolean> {
    const cell = this.cells?.find((each) => each.id === id);
    if (!cell || cell.kind === 'markdown' || !this.isOpen) return true;
    this.isEdited = true;
    try {
      const run = await workspace.change(async ({ notebook }) => {
        await this.save();
        return notebook.run({ id, kind: cell.kind, text: cell.text });
      });
      this.cells = this.cells?.map((each) =>
        each.id === id && each.kind === cell.kind ? { ...each, run } : each,
      );
      return run.error === undefined;
    } catch (error) {
      this.interruption = { id, message: isCancellation(error) ? 'Cancelled.' : messageOf(error) };
      return false;
    }
  }

  private change(edit: (cells: Cell[]) => Cell[]): void {
    if (!this.cells) return;
    this.cells = edit(this.cells);
    this.isEdited = true;
    this.saveSoon();
  }

  /** The wait is part of the change, so the page does not say "Saved" during it. */
  private saveSoon(): void {
    if (this.isSaveDue || !this.isOpen) return;
    this.isSaveDue = true;
    workspace
      .change(async () => {
        await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
        await this.save();
      })
      .catch((error: unknown) => workspace.report(error));
  }

  private async save(): Promise<void> {
    if (!this.isSaveDue || !this.isOpen) return;
    this.isSaveDue = false;
    const runIds = this.unsentRuns.splice(0);
    const edits = (this.cells ?? []).map(({ run, ...cell }) =>
      runIds.includes(cell.id) ? { ...cell, run: run ?? null } : cell,
    );
    try {
      await workspace.api.notebook.save(edits);
    } catch (error) {
      this.unsentRuns.push(...runIds);
      // Cancelling a query replaces the worker, and takes with it a save that waited behind the query.
      if (isCancellation(error)) this.saveSoon();
      throw error;
    }
  }
}

let current = new Notebook(undefined);

/** The notebook of the open case. It outlives the Hunt view, so cells run on while another view shows. */
export function openNotebook(): Notebook {
  const id = workspace.current?.id;
  if (current.caseId !== id) current = new Notebook(id);
  return current;
}

$effect.root(() => {
  $effect(() => {
    void workspace.documentsRevision;
    const notebook = openNotebook();
    untrack(() => void notebook.load());
  });
  $effect(() => {
    void [workspace.dataRevision, workspace.variablesRevision, workspace.documentsRevision];
    const notebook = openNotebook();
    untrack(() => void notebook.refresh().catch((error: unknown) => workspace.report(error)));
  });
});
