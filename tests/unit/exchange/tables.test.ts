import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { readTable, writeTable } from '../../../src/exchange/tables/index.ts';

const NAMES = ['t.csv', 't.csv.gz', 't.json', 't.JSON.gz', 't.parquet', 't.parquet.gz'];
const TEXTS = [
  '007',
  '7',
  '',
  "'",
  "'7",
  "'quoted'",
  'true',
  '[1]',
  '=1+1',
  '-enc x',
  ' @a',
  ' a ',
  'a\r\nb',
  'a\r',
  'a;=b',
  '"',
  'ü\0',
  '\uFEFFa',
];
const OTHERS = [null, 7, -1.5, 1e21, 2 ** 53 - 1, true, false, [], ['tcp', 1], { a: { b: null } }];
const read = (name, content) => readTable(name, new Blob([content]));

async function expectRoundTrip(name, columns, rows) {
  const loaded = await readTable(name, await writeTable(name, columns, rows));
  expect(
    loaded.map((row) => columns.map((column) => Object.getOwnPropertyDescriptor(row, column).value)),
  ).toEqual(rows);
}

test.each(NAMES)('%s gives back the same values and types', async (name) => {
  const cell = fc.oneof(
    fc.constantFrom(...TEXTS, ...OTHERS),
    fc.string({ unit: 'grapheme', maxLength: 6 }),
    fc.integer(),
  );
  const row = fc.tuple(
    fc.constant('process'),
    cell,
    fc.constantFrom(...TEXTS, null),
    fc.option(fc.integer()),
  );
  const columns = ['type', "hashes.'SHA-256'", '=name', 'pid'];
  await fc.assert(
    fc.asyncProperty(fc.array(row, { maxLength: 6 }), (rows) => expectRoundTrip(name, columns, rows)),
    { seed: 1, numRuns: 150 },
  );
});

test.each(['t.csv', 't.json'])('%s keeps a column named __proto__', (name) =>
  expectRoundTrip(name, ['type', '__proto__'], [['file', { a: 1 }]]),
);

test('no CSV cell can become a formula', async () => {
  const formulas = ['=1+1', '+1+1', '-1+1', '@SUM(A1)', '\t=1', '\r=1', ' =1'];
  const text = await (
    await writeTable(
      't.csv',
      ['type', '=a'],
      formulas.map((formula) => ['url', formula]),
    )
  ).text();
  expect(Papa.parse(text.trim()).data.map(([, cell]) => cell)).toEqual(
    ['=a', ...formulas].map((formula) => `'${formula}`),
  );
});

test.each([
  ['quoted numbers', '"name","pid"\n"sh","7"', [{ name: 'sh', pid: 7 }]],
  [
    'a name that looks like a number',
    'name,pid\n7,1\nsh,\n',
    [
      { name: '7', pid: 1 },
      { name: 'sh', pid: null },
    ],
  ],
  [
    'ids and hashes',
    'id,hash\n12345678901234567891,12e345\n',
    [{ id: '12345678901234567891', hash: '12e345' }],
  ],
  [
    'a title, semicolons and UTF-16',
    Buffer.from('\uFEFFExport\r\nname;pid\r\nsüd;1\r\n;\r\n', 'utf16le'),
    [{ name: 'süd', pid: 1 }],
  ],
  [
    'both kinds of line end',
    'name,pid\nsh,1\r\nls,2\n',
    [
      { name: 'sh', pid: 1 },
      { name: 'ls', pid: 2 },
    ],
  ],
  [
    'both kinds of line end, CRLF first',
    'name,pid\r\nsh,1\nls,2\n',
    [
      { name: 'sh', pid: 1 },
      { name: 'ls', pid: 2 },
    ],
  ],
  ['one column', 'value\n192.0.2.1\n', [{ value: '192.0.2.1' }]],
  ['one column with no header', '192.0.2.1\n192.0.2.2\n', ['192.0.2.1', '192.0.2.2']],
  ['gzip under a plain name', gzipSync('name,pid\nsh,1\n'), [{ name: 'sh', pid: 1 }]],
])('reads a CSV with %s', async (_, content, expected) => {
  expect(await read('t.csv', content)).toEqual(expected);
});

test('reads JSON lines', async () => {
  expect(await read('t.json', '{"a":1}\n{"a":2}\n')).toEqual([{ a: 1 }, { a: 2 }]);
});

test.each([
  ['t.txt', 'a', 'must end in .csv, .json or .parquet'],
  ['t.csv', 'type,name\nfile,a\nfile,"b\n', 't.csv could not be read: on line 3'],
  ['t.csv', 'type,name\nfile,a,b\n', 'row 1 has more cells'],
  ['t.csv', 'type,a,a\n', 'two columns are named "a"'],
  ['t.csv.gz', gzipSync('a,b\n1,2\n').subarray(0, 15), 'damaged or cut short'],
  ['t.json', '[{"a":1}, 5]', 'item 2 is neither'],
  ['t.json', '{"type":"bundle"}', 'STIX bundle'],
  ['t.parquet', 'not parquet at all', 't.parquet could not be read'],
])('refuses %s holding %s', async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});
