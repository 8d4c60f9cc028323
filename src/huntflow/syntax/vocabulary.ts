import { RELATIONS } from '../../entities/relations.ts';

export const TRANSFORMS = ['TIMESTAMPED', 'RECORDS', 'ADDOBSID'] as const;
export const AGGREGATES = ['MIN', 'MAX', 'SUM', 'AVG', 'COUNT', 'NUNIQUE'] as const;
export const WORD_OPERATORS = ['IN', 'LIKE', 'MATCHES', 'ISSUBSET', 'ISSUPERSET'] as const;
export const COMMANDS = 'GET FIND NEW LOAD SORT GROUP JOIN DISP INFO DESCRIBE SAVE APPLY'.split(' ');

const CLAUSE_WORDS = 'FROM WHERE ATTR BY LIMIT OFFSET START STOP LAST AS WITH TO ON BIN AND OR IS NOT NULL';

/** The words of each keyword token, spelled as they are offered. They are read in any case. */
export const KEYWORDS: ReadonlyMap<string, readonly string[]> = new Map<string, readonly string[]>([
  ['SortBy', ['SORT']],
  ...[...COMMANDS, ...CLAUSE_WORDS.split(' ')].map((word): [string, string[]] => [word, [word]]),
  ['WordOperator', WORD_OPERATORS],
  ['Relation', RELATIONS],
  ['Direction', ['ASC', 'DESC']],
  ['Unit', ['DAY', 'HOUR', 'MINUTE', 'SECOND'].flatMap((unit) => [unit, `${unit}S`])],
  ['Transform', TRANSFORMS],
  ['Aggregate', AGGREGATES],
  ['Boolean', ['true', 'false']],
]);

export const SHORT_UNITS = ['D', 'H', 'M', 'S'];

export const PUNCTUATION: ReadonlyMap<string, string> = new Map([
  ['Assign', '='],
  ['Plus', '+'],
  ['Comma', ','],
  ['Colon', ':'],
  ['OpenParen', '('],
  ['CloseParen', ')'],
  ['OpenBracket', '['],
  ['CloseBracket', ']'],
  ['OpenBrace', '{'],
  ['CloseBrace', '}'],
]);

/** What a message calls each of the other tokens. */
export const DESCRIPTIONS: ReadonlyMap<string, string> = new Map([
  ['Operator', 'an operator such as = or >'],
  ['Variable', 'a variable'],
  ['TypeName', 'an entity type such as process'],
  ['Attribute', 'an attribute'],
  ['Alias', 'a name for the column'],
  ['ArgumentName', 'an argument such as name=value'],
  ['Source', 'a source or a variable'],
  ['FileName', 'a file name'],
  ['Analytic', 'the name of an analytic'],
  ['String', 'a quoted string'],
  ['Number', 'a number'],
  ['Count', 'a whole number'],
  ['Time', 'a time such as 2024-03-05T09:00:00Z'],
  ['Reference', 'variable.attribute'],
]);
