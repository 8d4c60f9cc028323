import { expect, test } from 'vitest';
import { MemoryDirectory } from '../../../src/hunt/index.ts';
import { accessLog, authLog, bundle, failure, huntOn, lab, last, shown, sorted } from './hunts.ts';

test.each([
  ['NEW process ["sh", "sh"] GROUP _ BY name WITH COUNT(id) DISP _', ['sh 2']],
  ['NEW url ["/a", "/a", "/b"] GROUP _ BY value WITH COUNT(id) DISP _', ['/a 1', '/b 1']],
  [
    String.raw`NEW file [{"name": "\u00e9\/", "hashes.SHA-1": "0f"}] DISP _ ATTR name, hashes.'SHA-1'`,
    ['é/ 0f'],
  ],
  [
    'NEW x-a [{"Source IP": "::ffff:10.1.1.1"}] DISP _ WHERE \'Source IP\' ISSUBSET \'10.0.0.0/8\'',
    ['::ffff:10.1.1.1'],
  ],
  [
    'NEW x-a [{"n": 9007199254740993}, {"n": 9007199254740992}] DISP _ WHERE n = 9007199254740993',
    ['9007199254740993'],
  ],
  ['NEW x-a [{"n": "0.50"}, {"n": 0.5}, {"n": 5}] DISP _ WHERE n = 0.50', ['0.50', '0.5']],
  ['NEW x-a [{"n": -1}, {"n": 0.3}] GROUP _ BY BIN(n, 0.1) WITH COUNT(n) DISP _', ['-1 1', '0.3 1']],
  [
    'NEW x-a [{"t": "2025-01-01T00:00:05.5Z"}, {"t": "2025-01-01T00:00:05Z"}] DISP _ SORT BY t ASC',
    ['2025-01-01T00:00:05Z', '2025-01-01T00:00:05.5Z'],
  ],
  [
    'NEW x-a [{"t": "2025-01-01T00:00:05.5Z"}, {"t": "2025-01-01T00:00:05Z"}] GROUP _ BY type WITH MAX(t) DISP _',
    ['x-a 2025-01-01T00:00:05.5Z'],
  ],
  ['a = NEW process ["old"] b = a a = NEW process ["new"] DISP b', ['old']],
  [
    'a = NEW process ["x", "y"] b = a WHERE name = x  c = a + b  GROUP c BY name WITH COUNT(id) DISP _',
    ['x 1', 'y 1'],
  ],
  [
    'sort = NEW url ["/a"] limit = SORT sort BY value DISP limit SORT limit BY value records = _ DISP records',
    ['/a'],
  ],
])('%s', async (code, rows) => {
  expect(await shown(await huntOn(), code)).toEqual(rows);
});

test('a merge makes one entity of a given row and a stored one', async () => {
  const hunt = await huntOn([accessLog()]);
  const code = `seen = GET ipv4-addr
    intel = NEW ipv4-addr [{"value": "203.0.113.9", "x_bad": true}, {"value": "192.0.2.1"}]
    both = seen + intel`;
  expect((await last(hunt, code)).entities).toBe(3);
  expect(await sorted(hunt, 'DISP both ATTR value, x_bad')).toEqual([
    '192.0.2.1 null',
    '198.51.100.7 null',
    '203.0.113.9 true',
  ]);
});

test('LOAD keeps the rows that SAVE wrote for one entity at several times', async () => {
  const hunt = await huntOn([accessLog()]);
  const before = await sorted(
    hunt,
    'u = GET url t = TIMESTAMPED(u) SAVE t TO t.json DISP t ATTR first_observed, value',
  );
  expect(before).toHaveLength(4);
  expect(await sorted(hunt, 'l = LOAD t.json DISP l ATTR first_observed, value')).toEqual(before);
});

test('names and values from data cannot change a query', async () => {
  const odd = {
    type: 'x-odd',
    'a"b': 1,
    'c]) --': "'; DROP TABLE entity; --",
    ...JSON.parse('{"__proto__": 3}'),
  };
  const hunt = await huntOn([bundle('odd.json', [['2025-01-01T00:00:00Z', [odd]]])]);
  await hunt.execute(`o = GET x-odd WHERE 'a"b' = 1 AND 'c]) --' = "'; DROP TABLE entity; --"`);
  const [row] = await hunt.getVariable('o');
  expect(Object.values(row)).toEqual(expect.arrayContaining([1, odd['c]) --'], 'x-odd']));
  await hunt.createVariable('given', [JSON.parse('{"__proto__": 3, "x\\"y": 4}')], 'x-odd');
  expect(Object.entries((await hunt.getVariable('given'))[0])).toEqual([
    ['__proto__', 3],
    ['x"y', 4],
    ['type', 'x-odd'],
  ]);
});

test('createVariable takes the given type over that of the objects, and needs one', async () => {
  const hunt = await huntOn();
  await hunt.createVariable('f', [{ type: 'process', name: 'a' }], 'file');
  expect(await hunt.getVariable('f')).toEqual([{ name: 'a', type: 'file' }]);
  await expect(hunt.createVariable('g', ['a'])).rejects.toThrow('objectType');
  await expect(hunt.createVariable('no name', ['a'], 'url')).rejects.toThrow('cannot name a variable');
  await expect(hunt.getVariable('g')).rejects.toThrow('no variable "g"');
});

test('getVariable flattens references or gives their ids', async () => {
  const hunt = await huntOn([lab()]);
  await hunt.execute('a = GET process WHERE pid = 1  b = GET process WHERE pid = 20');
  const [parent] = await hunt.getVariable('a');
  expect(await hunt.getVariable('b')).toMatchObject([{ 'parent_ref.name': 'init' }]);
  expect(await hunt.getVariable('b', false)).toMatchObject([{ parent_ref: parent.id }]);
});

test('a variable keeps its rows when sources are added, and a later FIND sees them', async () => {
  const hunt = await huntOn([accessLog()]);
  await hunt.execute('i = GET ipv4-addr  n = FIND network-traffic CREATED BY i');
  await hunt.addSources([authLog()]);
  expect(await last(hunt, 'DISP n')).toMatchObject({ total: 4, warnings: [] });
  expect(await sorted(hunt, 'DISP i ATTR value')).toEqual(['198.51.100.7', '203.0.113.9']);
  expect(await shown(hunt, 'FIND user-account LINKED i DISP _ ATTR account_login')).toEqual(['root']);
});

test('removing a source is reported by the variables that lose rows', async () => {
  const hunt = await huntOn([accessLog(), authLog()]);
  await hunt.execute('i = GET ipv4-addr  g = GROUP i BY type WITH COUNT(id)');
  await hunt.store.removeSource(2);
  expect((await last(hunt, 'DISP i')).warnings).toEqual([
    expect.stringContaining('2 entities in place of 3'),
  ]);
  expect(await shown(hunt, 'DISP g')).toEqual(['ipv4-addr 3']);
});

test('variables, the last source and tables come back after a reopen', async () => {
  const runtimeDirectory = new MemoryDirectory();
  const first = await huntOn([accessLog(), authLog()], { runtimeDirectory });
  const table = await last(
    first,
    `gone = NEW url ["/gone"]  gone = GET url FROM access.log  wanted = NEW url ["/Admin"]
     hit = gone WHERE value = wanted.value  wanted = gone  APPLY rarity ON hit WITH attribute=value  DISP hit`,
  );
  const variables = first.interpreter.variables();
  await first.close();

  const second = await huntOn([], { runtimeDirectory });
  expect(second.interpreter.variables()).toEqual(variables);
  expect((await second.page(table.resultId, { offset: 0, limit: 5 })).rows).toEqual(table.rows);
  expect((await last(second, 'GET ipv4-addr')).entities).toBe(2);
  expect((await runtimeDirectory.list()).filter((name) => name.startsWith('values/'))).toHaveLength(1);
  const log = (await (await runtimeDirectory.read('log.jsonl')).text()).trim().split('\n');
  expect(JSON.parse(log.at(-1))).toMatchObject({ statement: 'GET ipv4-addr' });
});

test('a failing statement changes nothing and stops the rest', async () => {
  const hunt = await huntOn([accessLog(), authLog()]);
  const error = await failure(
    hunt,
    'a = GET url FROM access.log\na = GET url FROM auth.log WHERE value > a.value\nb = a',
  );
  expect(error).toMatchObject({ line: 2, outputs: [{ name: 'a' }] });
  expect(await hunt.getVariableNames()).toEqual(['a', '_']);
  expect((await last(hunt, 'GET url')).entities).toBe(3);
});

test('variables that cannot be stored are taken back', async () => {
  const runtimeDirectory = new MemoryDirectory();
  const hunt = await huntOn([], { runtimeDirectory });
  runtimeDirectory.commit = () => Promise.reject(new Error('The disk is full.'));
  await expect(hunt.execute('a = NEW url ["/"]')).rejects.toThrow('disk is full');
  expect(await hunt.getVariableNames()).toEqual([]);
});

test('a table is read by page, sorted and filtered, even once its variable is replaced', async () => {
  const hunt = await huntOn();
  await hunt.createVariable(
    'n',
    Array.from({ length: 10_050 }, (_, n) => ({ n, label: `É${n}` })),
    'x-n',
  );
  const table = await last(hunt, 'DISP n');
  expect([table.rows.length, table.total]).toEqual([10_000, 10_050]);
  await hunt.execute(
    `n = NEW url ["/"] ${Array.from({ length: 9 }, (_, limit) => `DISP n LIMIT ${limit}`).join(' ')}`,
  );
  expect((await hunt.page(table.resultId, { offset: 10_049, limit: 5 })).rows).toEqual([[10_049, 'É10049']]);
  const request = { offset: 1, limit: 1, filter: 'é1004', sort: { column: 'n', ascending: false } };
  expect(await hunt.page(table.resultId, request)).toMatchObject({ total: 11, rows: [[10_048, 'É10048']] });
});

test('APPLY hands over arguments and rows, and adds attributes', async () => {
  const hunt = await huntOn([accessLog()]);
  const requests = [];
  const { analyticsManager } = hunt;
  analyticsManager.run = async ({ inputs: [input], arguments: given }) => {
    requests.push({ given: Object.fromEntries(given), ...(await input.sightings()) });
    const lengths = (await input.column('value')).map((value) => value.length);
    return { added: [{ x_length: lengths }], charts: [], warnings: ['Rough.'] };
  };
  const applied = await last(
    hunt,
    'u = GET url  before = u  k = NEW url ["/"]  APPLY any ON u WITH a=1,b, c=k.value, d=src_ref.value',
  );
  expect(applied).toMatchObject({ kind: 'variable', name: 'u', warnings: ['Rough.'] });
  expect(requests).toMatchObject([
    { given: { a: [1, 'b'], c: ['/'], d: 'src_ref.value' }, rows: [0, 0, 1, 2] },
  ]);
  expect(await shown(hunt, 'DISP u WHERE x_length = 6 ATTR value')).toEqual(['/Admin']);
  expect((await last(hunt, 'DISP before')).columns).not.toContain('x_length');
});

test('debugMode gives the SQL, with values as parameters', async () => {
  const hunt = await huntOn([accessLog()], { debugMode: true });
  const { debug } = await last(hunt, "GET url WHERE value LIKE '%secret%'");
  expect(debug.sql).toContainEqual(expect.stringMatching(/LIKE \?.* -- .*%secret%/));
  expect(debug.milliseconds).toBeGreaterThan(0);
});

test('scratch tables do not pile up', async () => {
  const hunt = await huntOn([accessLog()]);
  await hunt.execute('u = GET url  u = FIND url LINKED u  u = SORT u BY value '.repeat(5));
  expect(hunt.store.sql.value('SELECT count(*) FROM temp.sqlite_schema')).toBe(1);
});
