import { highlightTree, classHighlighter } from '@lezer/highlight';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Mistake } from '../../../src/huntflow/errors.ts';
import { parser } from '../../../src/huntflow/language.ts';
import { parse } from '../../../src/huntflow/syntax/parse.ts';
import { syntaxTree } from '../../../src/huntflow/syntax/syntax-tree.ts';

const trees = (code) => parse(code).map(syntaxTree);

test.each([
  ['# nothing', []],
  [
    'get url from "a b.json" limit 3 # why',
    [{ command: 'get', output: '_', type: 'url', datasource: 'a b.json', limit: 3 }],
  ],
  [
    'c = FIND file loaded BY p LAST 2h',
    [
      {
        command: 'find',
        output: 'c',
        type: 'file',
        relation: 'loaded',
        reversed: true,
        input: 'p',
        timerange: { last_seconds: 7200 },
      },
    ],
  ],
  [
    'NEW url [{type: "file", \'size\': -1e2}]',
    [{ command: 'new', output: '_', type: 'file', data: [{ type: 'file', size: -100 }] }],
  ],
  [
    'DISP v SORT BY a SORT v BY a ASC',
    [
      { command: 'disp', input: 'v', attrs: '*', attribute: 'a', ascending: false },
      { command: 'sort', output: '_', input: 'v', attribute: 'a', ascending: true },
    ],
  ],
  [
    'GROUP v BY bin, BIN(start, 5 minutes) WITH count(end)',
    [
      {
        command: 'group',
        output: '_',
        input: 'v',
        attributes: ['bin', { func: 'bin', attr: 'start', n: 5, unit: 'm' }],
        aggregations: [{ func: 'count', attr: 'end', alias: 'count_end' }],
      },
    ],
  ],
  [
    'APPLY docker://x ON v WITH a=b,c, d = [1]',
    [{ command: 'apply', analytics_uri: 'docker://x', inputs: ['v'], arguments: { a: ['b', 'c'], d: [1] } }],
  ],
])('parses %s', (code, expected) => {
  expect(trees(code)).toEqual(expected);
});

test.each([
  [String.raw`'a\\b\'\"\n\t'`, 'a\\b\'"\n\t'],
  [String.raw`"\d\.\b"`, String.raw`\d\.\b`],
  [String.raw`r'C:\temp\'`, 'C:\\temp\\'],
  ["'#1'", '#1'],
  ['bare-word', 'bare-word'],
  ['TRUE', true],
  ['-2.5', -2.5],
  ["t'2025-01-01T00:00:00Z'", '2025-01-01T00:00:00Z'],
  ['v.a.b', { variable: 'v', attribute: 'a.b' }],
])('reads the value %s', (text, value) => {
  expect(trees(`DISP v WHERE a=${text}`)[0].where).toEqual({ attribute: 'a', op: '=', value });
});

test('any text is parsed or refused at a place inside it', () => {
  const words = `GET FIND NEW DISP GROUP APPLY SORT BY WHERE AND NOT IN ON WITH START linked a b.c x-y: = < ( ) [ ] { } , + 1 'q' ' # \n`;
  const texts = fc
    .array(fc.constantFrom(...words.split(' ')), { maxLength: 12 })
    .map((each) => each.join(' '));
  fc.assert(
    fc.property(texts, (code) => {
      try {
        parse(code);
      } catch (error) {
        expect(error).toBeInstanceOf(Mistake);
        expect(error.message).not.toMatch(/Expected\s*[,.]|Expected\s+after/);
        expect(code.slice(error.span.from, error.span.to)).not.toBe('');
      }
    }),
    { seed: 3, numRuns: 2000 },
  );
});

test('highlighting tells a keyword from a name, and goes on after a mistake', () => {
  const code = 'limit = GET url LIMIT 5\nGETT ?\nDISP limit';
  const classes = [];
  highlightTree(parser.parse(code), classHighlighter, (from, to, name) =>
    classes.push(`${code.slice(from, to)} ${name}`),
  );
  expect(classes).toEqual(
    expect.arrayContaining([
      'limit tok-variableName tok-definition',
      'LIMIT tok-keyword',
      'url tok-typeName',
      'DISP tok-keyword',
    ]),
  );
});
