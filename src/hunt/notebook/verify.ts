import type { Cell, CellRun, CellText, StoredOutput } from './document.ts';
import { staleReasons, type CaseState } from './staleness.ts';
import { chartContent } from './stored-outputs.ts';

export interface CellRemark {
  cellId: string;
  /** Counted from 1. */
  position: number;
  message: string;
}

export interface Verification {
  /** The cells whose stored outputs were compared. */
  checked: number;
  differences: CellRemark[];
  skipped: CellRemark[];
}

function sizeOf(output: StoredOutput | undefined): string {
  if (output?.kind === 'variable') return `${output.entities} entities in ${output.records} records`;
  if (output?.kind === 'table') return `${output.total} rows`;
  return output ? `a ${output.kind} output` : 'nothing';
}

function differenceOf(stored: CellRun, fresh: CellRun): string | undefined {
  if (stored.error?.message !== fresh.error?.message) {
    return fresh.error ? `It now fails: ${fresh.error.message}` : 'It failed before, and now runs.';
  }
  for (let index = 0; index < Math.max(stored.outputs.length, fresh.outputs.length); index++) {
    const [before, now] = [stored.outputs[index], fresh.outputs[index]];
    const [sizeBefore, sizeNow] = [sizeOf(before), sizeOf(now)];
    if (sizeBefore !== sizeNow) return `Output ${index + 1} was ${sizeBefore}, and is now ${sizeNow}.`;
    if (before?.digest !== now?.digest || shownOf(before) !== shownOf(now)) {
      return `Output ${index + 1} has other values than were stored.`;
    }
  }
  return undefined;
}

/** What a reader sees. A stored digest alone would not show that this was altered in a bundle. */
function shownOf(output: StoredOutput | undefined): string {
  if (output?.kind === 'chart') return chartContent(output.chart);
  if (output?.kind === 'fields') return JSON.stringify(output.fields);
  if (output?.kind !== 'table') return '';
  const rows =
    output.rows.length === output.total ? output.rows.map((row) => JSON.stringify(row)).sort() : [];
  return JSON.stringify([output.columns, rows]);
}

/** Runs again, from the top, each cell that has run, and compares the outputs that were up to date. */
export async function verifyCells(
  cells: readonly Cell[],
  state: CaseState,
  run: (cell: CellText) => Promise<CellRun>,
): Promise<Verification> {
  const asRun = cells.map((cell) => ({ ...cell, text: cell.run?.text ?? cell.text }));
  const stale = staleReasons(asRun, state);
  const result: Verification = { checked: 0, differences: [], skipped: [] };
  for (const [index, cell] of asRun.entries()) {
    if (!cell.run || cell.kind === 'markdown') continue;
    const fresh = await run(cell);
    const place = { cellId: cell.id, position: index + 1 };
    const reason = stale.get(cell.id);
    if (reason) result.skipped.push({ ...place, message: reason });
    else result.checked++;
    const message = reason ? undefined : differenceOf(cell.run, fresh);
    if (message) result.differences.push({ ...place, message });
  }
  return result;
}
