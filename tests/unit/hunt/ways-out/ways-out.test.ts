import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import initSqlJs from 'sql.js';
import { describe, expect, test } from 'vitest';
import { parquetFile } from '../../../../src/exchange/ways-out/parquet.ts';
import { sampleIncident } from '../../../../src/hunt/sample/incident.ts';
import { filesOf, LOGS, openCase } from '../notebook/small-case.ts';

const { api, hunt, run } = await openCase();
const linesOf = async (way, from = api) =>
  (await (await from.exportAs(way, '')).text())
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const RAW_LINES = new Set(Object.values(LOGS).flatMap((text) => text.split('\n')));

describe('timelines', () => {
  test('Timesketch gets its three mandatory fields, and every line', async () => {
    const events = await linesOf('timesketch');
    for (const { message, datetime, timestamp, timestamp_desc } of events) {
      expect(message).not.toBe('');
      expect(datetime).toMatch(/^2024-03-05T[\d:.]+\+00:00$/);
      expect([timestamp, timestamp_desc]).toEqual([Date.parse(datetime) * 1000, 'Event Time']);
    }
    expect(new Set(events.flatMap(({ raw }) => raw.split('\n')))).toEqual(RAW_LINES);
    expect(events.find(({ pid }) => pid === 103).message).toMatch(
      /^process-start success .*on web-01 curl example.test$/,
    );
  });

  test('ECS has the fields of the schema', async () => {
    const documents = await linesOf('ecs');
    expect(documents.find(({ user }) => user?.name === 'root')).toMatchObject({
      '@timestamp': '2024-03-05T10:00:00.000Z',
      event: { kind: 'event', action: 'login', outcome: 'failure', category: ['authentication'] },
      source: { ip: '203.0.113.5', port: 50001 },
      host: { name: 'web-01' },
      log: { file: { path: 'auth.log' } },
      windhover: { line: 1 },
    });
    expect(documents.filter(({ event }) => event.kind === 'pipeline_error')).toHaveLength(1);
  });

  test('a record without a time says so', async () => {
    const undated = await openCase([]);
    await undated.hunt.addSources(filesOf({ 'a.jsonl': '{"user":"deploy"}' }), { format: 'json' });
    expect((await linesOf('timesketch', undated.api))[0]).toMatchObject({
      timestamp: 0,
      timestamp_desc: 'Not a time',
    });
    expect((await linesOf('ecs', undated.api))[0].tags).toEqual(['no-time']);
  });

  test('Parquet has typed columns, and every line', async () => {
    const progress = [];
    const blob = await api.exportAs('parquet', '', (...step) => progress.push(step));
    const rows = await parquetReadObjects({ file: await blob.arrayBuffer() });
    expect(new Set(rows.flatMap(({ raw }) => raw.split('\n')))).toEqual(RAW_LINES);
    expect(rows.find(({ url }) => url === '/café')).toMatchObject({
      time: new Date('2024-03-05T10:20:00Z'),
      line: 3n,
      src_address: '2001:db8::7',
      pid: null,
    });
    expect(progress.at(-1)).toEqual([23, 23]);
  });

  test.each([0, 50_001])('Parquet of %i rows reads back across its row groups', async (length) => {
    const rows = Array.from({ length }, (_, line) => ({ kind: 'record', raw: 'x', line }));
    const file = await (await parquetFile(rows)).arrayBuffer();
    expect(parquetMetadata(file).row_groups).toHaveLength(Math.ceil(length / 50_000));
    expect((await parquetReadObjects({ file, columns: ['line'] })).map(({ line }) => Number(line))).toEqual(
      rows.map(({ line }) => line),
    );
  });
});

test('the SQLite file opens by itself, with its views', async () => {
  const { Database } = await initSqlJs();
  const database = new Database(new Uint8Array(await (await api.exportAs('sqlite', '')).arrayBuffer()));
  const values = (sql) => database.exec(sql)[0].values;
  expect(values('PRAGMA integrity_check')).toEqual([['ok']]);
  expect(values("SELECT source, user FROM events WHERE src_port = 50003 AND action = 'login'")).toEqual([
    ['auth.log', 'deploy'],
  ]);
});

describe('STIX', () => {
  test('every reference stays inside its observation', async () => {
    const { spec_version, objects } = JSON.parse(await (await api.exportAs('stix', '')).text());
    const [identity, ...observations] = objects;
    expect([spec_version, identity.type]).toEqual(['2.0', 'identity']);
    expect(new Set(observations.map(({ id }) => id)).size).toBe(observations.length);
    for (const { id, objects: members } of observations) {
      expect(id).toMatch(/^observed-data--[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
      const references = Object.values(members).flatMap((member) =>
        Object.entries(member).flatMap(([name, value]) => (/_refs?$/.test(name) ? value : [])),
      );
      expect(Object.keys(members)).toEqual(expect.arrayContaining(references));
    }
  });

  test('huntflows give the same answers on the bundle as on the logs', async () => {
    const logs = await openCase(sampleIncident().files.filter(({ name }) => !/access|ws-0/.test(name)));
    const copy = await openCase([new File([await logs.api.exportAs('stix', '')], 'case.json')]);
    for (const huntflow of [
      "p = GET process WHERE name = 'java'\nc = FIND process CREATED BY p\nDISP c ATTR pid, command_line, creator_user_ref.user_id",
      "t = GET network-traffic WHERE dst_ref.value = '203.0.113.99'\np = FIND process CREATED t\nDISP p ATTR name, pid",
      "e = GET x-oca-event WHERE action = 'login'\ng = GROUP e BY outcome, user_ref.account_login WITH COUNT(action)\nDISP g",
    ]) {
      const [expected, actual] = await Promise.all(
        [logs, copy].map(({ rows }) => rows(huntflow, 'huntflow')),
      );
      expect(expected.length).toBeGreaterThan(0);
      expect(actual.toSorted()).toEqual(expected.toSorted());
    }
  });
});

test('the report has the notebook, a chart, the findings and the hashes, all as text', async () => {
  const markup = '<script>alert(1)</script>';
  await run(`a = NEW url ['${markup}']\nDISP a\nAPPLY attribute-plot ON a WITH XPARAM=value`);
  await run('SELECT 1', 'sql');
  const [first] = await api.cells();
  await api.save([
    first,
    { id: 'c2', kind: 'sql', text: 'SELECT 2' },
    { id: 'n', kind: 'markdown', text: `**Bold** ${markup}` },
  ]);
  const anchor = { kind: 'record', sha256: '', line: 5 };
  const finding = {
    anchor,
    isStarred: true,
    tags: [markup],
    note: markup,
    title: markup,
    time: 0,
    location: markup,
  };
  await hunt.writeDocument('findings', { version: 1, findings: [finding] });

  const html = await (await api.exportAs('report', markup)).text();
  expect(html).not.toMatch(/<script|<img|<a |<link/);
  for (const part of ['<td>&lt;script&gt;alert(1)', '<strong>Bold</strong>', '<svg', 'Out of date', '★']) {
    expect(html).toContain(part);
  }
  expect(html).not.toContain('SELECT 2');
  for (const { sha256, name } of await hunt.sources()) expect(html).toContain(`${sha256}  ${name}`);
});
