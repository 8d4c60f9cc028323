import { ExternalTokenizer, type InputStream, type Stack } from '@lezer/lr';
import { KEYWORDS, PUNCTUATION, SHORT_UNITS } from './vocabulary.ts';

/** Told of each place where a token is wanted. `kind` is undefined when none that fits is there. */
export type TokenObserver = (
  from: number,
  to: number,
  kind: string | undefined,
  acceptable: () => string[],
) => void;

const MAX_RUN_CHARACTERS = 2000;
const NAME = String.raw`[A-Za-z_][\w-]*`;
const STEP = String.raw`(?:\[\*\])?`;
const INNER_STEPS = String.raw`(?:\.(?:[\w-]+|'[^']*')${STEP})*`;
const PATH = `(?:${NAME}|'[^']+')${STEP}${INNER_STEPS}`;
const ADDRESS = String.raw`(?:[A-Za-z][\w+-]*://[^\s,'"()]+|[\p{L}\p{N}_./-]+)`;
const TIME = String.raw`\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-][\d:]+)?)?`;

/** In order of preference. */
const PATTERNS = Object.entries({
  Operator: '==|!=|<=|>=|[=<>]',
  Time: TIME,
  Count: String.raw`\d+(?![\d.])`,
  Number: String.raw`-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?(?![\d.])`,
  Variable: String.raw`[A-Za-z_]\w*(?![\w-])`,
  TypeName: NAME,
  TypePrefix: `${NAME}:`,
  Attribute: PATH,
  Alias: PATH,
  ArgumentName: NAME,
  Reference: String.raw`[A-Za-z_]\w*\.${PATH}`,
  Word: NAME,
  Source: ADDRESS,
  FileName: ADDRESS,
  Analytic: ADDRESS,
}).map(([kind, source]) => [kind, new RegExp(`^(?:${source})`, 'u')] as const);

const QUOTED_KINDS = ['String', 'Time', 'Source', 'FileName', 'Analytic'];
const CALLED_KINDS = new Set(['Transform', 'BIN']);
const PUNCTUATION_KINDS = new Map([...PUNCTUATION].map(([kind, text]) => [text, kind]));
const KEYWORD_KINDS = new Map<string, string[]>(SHORT_UNITS.map((word) => [word, ['Unit']]));
for (const [kind, words] of KEYWORDS) {
  for (const word of words.map((each) => each.toUpperCase())) {
    KEYWORD_KINDS.set(word, [...(KEYWORD_KINDS.get(word) ?? []), kind]);
  }
}
const ALL_KINDS = [
  ...new Set([
    ...KEYWORDS.keys(),
    ...PUNCTUATION.keys(),
    ...PATTERNS.map(([kind]) => kind),
    'String',
    'Target',
  ]),
];

function characterAt(input: InputStream, offset: number): string {
  const code = input.peek(offset);
  return code < 0 ? '' : String.fromCharCode(code);
}

/** The text from `offset` that one token could cover. Only a quoted name may hold a separator. */
function runAt(input: InputStream, offset: number): string {
  let run = '';
  let isQuoted = false;
  while (run.length < MAX_RUN_CHARACTERS) {
    const character = characterAt(input, offset + run.length);
    if (character === '' || character === '\n' || (!isQuoted && run !== '' && /[\s,()"#]/.test(character)))
      break;
    if (character === "'") isQuoted = !isQuoted;
    run += character;
  }
  return run;
}

function skipSpace(input: InputStream, offset: number): number {
  let isComment = false;
  for (let character; (character = characterAt(input, offset)); offset++) {
    if (character === '#' || character === '\n') isComment = character === '#';
    else if (!isComment && !/\s/.test(character)) break;
  }
  return offset;
}

/** The length of the string literal that starts here, or 0. It may not span lines. */
function quotedLength(input: InputStream): number {
  const prefix = /[rt]/.test(characterAt(input, 0)) ? characterAt(input, 0) : '';
  const quote = characterAt(input, prefix.length);
  if (quote !== "'" && quote !== '"') return 0;
  for (let offset = prefix.length + 1; ; offset++) {
    const character = characterAt(input, offset);
    if (character === '' || character === '\n') return 0;
    if (character === quote) return offset + 1;
    if (character === '\\' && prefix !== 'r') offset++;
  }
}

function keywordOrTarget(
  input: InputStream,
  word: string,
  fits: (kind: string) => boolean,
): string | undefined {
  const after = skipSpace(input, word.length);
  const next = characterAt(input, after);
  if (next === '=' && characterAt(input, after + 1) !== '=' && !word.includes('-') && fits('Target')) {
    return 'Target';
  }
  return KEYWORD_KINDS.get(word.toUpperCase())?.find((kind) => {
    if (!fits(kind)) return false;
    // After a view, `SORT BY a` is its clause and `SORT v BY a` is the next statement.
    if (kind === 'SortBy')
      return next ? /^by(?!\w)/i.test(runAt(input, after)) : characterAt(input, -1) !== '\n';
    if (CALLED_KINDS.has(kind)) return next === '(';
    return kind !== 'Boolean' || characterAt(input, word.length) !== '.';
  });
}

/** In `WITH columns=a,b, k=3`, a list of values runs until the next `name=`. */
function startsArgument(input: InputStream, offset: number): boolean {
  const name = /^[\w-]*/.exec(runAt(input, offset))?.[0] ?? '';
  return (
    characterAt(input, offset) === '' || characterAt(input, skipSpace(input, offset + name.length)) === '='
  );
}

function readToken(
  input: InputStream,
  fits: (kind: string) => boolean,
): [kind: string, length: number] | undefined {
  const punctuation = PUNCTUATION_KINDS.get(characterAt(input, 0));
  if (punctuation === 'Comma' && fits('ValueComma') && !startsArgument(input, skipSpace(input, 1))) {
    return ['ValueComma', 1];
  }
  if (punctuation && fits(punctuation)) return [punctuation, 1];

  const quoted = quotedLength(input);
  const kinds = characterAt(input, 0) === 't' ? ['Time'] : QUOTED_KINDS;
  const quotedKind = quoted > 0 && kinds.find(fits);
  if (quotedKind) return [quotedKind, quoted];

  const run = runAt(input, 0);
  const word = /^[A-Za-z_][\w-]*/.exec(run)?.[0];
  const wordKind = word && keywordOrTarget(input, word, fits);
  if (wordKind) return [wordKind, word.length];

  for (const [kind, pattern] of PATTERNS) {
    const match = fits(kind) && pattern.exec(run);
    if (match) return [kind, match[0].length];
  }
  return undefined;
}

let terms: Map<string, number> | undefined;

function termOf(stack: Stack, kind: string): number {
  terms ??= new Map(stack.parser.nodeSet.types.map((type) => [type.name, type.id]));
  return terms.get(kind) ?? 0;
}

export function createTokenizer(observe?: TokenObserver): ExternalTokenizer {
  return new ExternalTokenizer(
    (input, stack) => {
      const fits = (kind: string): boolean => stack.canShift(termOf(stack, kind));
      const first = characterAt(input, 0);
      if (first === '#' || /\s/.test(first)) return;
      const token = first === '' ? undefined : readToken(input, fits);
      const length =
        token?.[1] ?? (quotedLength(input) || (/^[\w.-]+/.exec(runAt(input, 0))?.[0] ?? first).length);
      observe?.(input.pos, input.pos + length, token?.[0], () => ALL_KINDS.filter(fits));
      if (length > 0) input.acceptToken(termOf(stack, token?.[0] ?? 'Unknown'), length);
    },
    { contextual: true },
  );
}

export const tokens = createTokenizer();
