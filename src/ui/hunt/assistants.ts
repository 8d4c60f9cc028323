import type { CellKind } from '../../hunt/notebook/document.ts';
import { workspace } from '../cases/workspace.svelte.ts';
import type { EditorAssistant } from '../editor/editor-types.ts';
import { huntflowHelp, keywordHelp } from './help.ts';
import type { Notebook } from './notebook.svelte.ts';

export function assistantFor(kind: CellKind, notebook: Notebook, cellId: string): EditorAssistant {
  const api = workspace.api.notebook;
  // Only the cell in hand is checked: those below it may name variables that are yet to be made.
  const check: EditorAssistant['check'] = (text) =>
    notebook.activeId === cellId ? api.check({ kind, text }) : Promise.resolve([]);
  if (kind === 'markdown') return {};
  if (kind === 'sql') {
    const tables = notebook.catalogue?.tables ?? {};
    const text = `One read-only SQLite query over ${Object.keys(tables).join(', ')}.`;
    return { check, tables, help: () => ({ title: 'SELECT … FROM events WHERE …', text }) };
  }
  return {
    check,
    help: (code, position) => huntflowHelp(code, position, notebook.catalogue?.analytics ?? []),
    async complete(code, cursor) {
      const completions = await api.complete(code, cursor);
      return completions.map((completion) => ({
        ...completion,
        help:
          completion.kind === 'keyword' && !completion.detail
            ? keywordHelp(completion.label)?.text
            : undefined,
      }));
    },
  };
}
