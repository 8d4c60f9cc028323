import type { Span } from '../../huntflow/output.ts';

export class SqlError extends Error {
  override readonly name = 'SqlError';

  constructor(
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

const MAX_CHARACTERS = 100_000;
/** A comment, a string, a quoted name, a parameter, a word, or any other character. */
const TOKEN = /--[^\n]*|\/\*[^]*?(?:\*\/|$)|'[^']*'?|"[^"]*"?|`[^`]*`?|\[[^\]]*\]?|[\w$\P{ASCII}]+|\S/gu;
const CLOSERS = new Map([
  ["'", "'"],
  ['"', '"'],
  ['`', '`'],
  ['[', ']'],
]);

interface Token extends Span {
  text: string;
}

function tokensOf(sql: string): Token[] {
  return [...sql.matchAll(TOKEN)]
    .map(({ 0: text, index }) => ({ text, from: index, to: index + text.length }))
    .filter(({ text }) => !text.startsWith('--') && !text.startsWith('/*'));
}

/** The cell's one query, fit to stand in parentheses, where SQLite allows nothing that writes. */
export function singleQuery(sql: string): string | undefined {
  if (sql.length > MAX_CHARACTERS)
    throw new SqlError(`A SQL cell holds at most ${MAX_CHARACTERS} characters.`);
  const tokens = tokensOf(sql);
  while (tokens.at(-1)?.text === ';') tokens.pop();
  const [first] = tokens;
  if (!first) return undefined;
  if (!/^(select|with|values)$/i.test(first.text)) {
    throw new SqlError('SQL cells only read. Begin with SELECT or WITH.', first);
  }
  const open: Token[] = [];
  for (const token of tokens) {
    const { text } = token;
    const closer = CLOSERS.get(text.charAt(0));
    if (text === ';')
      throw new SqlError('A SQL cell holds one statement. Put the next in its own cell.', token);
    if (/^[?:@#$]/.test(text))
      throw new SqlError('SQL cells take no parameters. Write the value itself.', token);
    if (closer && (text.length === 1 || !text.endsWith(closer))) {
      throw new SqlError(`This quotation has no closing ${closer}.`, token);
    }
    if (text === '(') open.push(token);
    if (text === ')' && !open.pop()) throw new SqlError('This ) closes nothing.', token);
  }
  if (open[0]) throw new SqlError('This ( is never closed.', open[0]);
  return sql.slice(first.from, tokens.at(-1)?.to);
}

/** SQLite's complaint, at the word that it names. */
export function locatedError(sql: string, error: unknown): SqlError {
  const message = error instanceof Error ? error.message : String(error);
  const tokens = tokensOf(sql);
  // The parenthesis is ours: the query stopped short of it.
  if (message.startsWith('near ")"'))
    return new SqlError('The query ends, or closes a ( ), too early.', tokens.at(-1));
  const word = /^near "(.*)":|^(?:no such \w+|ambiguous column name): (?:\w+\.)?(\S+)/s.exec(message);
  const name = word?.[1] ?? word?.[2];
  return new SqlError(
    `SQLite: ${message}.`,
    tokens.find(({ text }) => text === name),
  );
}
