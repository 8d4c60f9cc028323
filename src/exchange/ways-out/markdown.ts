import MarkdownIt from 'markdown-it';
import { escapeHtml, revealHidden } from './html.ts';

/** The page and the report have two levels of heading above a note. */
const HEADING_DEPTH = 2;

const markdown = new MarkdownIt({ html: false, linkify: false });
const { rules } = markdown.renderer;

// A note may have come in a bundle, so it loads nothing and links nowhere: addresses are shown as text.
rules.image = (tokens, index) =>
  `<span class="address">[image: ${escapeHtml(tokens[index]?.content ?? '')}]</span>`;
rules.link_open = () => '';
rules.link_close = (tokens, index) => {
  const opening = tokens.findLast((token, position) => position < index && token.type === 'link_open');
  if (!opening || opening.markup === 'autolink') return '';
  return ` <span class="address">(${escapeHtml(String(opening.attrGet('href')))})</span>`;
};

markdown.core.ruler.push('fit_the_page', ({ tokens }) => {
  /** The written levels of the headings that enclose this point. Tags follow these, so none is skipped. */
  let outline: number[] = [];
  for (const token of tokens) {
    if (token.type.startsWith('heading_')) {
      const level = Number(token.tag[1]);
      outline = [...outline.filter((outer) => outer < level), level];
      token.tag = `h${Math.min(6, outline.length + HEADING_DEPTH)}`;
      if (token.nesting === 1) token.attrSet('class', `heading level-${level}`);
    }
    // Alignment comes as an inline style, which the CSP blocks.
    const alignment = String(token.attrGet('style') ?? '').split(':')[1];
    if (alignment) token.attrs = [['class', `align-${alignment}`]];
  }
});

export const markdownHtml = (text: string): string => revealHidden(markdown.render(text));
