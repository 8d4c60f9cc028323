import { listWords, Mistake } from '../errors.ts';
import { nearNames } from '../suggest.ts';
import type { Scan } from './scan.ts';
import { COMMANDS, DESCRIPTIONS, KEYWORDS, PUNCTUATION } from './vocabulary.ts';

const MAX_QUOTED_CHARACTERS = 40;

const NAME_KINDS = ['Variable', 'TypeName', 'Attribute', 'Source', 'FileName', 'Analytic', 'Word'];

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
  if (last?.kind === 'Attribute' && /^not$/i.test(code.slice(last.from, last.to))) {
    return " NOT stands before an operator: name NOT LIKE '%.exe'.";
  }
  if (rest !== '' && (isInValue || stop.acceptable.includes('Word'))) return ' Put text in quotes.';
  if (last?.to === stop.from && ['Source', 'FileName'].includes(last.kind)) return ' Put the name in quotes.';
  if (stop.acceptable.includes('Target') && /^(from|where|attr|start|last|limit|offset)\b/i.test(rest)) {
    return ' Clauses have a fixed order: FROM, WHERE, a time range, LIMIT in GET and FIND; WHERE, ATTR, SORT BY, LIMIT, OFFSET in DISP and assignments.';
  }
  return '';
}

/** In `v = GETT process`, the command was read as a variable. */
function misspeltCommand(code: string, { tokens, stop }: Scan): Mistake | undefined {
  const last = tokens.at(-1);
  if (last?.kind !== 'Variable' || tokens.at(-2)?.kind !== 'Assign') return undefined;
  if (code.slice(last.to, stop.from).includes('\n')) return undefined;
  const word = code.slice(last.from, last.to);
  if (COMMANDS.includes(word.toUpperCase())) {
    return new Mistake(`${word.toUpperCase()} gives no variable. Remove the name and "=" before it.`, last);
  }
  const commands = meant(word, COMMANDS);
  return commands.length > 0 ? new Mistake(`${quote(word)} is not a command.`, last, commands) : undefined;
}

/** In `GET WHERE pid = 1`, the keyword was read as the missing name. */
function keywordAsName(code: string, { tokens }: Scan): Mistake | undefined {
  const token = tokens.slice(-3).findLast(({ kind, from, to }) => {
    const word = code.slice(from, to);
    return NAME_KINDS.includes(kind) && word !== 'NOT' && word !== 'NULL' && KEYWORDS.get(word)?.[0] === word;
  });
  if (!token) return undefined;
  const expected = DESCRIPTIONS.get(token.kind) ?? 'a value';
  return new Mistake(`Expected ${expected} before ${code.slice(token.from, token.to)}.`, token);
}

/** In `GET process pid = 1`, the comparison was read as the start of an assignment. */
function looseComparison(code: string, { tokens, stop }: Scan): Mistake | undefined {
  const [before, target] = [tokens.at(-3), tokens.at(-2)];
  if (!before || target?.kind !== 'Target' || !/^(r?['"]|-?\d)/.test(code.slice(stop.from, stop.to)))
    return undefined;
  const keyword = ['TypeName', 'Source', 'Variable'].includes(before.kind) ? 'WHERE' : 'AND or OR';
  return new Mistake(
    `Expected ${keyword} before this comparison. A variable cannot hold a bare value.`,
    target,
  );
}

/** Says what was expected where a scan stopped. */
export function syntaxMistake(code: string, scanned: Scan): Mistake {
  const { stop, tokens } = scanned;
  const earlier =
    misspeltCommand(code, scanned) ?? keywordAsName(code, scanned) ?? looseComparison(code, scanned);
  if (earlier) return earlier;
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
