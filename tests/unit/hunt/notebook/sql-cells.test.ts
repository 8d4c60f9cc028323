import { expect, test } from 'vitest';
import { openCase } from './small-case.ts';

const { api, hunt, rows, run } = await openCase();

test.each([
  [
    "SELECT time, host, user, src_address, src_port FROM events WHERE outcome = 'failure' AND action = 'login'",
    [['2024-03-05T10:00:00.000Z', 'web-01', 'root', '203.0.113.5', 50001]],
  ],
  [
    "SELECT command_line, executable, parent_name FROM processes WHERE name = 'curl';",
    [['curl example.test', '/usr/bin/curl', 'sh']],
  ],
  ["SELECT count(*), max(record_count) FROM sessions WHERE collector = 'sshd'", [[3, 2]]],
  ["SELECT src_address FROM connections WHERE src_address LIKE '%:%'", [['2001:db8::7']]],
  [
    'SELECT source, line, text FROM records WHERE is_unparsed -- a remark; with a semicolon',
    [['access.log', 4, '%%% not a log line <script>alert(1)</script>']],
  ],
  ['WITH events AS (SELECT \';)\' AS "a)") SELECT * FROM events', [[';)']]],
  ["VALUES (x'00ff')", [["x'00ff'"]]],
])('%s', async (sql, expected) => {
  expect(await rows(sql)).toEqual(expected);
});

test.each([
  ['DELETE FROM entity', 'DELETE', /only read/],
  ['PRAGMA query_only = OFF', 'PRAGMA', /only read/],
  ['SELECT 1; CREATE TABLE t(a)', ';', /one statement/],
  ['SELECT 1) UNION SELECT (2', ')', /closes nothing/],
  ['WITH a AS (SELECT 1) DELETE FROM entity', 'DELETE', /syntax error/],
  ["SELECT 'open", "'open", /no closing/],
  ['SELECT ?1', '?', /no parameters/],
  ['SELECT acton FROM events', 'acton', /no such column/],
  ['SELECT * FROM events WHERE', 'WHERE', /too early/],
])('refuses %s', async (text, place, message) => {
  const { error } = await run(text, 'sql');
  expect(error.message).toMatch(message);
  expect(text.slice(error.from, error.to)).toBe(place);
  expect(api.check({ kind: 'sql', text })).toMatchObject([{ from: error.from, to: error.to }]);
});

test('huntflows can still write after a failed query', async () => {
  await run('SELECT nothing_here', 'sql');
  expect(await hunt.execute('p = GET process WHERE pid = 103')).toMatchObject([{ entities: 1 }]);
});

test('pages, sorts and filters beyond the rows read at first', async () => {
  const text =
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 25000) SELECT i, 'É' || i AS t FROM n";
  const [table] = (await run(text, 'sql')).outputs;
  const firsts = async (request) => {
    const page = await api.page(table, { offset: 0, limit: 2, ...request });
    return [page.total, ...page.rows.map(({ values }) => values[0])];
  };
  expect(await firsts({ offset: 9999 })).toEqual([25_000, 10_000, 10_001]);
  expect(await firsts({ offset: 24_999 })).toEqual([25_000, 25_000]);
  expect(await firsts({ sort: { column: 'i', ascending: false } })).toEqual([25_000, 25_000, 24_999]);
  expect(await firsts({ filter: 'é2499' })).toEqual([11, 2499, 24_990]);
});

test('a row with a record_id leads to that record', async () => {
  const [table] = (await run('SELECT record_id FROM records WHERE is_unparsed', 'sql')).outputs;
  const [{ target }] = (await api.page(table, { offset: 0, limit: 1 })).rows;
  expect([target.kind, api.record(target.id).line]).toEqual(['record', 4]);
});
