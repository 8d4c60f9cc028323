import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sortByTime } from '../../../src/hunt/explore/record-index.ts';
import { ACCESS, ALL, at, AUTH, caseOf, request, sshd } from './explore-case.ts';

const twoLogs = () => caseOf({ 'auth.log': AUTH, 'access.log': ACCESS });
const textsOf = async (explore, query) => (await explore.records(query, ALL)).rows.map((row) => row.text);

describe('records', () => {
  test('merges imports by time, with a late line at its own time', async () => {
    const { explore } = await twoLogs();
    const parsed = (await textsOf(explore, {})).filter((text) => text !== ACCESS[2]);
    expect(parsed).toEqual([AUTH[0], ACCESS[1], ACCESS[0], AUTH[1], AUTH[2], AUTH[3], ACCESS[3], ACCESS[4]]);
    expect(await explore.records({}, { offset: 8, limit: 5 })).toMatchObject({
      total: 9,
      rows: [{ line: 5 }],
    });
  });

  test.each([
    { query: { range: { from: at('10:00:05'), to: at('10:40:00') } }, texts: [AUTH[1], AUTH[2]] },
    { query: { onlyUnparsed: true }, texts: [ACCESS[2]] },
    { query: { sourceIds: [] }, texts: [] },
    { query: { search: 'admin.PHP?a=(1)' }, texts: [ACCESS[3]] },
    { query: { search: 'admin.ph.' }, texts: [] },
    { query: { search: 'port 400[1-9] ssh2$', isRegex: true }, texts: [AUTH[3]] },
    { query: { search: '^192.*LAST', isRegex: true }, texts: [ACCESS[4]] },
    { query: { search: 'failed', range: { from: at('10:30:00'), to: at('11:00:00') } }, texts: [AUTH[3]] },
  ])('selects by $query', async ({ query, texts }) => {
    const { explore } = await twoLogs();
    expect(await textsOf(explore, query)).toEqual(texts);
  });

  test('searches the text as shown, after multi-byte characters and colour codes', async () => {
    const lines = [sshd('10:00:01', 1, 'Grüße 東京'), sshd('10:00:02', 1, 'was \x1b[31mred\x1b[0m here')];
    const { explore } = await caseOf({ 'a.log': lines.map((line) => `${line}\r`) });
    expect(await textsOf(explore, { search: 'GRÜßE' })).toEqual([lines[0]]);
    const { rows } = await explore.records({ search: 'was red here' }, ALL);
    expect(rows.map(({ text, matches }) => text.slice(...matches[0]))).toEqual(['was red here']);
  });

  test('finds every match across batches and chunks', async () => {
    const lines = Array.from({ length: 45_000 }, (_, n) =>
      request('10:00:00', '192.0.2.1', `/${n % 999 ? 'hay' : 'pin'}`),
    );
    const { explore } = await caseOf({ 'auth.log': AUTH, 'big.log': lines });
    const { rows } = await explore.records({ search: '/pin' }, ALL);
    expect(rows.map((row) => row.line)).toEqual(Array.from({ length: 46 }, (_, n) => n * 999 + 1));
    expect(explore.searchProgress()).toBe(1);
  });

  test('searches an export whose newest event comes first', async () => {
    const event = (minute) =>
      `<Event xmlns="http://schemas.microsoft.com/win/2004/08/events/event"><System><Provider Name="App"/><EventID>${minute}</EventID>` +
      `<TimeCreated SystemTime="2024-03-05T10:${minute}:00Z"/><Computer>ws-${minute % 20}</Computer></System></Event>`;
    const { explore } = await caseOf({ 'events.xml': [50, 40, 30, 20].map(event) });
    const { rows } = await explore.records({ search: 'ws-10' }, { ...ALL, isExport: true });
    expect(rows.map((row) => row.text)).toEqual([30, 50].map(event));
    expect((await textsOf(explore, {}))[0]).toMatch(/^EventID: 20\t/);
  });

  test('brings a far match into sight, and exports the whole line', async () => {
    const line = sshd('10:00:01', 1, `${'x'.repeat(5000)}needle`);
    const { explore } = await caseOf({ 'a.log': [line] });
    const [shown] = (await explore.records({ search: 'needle' }, ALL)).rows;
    expect(shown).toMatchObject({ text: `…${'x'.repeat(39)}needle`, matches: [[40, 46]] });
    expect((await explore.records({ search: 'needle' }, { ...ALL, isExport: true })).rows[0].text).toBe(line);
  });

  test('refuses a broken pattern, and is not held up by a backtracking one', async () => {
    const { explore } = await caseOf({ 'a.log': [sshd('10:00:01', 1, `${'a'.repeat(200)}!`)] });
    await expect(explore.records({ search: '(a', isRegex: true }, ALL)).rejects.toThrow(/missing closing \)/);
    expect(await textsOf(explore, { search: '(a+)+$', isRegex: true })).toEqual([]);
  });

  test('lets a newer search take the place of a running one', async () => {
    const { explore } = await twoLogs();
    const older = explore.records({ search: 'root' }, ALL).catch((error) => error.message);
    expect(await textsOf(explore, { search: 'deploy' })).toEqual([AUTH[2]]);
    expect(await older).toMatch(/newer request/);
  });

  test('finds the row of a time and of a record', async () => {
    const { explore, ids } = await twoLogs();
    const query = { sourceIds: [ids['auth.log']] };
    const rows = await Promise.all(
      ['09:00:00', '10:00:05', '10:00:06', '23:00:00'].map((clock) => explore.rowAtTime(query, at(clock))),
    );
    expect(rows).toEqual([0, 1, 2, 3]);
    const { id } = (await explore.records(query, ALL)).rows[2];
    expect(await explore.rowOfRecord(query, id)).toBe(2);
    expect(await explore.rowOfRecord({ onlyUnparsed: true }, id)).toBe(-1);
  });

  test('follows the case when a source is added or removed', async () => {
    const { explore, add, ids } = await caseOf({ 'auth.log': AUTH });
    expect((await explore.records({}, ALL)).total).toBe(4);
    await add('access.log', ACCESS);
    expect((await explore.records({}, ALL)).total).toBe(9);
    await explore.removeSource(ids['auth.log']);
    expect((await textsOf(explore, {})).sort()).toEqual(ACCESS.toSorted());
  });
});

test('sorting by time is a stable sort', async () => {
  const times = fc.array(fc.oneof(fc.nat(20), fc.constant(Infinity)), { maxLength: 200, size: 'max' });
  const property = fc.asyncProperty(times, async (values) => {
    const order = Uint32Array.from(values.keys());
    await sortByTime(order, Float64Array.from(values), async () => {});
    expect([...order]).toEqual([...values.keys()].sort((a, b) => values[a] - values[b] || 0));
  });
  await fc.assert(property, { seed: 7 });
});

describe('overview', () => {
  test('puts each record in one bar of its source', async () => {
    const { explore, ids } = await twoLogs();
    const { start, barMs, series } = await explore.histogram({}, 6);
    expect([start, barMs]).toEqual([at('10:00:00'), 600_000]);
    expect(series.map(({ sourceId, counts }) => [sourceId, [...counts]])).toEqual([
      [ids['access.log'], [3, 0, 0, 0, 0, 2]],
      [ids['auth.log'], [2, 0, 1, 0, 1, 0]],
    ]);
  });

  test('draws the matches of a search on the axis of all records', async () => {
    const { explore } = await twoLogs();
    const { series } = await explore.histogram({ search: 'failed' }, 6);
    expect(series.map(({ counts }) => [...counts])).toEqual([[1, 0, 0, 0, 1, 0]]);
  });

  test('counts a misdated line without stretching the chart to it', async () => {
    const stray = AUTH[1].replace('2024', '2031');
    const { explore } = await caseOf({ 'auth.log': [AUTH[0], stray, AUTH[2], AUTH[3]] });
    expect(await explore.histogram({}, 6)).toMatchObject({ range: { to: at('10:50:00') }, strays: 1 });
  });

  test('ranks values by the events in the scope', async () => {
    const { explore, ids } = await twoLogs();
    const ranked = async (scope, name, end) => {
      const facet = (await explore.facets(scope, 2)).find((each) => each.name === name);
      return facet[end].map(({ value, count }) => [value, count]);
    };
    expect(await ranked({}, 'hosts', 'rarest')).toEqual([
      ['db-1', 1],
      ['web-1', 3],
    ]);
    expect(await ranked({ sourceIds: [ids['access.log']] }, 'addresses', 'top')).toEqual([
      ['192.0.2.1', 2],
      ['192.0.2.2', 2],
    ]);
    expect(await ranked({ range: { from: at('10:10:00'), to: at('10:30:00') } }, 'users', 'top')).toEqual([
      ['deploy', 1],
    ]);
  });

  test('says how many values are as rare as those it lists', async () => {
    const clients = [1, 1, 2, 3, 4, 5].map((n) => request('10:00:00', `192.0.2.${n}`, '/'));
    const { explore } = await caseOf({ 'access.log': clients });
    expect((await explore.facets({}, 1))[2]).toMatchObject({
      distinct: 5,
      rarest: [{ value: '192.0.2.2' }],
      equallyRare: 3,
    });
  });

  test('counts the observations of a STIX bundle', async () => {
    const observation = (n) => ({
      type: 'observed-data',
      id: `observed-data--00000000-0000-4000-8000-00000000000${n}`,
      first_observed: '2024-03-05T10:00:00Z',
      last_observed: '2024-03-05T10:00:00Z',
      number_observed: 1,
      objects: { 0: { type: 'process', name: 'cron', pid: n } },
    });
    const bundle = {
      type: 'bundle',
      id: 'bundle--00000000-0000-4000-8000-000000000000',
      objects: [1, 2].map(observation),
    };
    const { explore } = await caseOf({ 'seen.json': [JSON.stringify(bundle)] });
    expect((await explore.facets({}, 5)).at(-1)).toMatchObject({
      name: 'programs',
      top: [{ value: 'cron', count: 2 }],
    });
    expect((await explore.records({ search: '000000000002' }, ALL)).rows).toMatchObject([{ line: 2 }]);
  });
});
