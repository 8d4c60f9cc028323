import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { forceLinting, linter, lintKeymap, type Diagnostic } from '@codemirror/lint';
import { EditorState, StateEffect, StateField, type Extension } from '@codemirror/state';
import { hoverTooltip, keymap, type EditorView } from '@codemirror/view';
import type { EditorAssistant, EditorMark } from './editor-types.ts';

const CHECK_DELAY_MS = 500;

const setMarks = StateEffect.define<EditorMark[]>();

/** The owner's marks. They describe one text, so an edit removes them. */
const givenMarks = StateField.define<EditorMark[]>({
  create: () => [],
  update: (marks, change) =>
    change.effects.find((effect) => effect.is(setMarks))?.value ??
    (change.docChanged && marks.length > 0 ? [] : marks),
});

export function showMarks(view: EditorView, marks: EditorMark[]): void {
  if (marks.length === 0 && view.state.field(givenMarks).length === 0) return;
  view.dispatch({ effects: setMarks.of(marks) });
  forceLinting(view);
}

function toDiagnostic(mark: EditorMark, length: number): Diagnostic {
  const from = Math.max(0, Math.min(mark.from, length));
  return {
    from,
    to: Math.max(from, Math.min(mark.to, length)),
    severity: mark.severity ?? 'error',
    message: mark.message,
    actions: mark.suggestions?.map((insert) => ({
      name: `Use ${insert}`,
      apply: (view, start, end) => view.dispatch({ changes: { from: start, to: end, insert } }),
    })),
  };
}

async function diagnose(state: EditorState, assistant: EditorAssistant): Promise<Diagnostic[]> {
  const given = state.field(givenMarks);
  // A check is only advice, and fails whenever a cancellation restarts the worker.
  const found = (await assistant.check?.(state.doc.toString()).catch(() => [])) ?? [];
  const others = found.filter((mark) => !given.some(({ from }) => from === mark.from));
  return [...given, ...others].map((mark) => toDiagnostic(mark, state.doc.length));
}

async function complete(
  context: CompletionContext,
  assistant: EditorAssistant,
): Promise<CompletionResult | null> {
  if (!assistant.complete || !(context.explicit || context.matchBefore(/[\w./:-]/))) return null;
  const found = await assistant.complete(context.state.doc.toString(), context.pos).catch(() => []);
  if (found.length === 0) return null;
  const from = found.reduce((least, option) => Math.min(least, option.from), context.pos);
  return {
    from,
    // The assistant has already filtered and ordered them.
    filter: false,
    options: found.map((option) => ({
      label: context.state.sliceDoc(from, option.from) + option.label,
      displayLabel: option.label,
      type: option.kind,
      detail: option.detail ?? option.kind,
      info: option.help,
    })),
  };
}

/** Errors as one types, completion, and help under the pointer. */
export function assistance(assistant: () => EditorAssistant): Extension {
  const autocomplete = (context: CompletionContext): Promise<CompletionResult | null> =>
    complete(context, assistant());
  return [
    givenMarks,
    linter((view) => diagnose(view.state, assistant()), {
      delay: CHECK_DELAY_MS,
      needsRefresh: ({ state, startState, focusChanged }) =>
        focusChanged || state.field(givenMarks) !== startState.field(givenMarks),
    }),
    autocompletion({ icons: false }),
    EditorState.languageData.of(() => [{ autocomplete }]),
    // Tab accepts a completion and otherwise leaves the editor, so the keyboard is never trapped.
    keymap.of([{ key: 'Tab', run: acceptCompletion }, ...lintKeymap]),
    hoverTooltip(
      (view, position) => {
        const help = assistant().help?.(view.state.doc.toString(), position);
        if (!help) return null;
        const dom = document.createElement('div');
        dom.className = 'help';
        dom.appendChild(document.createElement('strong')).textContent = help.title;
        dom.append(help.text);
        return { pos: position, above: true, create: () => ({ dom }) };
      },
      { hoverTime: 700 },
    ),
  ];
}
