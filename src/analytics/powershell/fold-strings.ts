import { Gunzip, Inflate } from 'fflate';
import { base64Bytes } from '../base64.ts';

const MAX_ROUNDS = 40;
const MAX_NESTING = 4;
/** All the text that folding one script may make, since a few replacements can multiply it. */
const MAX_MADE_CHARACTERS = 4_000_000;

/** While the rules run, each constant string is its number between two private-use characters. */
const STRING = '\uE000\\d+\uE001';
const STRINGS = `${STRING}(?:\\s*,\\s*${STRING})*`;
const NUMBER = '(?:0x[\\da-f]{1,4}|\\d{1,5})';
const NUMBERS = `${NUMBER}(?:\\s*,\\s*${NUMBER})*`;
const BASE64_CALL = `\\[(?:system\\.)?convert\\]::frombase64string\\(\\s*(${STRING})\\s*\\)`;
/** A method call or an index binds tighter than the operator before it, and a cast than the one after. */
const OPERAND_END = '(?![.[]|\\s*,)';
/** The closing quote is optional, or each quote of an unclosed string would search to the end again. */
const QUOTED = /'(?:[^']|'')*(')?|"(?:[^"`]|`[^]|"")*(")?/g;
const RUNS_NEXT_STRING =
  /(?:[-/]c(?:om(?:m(?:a(?:nd?)?)?)?)?|iex|invoke-expression|powershell(?:\.exe)?)[\s(]*$/i;
const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', '0': '\0' }));

const rule = (source: string): RegExp => new RegExp(source, 'gi');
const quote = (value: string): string => `'${value.replaceAll("'", "''")}'`;

function inflated(bytes: Uint8Array): string | undefined {
  const decoder = new TextDecoder();
  let text = '';
  const collect = (chunk: Uint8Array): void => void (text += decoder.decode(chunk, { stream: true }));
  const stream = bytes[0] === 0x1f && bytes[1] === 0x8b ? new Gunzip(collect) : new Inflate(collect);
  try {
    for (let at = 0; at < bytes.length && text.length < MAX_MADE_CHARACTERS; at += 512) {
      stream.push(bytes.subarray(at, at + 512), at + 512 >= bytes.length);
    }
  } catch {
    return undefined;
  }
  return text;
}

class Constants {
  private readonly strings: { value: string; spelling: string }[] = [];
  private made = 0;

  add(value: string, spelling = quote(value)): string {
    this.made += value.length;
    return `\uE000${this.strings.push({ value, spelling }) - 1}\uE001`;
  }

  /** A string that no rule may touch, such as one with a variable in it. */
  addOpaque(spelling: string): string {
    return this.add('', spelling).replace('\uE000', '\uE002');
  }

  hasRoomFor(characters: number): boolean {
    return this.made + characters <= MAX_MADE_CHARACTERS;
  }

  valuesIn(text: string): string[] {
    return [...text.matchAll(/\uE000(\d+)\uE001/g)].map(
      ([, index]) => this.strings[Number(index)]?.value ?? '',
    );
  }

  spellOut(text: string): string {
    return text.replace(
      /[\uE000\uE002](\d+)\uE001/g,
      (_, index: string) => this.strings[Number(index)]?.spelling ?? '',
    );
  }
}

/** Gives the string that the matched expression makes, or undefined to leave it. */
type Fold = (strings: string[], match: string, constants: Constants) => string | undefined;

function replaced(
  [text = '', from = '', to = '']: string[],
  constants: Constants,
  flags: string,
): string | undefined {
  if (from === '' || !constants.hasRoomFor((text.length / from.length) * to.length)) return undefined;
  return text.replace(new RegExp(from.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), flags), () => to);
}

const FOLDS: [RegExp, Fold][] = [
  [
    rule(`\\[char\\]\\s*(?:${NUMBER}\\b|\\(\\s*${NUMBER}\\s*\\))`),
    (_, match) => String.fromCharCode(Number(/0x[\da-f]+|\d+/i.exec(match))),
  ],
  [rule(`\\[string\\]\\s*${STRING}${OPERAND_END}`), ([value]) => value],
  [rule(`(?<![\\w\\])\uE001])\\(\\s*${STRING}\\s*\\)`), ([value]) => value],
  [
    rule(`(?<!(?:-f|,)\\s{0,8})${STRING}(?:\\s*\\+\\s*${STRING}(?![.[]|\\s*-f\\b))+`),
    (strings) => strings.join(''),
  ],
  [
    rule(`${STRING}\\s*-f\\s*(?:${STRINGS}${OPERAND_END}|\\(\\s*${STRINGS}\\s*\\))`),
    ([format = '', ...values], _, constants) => {
      const used = [...format.matchAll(/\{(\d+)\}/g)].map(
        ([, index]) => values[Number(index)]?.length ?? Infinity,
      );
      if (!constants.hasRoomFor(used.reduce((sum, length) => sum + length, 0))) return undefined;
      return format.replace(
        /\{\{|\}\}|\{(\d+)\}/g,
        (brace, index?: string) => values[Number(index)] ?? brace.charAt(0),
      );
    },
  ],
  [
    rule(`(?<![\\w\\])])@?\\(\\s*${STRINGS}\\s*\\)\\s*-join\\s*${STRING}`),
    (strings, _, constants) =>
      constants.hasRoomFor(strings.length * (strings.at(-1)?.length ?? 0))
        ? strings.slice(0, -1).join(strings.at(-1))
        : undefined,
  ],
  [rule(`(?<![\\w)\uE001]\\s{0,8})-join\\s*@?\\(\\s*${STRINGS}\\s*\\)`), (strings) => strings.join('')],
  [
    rule(`${STRING}\\.replace\\(\\s*${STRING}\\s*,\\s*${STRING}\\s*\\)`),
    (strings, _, constants) => replaced(strings, constants, 'g'),
  ],
  [
    rule(`(?<!\\+\\s{0,8})${STRING}\\s*-[ci]?replace\\s*${STRING}(?:\\s*,\\s*${STRING})?${OPERAND_END}`),
    ([text = '', pattern = '', to = ''], match, constants) => {
      // A pattern from the log is never run as one: only those that mean plain text are applied.
      if (/[\\^$.*+?()[\]{}|]/.test(pattern.replace(/\\\W/g, ''))) return undefined;
      return replaced(
        [text, pattern.replace(/\\(\W)/g, '$1'), to],
        constants,
        /-creplace/i.test(match) ? 'g' : 'gi',
      );
    },
  ],
  [
    rule(`${STRING}\\[\\s*-1\\s*\\.\\.\\s*-\\d+\\s*\\]\\s*-join\\s*${STRING}`),
    ([text = '', glue], match) =>
      glue
        ? undefined
        : [...text]
            .reverse()
            .slice(0, Number(/-(\d+)\s*\]/.exec(match)?.[1]))
            .join(''),
  ],
  [
    rule(
      `\\[(?:system\\.)?text\\.encoding\\]::(?:utf8|ascii|unicode|default)\\.getstring\\(\\s*${BASE64_CALL}\\s*\\)`,
    ),
    ([base64 = ''], match) => {
      const bytes = base64Bytes(base64);
      return bytes && new TextDecoder(/::unicode/i.test(match) ? 'utf-16le' : 'utf-8').decode(bytes);
    },
  ],
];

const CHARACTER_LISTS = [
  rule(`\\[char\\[\\]\\]\\s*@?\\(\\s*(${NUMBERS})\\s*\\)`),
  rule(
    `\\(\\s*(${NUMBERS}|\\(${NUMBERS}\\))\\s*\\|\\s*(?:%|foreach(?:-object)?)\\s*\\{\\s*\\[char\\]\\s*\\$_\\s*\\}\\s*\\)`,
  ),
];
const DOUBLED_PARENTHESES = rule(`\\((\\(${STRINGS}\\))\\)`);
const CALLED_STRING = rule(`(?<=^|[\\s;|({])[&.]\\s*(${STRING})|(?<=[\\w)\\]](?:\\.|::))(${STRING})`);
const COMPRESSED = rule(BASE64_CALL);

function foldOnce(code: string, constants: Constants): string {
  let folded = code;
  for (const pattern of CHARACTER_LISTS) {
    folded = folded.replace(pattern, (_, list: string) => {
      return `(${list
        .replace(/[()]/g, '')
        .split(',')
        .map((number) => constants.add(String.fromCharCode(Number(number))))
        .join(',')})`;
    });
  }
  folded = folded.replace(DOUBLED_PARENTHESES, '$1');
  for (const [pattern, fold] of FOLDS) {
    folded = folded.replace(pattern, (match) => {
      const value = constants.hasRoomFor(0) ? fold(constants.valuesIn(match), match, constants) : undefined;
      return value === undefined ? match : constants.add(value);
    });
  }
  return folded;
}

/** Works out the expressions that are made of constant strings alone, and leaves all else as written. */
export function foldStrings(script: string, nesting = 0): string {
  if (/[\uE000-\uE002]/.test(script)) return script;
  const constants = new Constants();
  const inner = (code: string): string => (nesting < MAX_NESTING ? foldStrings(code, nesting + 1) : code);
  const skeleton = script.replace(QUOTED, (spelling, single: unknown, double: unknown, at: number) => {
    if (!single && !double) return constants.addOpaque(spelling);
    const body = spelling.slice(1, -1);
    const isCode = RUNS_NEXT_STRING.test(script.slice(Math.max(0, at - 24), at));
    if (spelling.startsWith("'")) return constants.add(body.replaceAll("''", "'"), spelling);
    const revealed = isCode ? inner(body) : body;
    if (revealed !== body) return constants.addOpaque(`"${revealed}"`);
    if (/(?<!`)\$/.test(body)) return constants.addOpaque(spelling);
    const value = body.replace(/`([^])|""/g, (_, escaped: string = '"') => ESCAPES.get(escaped) ?? escaped);
    return constants.add(value, spelling);
  });

  // Outside strings, a backtick (or cmd's caret) before a letter only breaks up a word.
  const plain = skeleton.replace(/[`^](?=[A-Za-z.-])/g, '');
  let code = plain;
  let hasFolded = false;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next = foldOnce(code, constants);
    if (next === code) break;
    // Dropping idle parentheses reveals nothing.
    hasFolded ||=
      constants.spellOut(next).replace(/[()\s'"]/g, '') !== constants.spellOut(code).replace(/[()\s'"]/g, '');
    code = next;
  }
  if (!hasFolded) code = plain;
  code = code.replace(CALLED_STRING, (match) => {
    const [name = ''] = constants.valuesIn(match);
    return /^[A-Za-z][\w-]*$/.test(name) ? name : match;
  });
  if (/(gzip|deflate)stream/i.test(code)) {
    code = code.replace(COMPRESSED, (match) => {
      const bytes = constants.hasRoomFor(0) ? base64Bytes(constants.valuesIn(match)[0] ?? '') : undefined;
      const text = bytes && inflated(bytes);
      return text ? `<# decompressed #> ${constants.add(text)}` : match;
    });
  }
  code = code.replace(
    rule(
      `(?<=(?:iex|invoke-expression)[\\s(]{0,8})${STRING}|${STRING}(?=[\\s)]{0,8}\\|\\s*(?:iex|invoke-expression))`,
    ),
    (match) => {
      const [body = ''] = constants.valuesIn(match);
      const revealed = inner(body);
      return revealed === body ? match : constants.add(revealed);
    },
  );
  return constants.spellOut(code);
}
