import type { Tree } from '@lezer/common';
import { Mistake } from '../errors.ts';
import { MAX_HUNTFLOW_CHARACTERS, MAX_NESTING } from '../limits.ts';
import type { Span } from '../output.ts';
import { parser } from './huntflow.grammar';
import { createTokenizer, tokens } from './tokens.ts';

export interface Token extends Span {
  kind: string;
}

export interface Scan {
  /** Absent when the text is not a whole huntflow. */
  tree: Tree | undefined;
  tokens: Token[];
  /** The first text that does not fit, or else the end; and the kinds of token that would fit there. */
  stop: Span & { acceptable: string[] };
}

/** Runs the grammar without recovering from errors. */
export function scan(code: string): Scan {
  if (code.length > MAX_HUNTFLOW_CHARACTERS) {
    const limit = MAX_HUNTFLOW_CHARACTERS.toLocaleString('en');
    throw new Mistake(
      `A huntflow may have at most ${limit} characters. Put long lists in a file and LOAD it.`,
      {
        from: 0,
        to: 1,
      },
    );
  }
  const read: Token[] = [];
  let stop: Scan['stop'] | undefined;
  let depth = 0;
  const observed = createTokenizer((from, to, kind, acceptable) => {
    // The parser asks again after each reduction, when fewer tokens fit.
    if (from === read.at(-1)?.from) return;
    if (kind === undefined) {
      stop ??= { from, to, acceptable: acceptable() };
      return;
    }
    read.push({ kind, from, to });
    if (kind.startsWith('Close')) depth--;
    if (kind.startsWith('Open') && ++depth > MAX_NESTING) {
      throw new Mistake(`Brackets may be nested at most ${MAX_NESTING} deep.`, { from, to });
    }
  });

  let tree: Tree | undefined;
  try {
    tree = parser.configure({ strict: true, tokenizers: [{ from: tokens, to: observed }] }).parse(code);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return { tree, tokens: read, stop: stop ?? { from: code.length, to: code.length, acceptable: [] } };
}
