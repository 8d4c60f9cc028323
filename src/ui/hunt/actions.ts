import { workspace } from '../cases/workspace.svelte.ts';
import { place } from '../shell/place.svelte.ts';
import { openNotebook } from './notebook.svelte.ts';

/** Shows the notebook, adds the huntflow at its end and runs it. */
export async function hunt(huntflow: string | Promise<string>): Promise<void> {
  try {
    const text = await huntflow;
    place.go('hunt', { tree: undefined, graph: undefined });
    await openNotebook().addAndRun(text);
  } catch (error) {
    workspace.report(error);
  }
}

export async function openHuntbook(file: File): Promise<void> {
  try {
    await openNotebook().openFile(file);
    place.go('hunt', { tree: undefined, graph: undefined });
  } catch (error) {
    workspace.report(error);
  }
}

export function draw(drawing: 'tree' | 'graph', variable: string): void {
  place.go('hunt', { tree: undefined, graph: undefined, [drawing]: variable });
}
