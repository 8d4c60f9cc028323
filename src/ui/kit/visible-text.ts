/** Controls, direction overrides and characters without width: all that can hide or reorder text. */
const HIDDEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}\p{Default_Ignorable_Code_Point}]/gu;

const NAMES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export interface TextPiece {
  text: string;
  kind: 'plain' | 'hidden' | 'match';
}

/** Start and end, in UTF-16 units. */
export type TextRange = readonly [number, number];

const nameOf = (character: string): string =>
  NAMES[character] ?? `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;

/** For where only a string will do: a title, an option, a canvas. */
export const visibleText = (text: string): string =>
  text.replace(HIDDEN, (character) => `‹${nameOf(character)}›`);

/** `text` cut at its hidden characters and at `matches`, which are in order and do not overlap. */
export function textPieces(text: string, matches: readonly TextRange[], keepsLines: boolean): TextPiece[] {
  const pieces: TextPiece[] = [];
  const add = (part: string, kind: TextPiece['kind']): void => {
    let done = 0;
    for (const { 0: character, index } of part.matchAll(HIDDEN)) {
      if (character === '\t' || (keepsLines && character === '\n')) continue;
      if (index > done) pieces.push({ text: part.slice(done, index), kind });
      pieces.push({ text: nameOf(character), kind: 'hidden' });
      done = index + character.length;
    }
    if (done < part.length) pieces.push({ text: part.slice(done), kind });
  };
  let position = 0;
  for (const [start, end] of matches) {
    add(text.slice(position, start), 'plain');
    add(text.slice(start, end), 'match');
    position = end;
  }
  add(text.slice(position), 'plain');
  return pieces;
}
