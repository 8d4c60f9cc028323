import { expect, test } from 'vitest';
import { checkCollector } from '../../../src/collectors/replay.ts';
import { START, replayedBy } from './replayed.ts';

const run = (recipe, rows, params) =>
  replayedBy(
    { recipe, params },
    rows.map((row, n) => JSON.stringify({ time: new Date(START + n * 1000), ...row })),
    { format: 'json' },
  );
const groups = async (...given) => (await run(...given)).sessions.map(({ lines }) => lines);

test.each([
  ['{ n: 5 }', [1]],
  ['{ n: [5, 7] }', [1, 2]],
  ['{ n: { above: 5, below: 9 } }', [2]],
  ['{ n: { exists: false } }', [3]],
  ['{ n: { not: 5 } }', [2, 3]],
  ['{ a.b: { matches: "^x+$" } }', [1, 2]],
  ['{ tags: red }', [3]],
  ['[{ n: 5 }, { tags: { contains: lu } }]', [1, 3]],
  ['{ constructor: { exists: true } }', []],
])('where: %s', async (where, expected) => {
  const rows = [{ n: 5, a: { b: 'xx' } }, { n: '7', 'a.b': 'x' }, { tags: ['red', 'blue'] }];
  expect((await groups(`key: _file\nwhere: ${where}`, rows)).flat()).toEqual(expected);
});

test.each([
  ['maxRecords: 2', [[1, 2], [3, 4], [5]]],
  ['startsWhen: { step: begin }', [[1], [2, 3, 4, 5]]],
  ['endsWhen: { step: end }', [[1, 2, 3, 4], [5]]],
  ['startsWhen: { step: begin }\nendsWhen: { step: end }\nonlyAfterStart: true', [[2, 3, 4]]],
  [
    'idleTimeout: 1500ms\nwallTimeout: $span',
    [
      [1, 2, 3],
      [4, 5],
    ],
  ],
])('%j', async (settings, expected) => {
  const rows = ['work', 'begin', 'work', 'end', 'work'].map((step) => ({ id: 1, step }));
  expect(await groups(`key: id\nparams: { span: 1h }\n${settings}`, rows, { span: 3 })).toEqual(expected);
});

test('a second key joins the same session, whichever comes first', async () => {
  const rows = [
    { id: 1 },
    { id: 1, job: 2 },
    { id: 2 },
    { job: 2 },
    { job: 9 },
    { id: 3, job: 9 },
    { id: 3 },
  ];
  expect(await groups('key: id\nsecondKey: job', rows)).toEqual([[1, 2, 4], [3], [5, 6, 7]]);
});

test('parts of a key do not run into each other', async () => {
  expect(
    await groups('key: [a, b]', [
      { a: 'x:y', b: 'z' },
      { a: 'x', b: 'y:z' },
    ]),
  ).toEqual([[1], [2]]);
});

test('merges fields and maps them to entities', async () => {
  const recipe = `
    key: id
    merge:
      user: first
      state: last
      paths: { list: path }
      kinds: { distinct: path }
      rows: count
      total: { sum: bytes }
      least: { min: bytes }
    event:
      action: job-$state
      outcome: $state
      user_ref.account_login: $user
      file_ref.name: $path
      file_ref.parent_directory_ref.path: /srv
      network_ref.dst_byte_count: $total
      url_ref.value: /$missing
      x_price: $$\${total}`;
  const rows = [
    { id: 1, user: 'deploy', state: 'new', path: 'a', bytes: '4' },
    { id: 1, user: 'root', state: 'ok', path: 'a', bytes: 3 },
    { id: 1, bytes: '-' },
  ];
  expect((await run(recipe, rows)).events).toEqual([
    {
      time: START,
      provider: 'test',
      action: 'job-ok',
      outcome: 'success',
      user: { login: 'deploy' },
      file: { path: '/srv/a' },
      network: { destinationBytes: 7 },
      extra: {
        x_user: 'deploy',
        x_state: 'ok',
        x_paths: ['a', 'a'],
        x_kinds: ['a'],
        x_rows: 3,
        x_total: 7,
        x_least: 3,
        x_price: '$7',
      },
      lines: [1, 2, 3],
      session: 0,
    },
  ]);
});

test('a pattern cannot backtrack without end', async () => {
  expect(await groups('key: id\npattern: (a+)+$', [{ id: 1, text: 'a'.repeat(5000) }])).toEqual([]);
});

test('warns when no selected record has the key', async () => {
  expect((await run('key: di\nwhere: { id: 1 }', [{ id: 1 }])).warnings[0]).toMatch(/fields of its key/);
});

test.each([
  ['key: id\nidleTimout: 5', 2, /idleTimout: unknown setting/],
  ['key: id\n\nidleTimeout: soon', 3, /"soon" is not a duration/],
  ['key: id\nwallTimeout: $span', 2, /no parameter "span"/],
  ['key: id\npattern:\n  - ok\n  - (?=a)', 4, /no look-around/],
  ['key: id\nwhere:\n  a: { like: 1 }', 3, /where.a.like: unknown test/],
  ['key: id\nmerge:\n  a: mean', 3, /"mean" is not one of first, last/],
  ['key: id\nevent:\n  user: $a', 3, /Try user_ref.account_login/],
  ['key: id\nformats: [sislog]', 2, /"sislog" is not one of/],
  ['key: id\nkey: id', 2, /not valid YAML/],
  ['maxRecords: 2', 1, /key: name the field/],
  ['just words', 1, /expected lines of "name: value"/],
])('refuses %j at line %i', async (recipe, line, reason) => {
  await expect(checkCollector({ name: 'test', recipe })).rejects.toMatchObject({
    line,
    reason: expect.stringMatching(reason),
  });
});
