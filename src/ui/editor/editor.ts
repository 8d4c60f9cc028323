import { closeBrackets, closeBracketsKeymap, closeCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { Annotation, Compartment, EditorState, Prec, type Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { assistance, showMarks } from './assistance.ts';
import type { EditorAssistant, EditorHelp, EditorLanguage, EditorMark } from './editor-types.ts';
import { loadLanguage } from './languages.ts';
import { editorTheme } from './theme.ts';

interface EditorHooks {
  assistant: () => EditorAssistant;
  onchange: (text: string) => void;
  onrun: ((moveOn: boolean) => void) | undefined;
  onhelp: (help: EditorHelp | undefined) => void;
}

interface EditorSettings {
  language: EditorLanguage;
  label: string;
  placeholder: string;
  readonly: boolean;
  lineNumbers: boolean;
}

/** Marks a change that came from the owner, who need not be told of it. */
const fromOwner = Annotation.define<true>();

/** CodeMirror in a shadow root: only there does it add its styles in a way that the CSP allows. */
export class Editor {
  private readonly view: EditorView;
  private readonly settings = new Compartment();
  private readonly syntax = new Compartment();
  private language: EditorLanguage | undefined;

  constructor(
    host: HTMLElement,
    text: string,
    private readonly hooks: EditorHooks,
  ) {
    const root = host.attachShadow({ mode: 'open' });
    this.view = new EditorView({
      root,
      parent: root,
      doc: text,
      extensions: [
        this.runKeys(),
        history(),
        highlightSpecialChars(),
        bracketMatching(),
        closeBrackets(),
        assistance(hooks.assistant),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        editorTheme,
        this.settings.of([]),
        this.syntax.of([]),
        EditorView.updateListener.of(
          ({ docChanged, selectionSet, focusChanged, transactions, state, view }) => {
            if (docChanged && !transactions.some((change) => change.annotation(fromOwner))) {
              hooks.onchange(state.doc.toString());
            }
            if (docChanged || selectionSet || focusChanged) {
              const { head } = state.selection.main;
              hooks.onhelp(view.hasFocus ? hooks.assistant().help?.(state.doc.toString(), head) : undefined);
            }
          },
        ),
      ],
    });
  }

  configure(settings: EditorSettings): void {
    const extensions = [
      EditorView.contentAttributes.of({ 'aria-label': settings.label, tabindex: '0' }),
      EditorState.readOnly.of(settings.readonly),
      settings.placeholder ? placeholder(settings.placeholder) : [],
      settings.lineNumbers ? lineNumbers() : [],
    ];
    this.view.dispatch({ effects: this.settings.reconfigure(extensions) });
    if (settings.language === this.language) return;
    this.language = settings.language;
    void loadLanguage(settings.language, this.hooks.assistant).then((support) => {
      if (this.language === settings.language)
        this.view.dispatch({ effects: this.syntax.reconfigure(support) });
    });
  }

  setText(text: string): void {
    const { state } = this.view;
    if (state.toText(text).eq(state.doc)) return;
    this.view.dispatch({
      changes: { from: 0, to: state.doc.length, insert: text },
      annotations: fromOwner.of(true),
    });
  }

  setMarks(marks: EditorMark[]): void {
    showMarks(this.view, marks);
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text), { scrollIntoView: true });
    this.view.focus();
  }

  focus(): void {
    this.view.focus();
  }

  destroy(): void {
    this.language = undefined;
    this.view.destroy();
  }

  private runKeys(): Extension {
    const { onrun } = this.hooks;
    if (!onrun) return [];
    const running =
      (moveOn: boolean) =>
      (view: EditorView): boolean => {
        closeCompletion(view);
        onrun(moveOn);
        return true;
      };
    return Prec.highest(
      keymap.of([
        { key: 'Mod-Enter', run: running(false) },
        { key: 'Ctrl-Enter', run: running(false) },
        { key: 'Shift-Enter', run: running(true) },
      ]),
    );
  }
}
