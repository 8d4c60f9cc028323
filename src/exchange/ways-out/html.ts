const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Controls but tab and line feed, direction overrides, and characters without width. */
const HIDDEN = /(?![\t\n])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}]/gu;

/** Names each character that could hide or reorder text. */
export const revealHidden = (text: string): string =>
  text.replace(
    HIDDEN,
    (character) => `‹U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}›`,
  );

/** Text that stays text, and stays visible, in an element or a quoted attribute. */
export const escapeHtml = (text: string): string =>
  revealHidden(text).replace(/[&<>"']/g, (character) => ENTITIES[character] ?? '');
