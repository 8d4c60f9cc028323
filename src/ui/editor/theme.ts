import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

// Custom properties pass into a shadow root, so one theme serves both light and dark.
const layout = EditorView.theme({
  '&': { height: '100%', color: 'var(--text)', fontSize: '12.5px' },
  '&.cm-focused': { outline: '1px solid var(--accent)', borderRadius: '3px' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '20px', fontVariantLigatures: 'none' },
  '.cm-content': { padding: '6px 0', caretColor: 'var(--text)' },
  '.cm-line': { padding: '0 8px' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.cm-specialChar': { color: 'var(--danger)' },
  '.cm-gutters': { border: 'none', background: 'transparent', color: 'var(--muted)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--selected)' },
  '&.cm-focused .cm-nonmatchingBracket': { background: 'var(--danger-surface)' },
  '.cm-tooltip, .cm-panels': {
    border: '1px solid var(--border)',
    borderRadius: 'var(--radius)',
    background: 'var(--surface)',
    color: 'var(--text)',
    fontFamily: 'var(--font)',
  },
  '.cm-tooltip': { boxShadow: 'var(--shadow)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { maxHeight: '16em', fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { display: 'flex', gap: '18px', padding: '3px 8px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--selected)',
    color: 'var(--text)',
  },
  '.cm-completionDetail': {
    maxWidth: '380px',
    marginLeft: 'auto',
    overflow: 'hidden',
    color: 'var(--muted)',
    font: '12px var(--font)',
    textOverflow: 'ellipsis',
  },
  '.help, .cm-diagnostic, .cm-tooltip.cm-completionInfo': { maxWidth: '460px', padding: '6px 10px' },
  '.help strong': { display: 'block', font: '600 12px/20px var(--mono)' },
  '.cm-diagnostic-error': { borderLeft: '3px solid var(--danger)' },
  '.cm-diagnostic-warning': { borderLeft: '3px solid var(--warning)' },
  '.cm-diagnosticAction': { background: 'var(--selected)', color: 'var(--text)' },
  // CodeMirror draws its underlines with data: images, which the CSP blocks.
  '.cm-lintRange': { backgroundImage: 'none', textDecorationSkipInk: 'none', textUnderlineOffset: '3px' },
  '.cm-lintRange-error': { backgroundImage: 'none', textDecoration: 'underline wavy var(--danger)' },
  '.cm-lintRange-warning': { backgroundImage: 'none', textDecoration: 'underline wavy var(--warning)' },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--syntax-keyword)' },
  { tag: [tags.string, tags.regexp, tags.url], color: 'var(--syntax-string)' },
  { tag: [tags.literal, tags.null, tags.atom], color: 'var(--syntax-number)' },
  { tag: [tags.typeName, tags.className], color: 'var(--syntax-type)' },
  { tag: [tags.function(tags.variableName), tags.definition(tags.propertyName)], color: 'var(--accent)' },
  { tag: tags.definition(tags.variableName), fontWeight: '600' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

export const editorTheme: Extension = [layout, syntaxHighlighting(colours)];
