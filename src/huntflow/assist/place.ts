import { foresee, type Shape, type Shapes } from '../check/shapes.ts';
import { parse } from '../syntax/parse.ts';
import { scan, type Scan, type Token } from '../syntax/scan.ts';
import { COMMANDS } from '../syntax/vocabulary.ts';

/** Where the cursor stands in a huntflow. */
export interface Place {
  /** The unfinished word that ends at the cursor. */
  word: string;
  /** The kinds of token that may stand where the word starts. */
  acceptable: string[];
  /** Of the statement in hand, up to the word. */
  tokens: { kind: string; text: string }[];
  isLineStart: boolean;
  /** With the variables that the statements before this one would define. */
  shapes: Shapes;
}

const MAX_WORD_CHARACTERS = 300;
const MAX_SKIPPED_MISTAKES = 50;
const UNFINISHED_WORD = /[\p{L}\p{N}_](?:\[\*\]|\.'[\w -]*'?|[\p{L}\p{N}_.:/-])*$/u;

function startOfLastStatement(tokens: Token[]): number {
  const index = tokens.findLastIndex(
    ({ kind }, position) =>
      kind === 'Target' || (COMMANDS.includes(kind) && tokens[position - 1]?.kind !== 'Assign'),
  );
  return Math.max(0, index);
}

/** Undefined inside a comment or a string, and after a mistake on the same line. */
export function placeAt(code: string, cursor: number, known: Shapes): Place | undefined {
  const typed = code.slice(0, Math.max(0, cursor));
  const word = UNFINISHED_WORD.exec(typed.slice(-MAX_WORD_CHARACTERS))?.[0] ?? '';
  const shapes = new Map<string, Shape>(known);
  let before = typed.slice(0, typed.length - word.length);

  const readWholeStatements = (scanned: Scan): Token[] => {
    const tokens = scanned.tokens.slice(startOfLastStatement(scanned.tokens));
    try {
      for (const statement of parse(before.slice(0, tokens[0]?.from))) foresee(statement, shapes);
    } catch {
      // Completion goes on without the variables of statements that cannot be read.
    }
    return tokens;
  };

  for (let skipped = 0; skipped < MAX_SKIPPED_MISTAKES; skipped++) {
    const scanned = scan(before);
    const tokens = readWholeStatements(scanned);
    const gap = before.slice(scanned.tokens.at(-1)?.to ?? 0, scanned.stop.from);
    if (scanned.stop.from >= before.length) {
      if (/#[^\n]*$/.test(gap)) return undefined;
      return {
        word,
        shapes,
        acceptable: scanned.stop.acceptable,
        tokens: tokens.map(({ kind, from, to }) => ({ kind, text: before.slice(from, to) })),
        isLineStart: tokens.length === 0 || gap.includes('\n'),
      };
    }
    // An unfinished statement fails at the start of the next, which may be sound.
    const resumeAt =
      gap.includes('\n') && tokens.length > 0 ? scanned.stop.from : before.indexOf('\n', scanned.stop.from);
    if (resumeAt < 0) return undefined;
    before = before.slice(resumeAt);
  }
  return undefined;
}
