import { listWords, Mistake } from '../errors.ts';
import { nearNames } from '../suggest.ts';
import type { Scan } from './scan.ts';
import { COMMANDS, DESCRIPTIONS, KEYWORDS, PUNCTUATION } from './vocabulary.ts';

const MAX_QUOTED_CHARACTERS = 40;

/** Words of other query languages, and ours for them. */
const FOREIGN_WORDS = new Map(
  Object.entries({
    SELECT: 'GET',
    FETCH: 'GET',
    SEARCH: 'GET',
    SHOW: 'DISP',
    PRINT: 'DISP',
    DISPLAY: 'DISP',
    ORDER: 'SORT',
    CONTAINS: 'LIKE',
    ILIKE: 'LIKE',
    REGEXP: 'MATCHES',
    SPAWNED: 'created',
    MEAN: 'AVG',
    DISTINCT: 'NUNIQUE',
    END: 'STOP',
    '&': 'AND',
    '|': 'OR',
  }),
);

function expectation(acceptable: string[]): string {
  if (acceptable.includes('Word') && acceptable.includes('Number')) return 'a value';
  const isBetweenStatements = acceptable.includes('Target');
  const choices = acceptable.flatMap((kind) => {
    if (isBetweenStatements && COMMANDS.includes(kind)) return [];
    if (kind === 'SortBy') return ['SORT BY'];
    const punctuation = PUNCTUATION.get(kind);
    if (punctuation) return [`"${punctuation}"`];
    return KEYWORDS.get(kind)?.map((word) => word.toUpperCase()) ?? DESCRIPTIONS.get(kind) ?? [];
  });
  if (isBetweenStatements) choices.push('a statement such as GET, DISP or "name = …"');
  return listWords(choices, 'or');
}

function advice(code: string, { tokens, stop }: Scan): string {
  const last = tokens.at(-1);
  const rest = code.slice(stop.from, stop.from + MAX_QUOTED_CHARACTERS);
  const isInValue = last?.to === stop.from && ['Word', 'Reference', 'Number'].includes(last.kind);
  if (/^[‘’“”]/.test(rest)) return ` Use straight quotes: ' or ".`;
  if (last?.kind === 'Operator' && /^null\b/i.test(rest)) return ' Write IS NULL or IS NOT NULL.';
  if (last?.kind === 'Attribute' && /^not$/i.test(code.slice(last.from, last.to))) {
    return " NOT stands before an operator: name NOT LIKE '%.exe'.";
  }
  if (rest !== '' && (isInValue || stop.acceptable.includes('Word'))) return ' Put text in quotes.';
  if (stop.acceptable.includes('Source') || stop.acceptable.includes('FileName')) return '';
  if (last?.to === stop.from && ['Source', 'FileName'].includes(last.kind)) return ' Put the name in quotes.';
  if (stop.acceptable.includes('Target') && /^(from|where|attr|start|last|limit|offset)\b/i.test(rest)) {
    return ' Clauses have a fixed order: FROM, WHERE, a time range, LIMIT in GET and FIND; WHERE, ATTR, SORT BY, LIMIT, OFFSET in DISP and assignments.';
  }
  return '';
}

/** Says what was expected where a scan stopped. */
export function syntaxMistake(code: string, scanned: Scan): Mistake {
  const { stop, tokens } = scanned;
  const expected = expectation(stop.acceptable);
  const last = tokens.at(-1);
  if (stop.from >= code.length) {
    const span = last ?? stop;
    return new Mistake(`Expected ${expected} after ${quote(code.slice(span.from, span.to))}.`, span);
  }

  const found = code.slice(stop.from, stop.to);
  if (found === "'" || found === '"') {
    const lineEnd = code.indexOf('\n', stop.from);
    const message = `This string is never closed. End it with ${found} on the same line, and write a backslash as \\\\.`;
    return new Mistake(message, { from: stop.from, to: lineEnd < 0 ? code.length : lineEnd });
  }

  // In `v = GETT process`, the misspelt command was read as a variable.
  if (last?.kind === 'Variable' && tokens.at(-2)?.kind === 'Assign') {
    const word = code.slice(last.from, last.to);
    const commands = meant(word, COMMANDS);
    const isSameLine = !code.slice(last.to, stop.from).includes('\n');
    if (commands.length > 0 && isSameLine) {
      const isCommand = COMMANDS.includes(word.toUpperCase());
      return isCommand
        ? new Mistake(`${word.toUpperCase()} gives no variable. Remove the name and "=" before it.`, last)
        : new Mistake(`${quote(word)} is not a command.`, last, commands);
    }
  }

  const keywords = stop.acceptable.flatMap((kind) => KEYWORDS.get(kind) ?? []);
  const message = `Expected ${expected}, but found ${quote(found)}.${advice(code, scanned)}`;
  return new Mistake(message, { from: stop.from, to: stop.to }, meant(found, keywords));
}

function meant(word: string, keywords: readonly string[]): string[] {
  const ours = FOREIGN_WORDS.get(word.toUpperCase());
  return ours && keywords.includes(ours) ? [ours] : nearNames(word, keywords);
}

function quote(text: string): string {
  return `"${text.length > MAX_QUOTED_CHARACTERS ? `${text.slice(0, MAX_QUOTED_CHARACTERS)}…` : text}"`;
}
