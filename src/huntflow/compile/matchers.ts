import { RE2JS } from 're2js';
import { numberOf } from '../sql/values.ts';
import type { Operator, Scalar } from '../syntax/ast.ts';
import { instantOf } from '../time.ts';
import { contains, parseNetwork } from './network.ts';

/** The meaning of an operator and its operand, on one scalar. */
export type Matcher = (value: Scalar) => boolean;

const MAX_REGEX_CHARACTERS = 10_000;
const MAX_REMEMBERED_VALUES = 20_000;
const MAX_REMEMBERED_CHARACTERS = 500;

export const instantIn = (value: Scalar): number | undefined =>
  typeof value === 'string' ? instantOf(value) : undefined;

/** The texts that count as equal to an operand. A number equals the text that it prints as. */
export function spellings(operand: Scalar): string[] {
  if (typeof operand !== 'boolean') return [String(operand)];
  return operand ? ['true', 'True', 'TRUE', '1'] : ['false', 'False', 'FALSE', '0'];
}

function equalsAny(operands: readonly Scalar[]): Matcher {
  const texts = new Set(operands.flatMap(spellings));
  const instants = new Set(operands.flatMap((operand) => instantIn(operand) ?? []));
  return (value) =>
    spellings(value).some((text) => texts.has(text)) ||
    (instants.size > 0 && instants.has(instantIn(value) ?? NaN));
}

/** JavaScript's own order is by UTF-16 unit, which puts emoji before some other characters. */
function compareCodePoints(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** Gives the sign of value minus operand, or NaN when they cannot be compared. */
function orderAgainst(operand: Scalar): (value: Scalar) => number {
  const [number, instant] = [numberOf(operand) ?? NaN, instantIn(operand)];
  return (value) => {
    if (typeof value !== 'string' || typeof operand !== 'string') return (numberOf(value) ?? NaN) - number;
    const time = instant === undefined ? undefined : instantOf(value);
    return time === undefined || instant === undefined ? compareCodePoints(value, operand) : time - instant;
  };
}

/** Finds the pieces between the `%`s from left to right. None repeats anything, so none backtracks. */
function like(pattern: string): Matcher {
  const pieces = pattern.split('%');
  const searches = pieces.map((piece, index) => {
    const source = piece.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replaceAll('_', '.');
    return new RegExp(source + (index === pieces.length - 1 ? '$' : ''), index === 0 ? 'isuy' : 'isug');
  });
  return (value) => {
    const text = String(value);
    let position = 0;
    return searches.every((search) => {
      search.lastIndex = position;
      const isFound = search.test(text);
      position = search.lastIndex;
      return isFound;
    });
  };
}

function matches(source: string): Matcher {
  if (source.length > MAX_REGEX_CHARACTERS) {
    throw new Error(`A regular expression may have at most ${MAX_REGEX_CHARACTERS} characters.`);
  }
  try {
    const regex = RE2JS.compile(source);
    return (value) => regex.test(String(value));
  } catch (cause) {
    const reason = (cause as Error).message.replace('error parsing regexp: ', '');
    const unsupported = /\(\?<?[=!]|\\[1-9]/.test(source)
      ? ' Lookaround and backreferences are not supported.'
      : '';
    throw new Error(`This is not a valid regular expression: ${reason}.${unsupported}`, { cause });
  }
}

function inNetwork(operand: string, isSubset: boolean): Matcher {
  const given = parseNetwork(operand);
  if (!given) throw new Error(`"${operand}" is not an address or a network such as '10.0.0.0/8'.`);
  return (value) => {
    const network = parseNetwork(String(value));
    return network !== undefined && (isSubset ? contains(given, network) : contains(network, given));
  };
}

/** Many events name the same URL or address. */
function remembering(matcher: Matcher): Matcher {
  const answers = new Map<Scalar, boolean>();
  return (value) => {
    const answer = answers.get(value) ?? matcher(value);
    if (answers.size < MAX_REMEMBERED_VALUES && String(value).length < MAX_REMEMBERED_CHARACTERS) {
      answers.set(value, answer);
    }
    return answer;
  };
}

/** Only `=` and IN take other than one operand. Throws for an operand that the operator cannot use. */
export function matcherFor(operator: Operator, operands: readonly Scalar[]): Matcher {
  const [operand = ''] = operands;
  switch (operator) {
    case '=':
    case 'IN':
      return equalsAny(operands);
    case 'LIKE':
      return like(String(operand));
    case 'MATCHES':
      return remembering(matches(String(operand)));
    case 'ISSUBSET':
    case 'ISSUPERSET':
      return remembering(inNetwork(String(operand), operator === 'ISSUBSET'));
    default: {
      const order = orderAgainst(operand);
      const direction = operator.startsWith('<') ? -1 : 1;
      return operator.endsWith('=')
        ? (value) => order(value) * direction >= 0
        : (value) => order(value) * direction > 0;
    }
  }
}
