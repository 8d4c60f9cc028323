import { describe, expect, test } from 'vitest';
import { genericEvent } from '../../../src/collectors/generic/event.ts';
import { meaningOf, readSource } from './read-source.ts';

const TIME = '2025-03-03T08:15:02.000Z';
const items = [1, 2, 3].map((n) => ({ time: TIME, n, nested: [{ text: '}]"\\' }] }));
const numbers = ({ records }) => records.map(({ isParsed, fields }) => (isParsed ? fields.n : null));

describe('JSON', () => {
  test.each([
    { as: 'lines', text: items.map((item) => JSON.stringify(item)).join('\n') },
    { as: 'objects with nothing between', text: items.map((item) => JSON.stringify(item)).join('') },
    { as: 'pretty objects', text: items.map((item) => JSON.stringify(item, null, 2)).join('\n') },
    { as: 'an array', text: JSON.stringify(items) },
    { as: 'a pretty array', text: JSON.stringify(items, null, '\t') },
    {
      as: 'an array under a key',
      text: JSON.stringify({ exported: TIME, events: items, next: { page: 2 } }),
    },
    {
      as: 'pages of arrays',
      text: [items.slice(0, 2), items.slice(2)].map((value) => JSON.stringify({ value })).join('\n'),
    },
  ])('is read as $as, each record with a number of its own', async ({ text }) => {
    const { records } = await readSource(text);
    expect(records.map(({ fields }) => fields)).toEqual(items);
    expect(new Set(records.map(({ line }) => line)).size).toBe(3);
  });

  test('streams an array of many chunks', async () => {
    const many = Array.from({ length: 20_000 }, (_, n) => ({ time: TIME, n }));
    expect(numbers(await readSource(JSON.stringify({ data: many })))).toEqual(many.map(({ n }) => n));
  });

  test.each([
    { as: 'lines', text: `{"time":"${TIME}","n":1}\n{"time":"20\n{"time":"${TIME}","n":3}` },
    { as: 'an array', text: `[\n{"time":"${TIME}","n":1},\n{"time":"20\n{"time":"${TIME}","n":3}\n]` },
    { as: 'a pretty array', text: JSON.stringify(items, null, 2).replace(/"n": 2,[^]*?\n {2}\},/, '"n": [') },
  ])('loses only the record that is cut off in $as', async ({ text }) => {
    expect(numbers(await readSource(text))).toEqual([1, null, 3]);
  });

  test('keeps long integers exact', async () => {
    const { records } = await readSource(
      '{"ts":1740989702120999999,"id":9007199254740993,"s":":12345678901234567"}',
    );
    expect(records[0]).toMatchObject({
      time: 1740989702120,
      fields: { id: '9007199254740993', s: ':12345678901234567' },
    });
  });

  test('refuses a record that is nested too deep', async () => {
    const line = (n) => `{"time":"${TIME}","n":${n}}\n`;
    const source = await readSource(line(1).repeat(9) + line('['.repeat(101) + ']'.repeat(101)));
    expect(numbers(source).slice(8)).toEqual([1, null]);
    expect(source.warnings).toEqual([expect.stringContaining('Line 10 is nested deeper')]);
  });

  test('counts the records that have no time', async () => {
    const source = await readSource(
      `{"time":"${TIME}"}\n{"ts":1740989702}\n{"time":"${TIME}"}\n{"time":"soon"}`,
    );
    expect(source.times).toEqual([TIME, TIME, TIME, null]);
    expect(source.warnings).toEqual([expect.stringContaining('1 (first at line 4, "soon")')]);
  });
});

describe('CSV', () => {
  const clean = `time,n,note\n${TIME},1.5,"a ""b""\n\nc"\n${TIME},2,d`;

  test.each([
    { as: 'semicolons and decimal commas', text: clean.replaceAll(',', ';').replace('1.5', '1,5') },
    { as: 'tabs', text: clean.replaceAll(',', '\t') },
    { as: 'bars', text: clean.replaceAll(',', '|') },
    { as: 'spaces after commas', text: clean.replaceAll(',', ', ') },
    { as: 'padding within quotes', text: clean.replace(',d', '," d "') },
    { as: 'a title', text: `Sign-ins, March\nExported ${TIME}\n\n${clean}` },
    { as: 'a padded title and empty rows', text: `Sign-ins,,\n,,\n${clean}\n,,` },
    { as: "Excel's separator line", text: `sep=,\n${clean}` },
    { as: 'a repeated header', text: `${clean}\ntime,n,note` },
  ])('reads the same with $as', async ({ text }) => {
    const { records } = await readSource(text);
    expect(records.map(meaningOf)).toEqual((await readSource(clean)).records.map(meaningOf));
    expect(records[0].fields).toEqual({ time: TIME, n: 1.5, note: 'a "b"\n\nc' });
  });

  test.each([
    { fault: 'a quote that never closes', row: `${TIME},2,"cut`, last: 'c' },
    { fault: 'a quote that the next row seems to close', row: `${TIME},2,"cut`, last: '"c"' },
    { fault: 'a stray separator', row: `${TIME},2,b,b`, last: 'c' },
  ])('loses only the row with $fault', async ({ row, last }) => {
    expect(numbers(await readSource(`time,n,note\n${TIME},1,a\n${row}\n${TIME},3,${last}`))).toEqual([
      1,
      null,
      3,
    ]);
  });

  test('gives every column a name of its own, which may be any text', async () => {
    const { records } = await readSource(`,time,a,a,__proto__\n1,${TIME},007,y,z`);
    expect(Object.entries(records[0].fields)).toEqual([
      ['column1', 1],
      ['time', TIME],
      ['a', '007'],
      ['a_2', 'y'],
      ['__proto__', 'z'],
    ]);
  });

  test.each([
    ['1,200.25', 1200.25],
    ['1.200.300,5', 1200300.5],
    ['1\u00a0200', 1200],
    ['1.5E+03', 1500],
    ['1,234', '1,234'],
    ['10.100.200.250', '10.100.200.250'],
  ])('reads the cell %s', async (cell, value) => {
    expect(numbers(await readSource(`time,n\n${TIME},"${cell}"`))).toEqual([value]);
  });

  test('keeps the first row of a table with no header', async () => {
    const source = await readSource(`${TIME},a,b,c\n${TIME},d,e,f`);
    expect([source.format, source.times]).toEqual(['csv', [TIME, TIME]]);
  });
});

describe('roles', () => {
  const text = `CREATED,TIMESTAMP,COMPUTER,USER NAME,SOURCE,CLIENT IP,WHO\n2020-01-01 00:00,${TIME},ws1,CORP\\deploy,portal,192.0.2.1:5012,svc-backup`;

  test('are guessed from names in any case, and from values', async () => {
    const { roles, records } = await readSource(text);
    expect(roles).toEqual({
      time: 'TIMESTAMP',
      host: 'COMPUTER',
      user: 'USER NAME',
      sourceAddress: 'CLIENT IP',
    });
    expect(genericEvent(records[0])).toMatchObject({
      host: 'ws1',
      user: { login: 'deploy' },
      network: { source: '192.0.2.1', sourcePort: 5012 },
    });
  });

  test('can be changed and taken away', async () => {
    const { times, records } = await readSource(text, { roles: { time: 'CREATED', user: 'WHO', host: '' } });
    expect(times).toEqual(['2020-01-01T00:00:00.000Z']);
    expect(genericEvent(records[0])).toMatchObject({ host: undefined, user: { login: 'svc-backup' } });
  });

  test('make a log of a table whose time was not found', async () => {
    expect((await readSource('a,b\nx,1740989702', { roles: { time: 'b' } })).times).toEqual([TIME]);
  });
});

test('in text, a line with no leading stamp continues the entry, whatever dates it holds', async () => {
  const source = await readSource(
    `starting\n${TIME} ERROR failed\nCaused by: lock from 2020-01-01 00:00:00\n[1740989702] INFO ok`,
  );
  expect(source.times).toEqual([null, TIME, null, TIME]);
  expect(source.records.map(({ isParsed }) => isParsed)).toEqual([false, true, true, true]);
});

test.each([
  {
    document: {
      event: { category: ['process'], type: ['start'] },
      host: { name: 'ws1' },
      user: { name: 'deploy' },
      process: { pid: 7, args: ['ls', '-l'], executable: '/bin/ls', hash: { md5: 'AB' }, parent: { pid: 1 } },
    },
    event: {
      action: 'process-start',
      outcome: 'success',
      host: 'ws1',
      process: {
        pid: 7,
        phase: 'start',
        commandLine: 'ls -l',
        binary: { path: '/bin/ls', hashes: { MD5: 'ab' } },
        parent: { pid: 1 },
        user: { login: 'deploy' },
      },
    },
  },
  {
    document: {
      'event.category': 'authentication',
      'event.outcome': 'failure',
      'user.name': 'deploy',
      'source.ip': '192.0.2.1',
      'source.port': 5012,
    },
    event: {
      action: 'login',
      outcome: 'failure',
      user: { login: 'deploy' },
      network: { source: '192.0.2.1', sourcePort: 5012 },
    },
  },
  {
    document: { event: { category: 'authentication', outcome: 'success' }, process: { name: 'sudo' } },
    event: { action: 'sudo' },
  },
  {
    document: { dns: { question: { name: 'example.org' } } },
    event: { action: 'dns-query', domain: 'example.org' },
  },
  {
    document: { http: { request: { method: 'GET' } }, url: { original: '/a' } },
    event: { action: 'http-request', url: '/a' },
  },
  {
    document: { request: 'GET /a HTTP/1.1', method: 'GET', remote_addr: '192.0.2.1' },
    event: { action: 'http-request', url: '/a', network: { source: '192.0.2.1' } },
  },
])('a document gives a $event.action event', async ({ document, event }) => {
  const { records } = await readSource(JSON.stringify({ '@timestamp': TIME, ...document }));
  expect(genericEvent(records[0])).toMatchObject({ time: Date.parse(TIME), ...event });
});

test('a pair within free text is a field, but not the action', async () => {
  const [record] = (await readSource(`${TIME} INFO queued action=upload`)).records;
  expect([record.fields.action, genericEvent(record).action]).toEqual(['upload', undefined]);
});
