import { describe, expect, test } from 'vitest';
import { MemoryDirectory } from '../../../src/store/directory.ts';
import { accessLog, authLog, bundle, failure, huntOn, lab, last, shown, sorted } from './hunts.ts';

const bundle21 = (name, objects) =>
  new File([JSON.stringify({ type: 'bundle', id: 'bundle--1', objects })], name);
const user = (user_id) => ({ type: 'user-account', user_id });

describe('an entity whose records disagree', () => {
  const job = (rest) => ({ type: 'process', x_unique_id: 'job', name: 'job', ...rest });
  const child = { type: 'process', x_unique_id: 'child', name: 'child', parent_ref: '0' };
  const file = (size) => ({ type: 'file', name: 'notes', size });
  const jobs = () =>
    bundle('jobs.json', [
      [
        '2025-04-01T10:00:00Z',
        [job({ command_line: 'job -a', creator_user_ref: '1' }), user('deploy'), child, file(1)],
      ],
      [
        '2025-04-01T11:00:00Z',
        [job({ command_line: 'job -b', creator_user_ref: '1' }), user('root'), child, file(2)],
      ],
      ['2025-04-01T12:00:00Z', [job({ command_line: 'job -a', cwd: '/srv' })]],
    ]);

  test.each([
    ["GET process WHERE command_line = 'job -b'", 'command_line', ['job -a', 'job -b']],
    [
      "GET process WHERE command_line = 'job -b' START 2025-04-01T10:30:00Z STOP 2025-04-01T11:30:00Z",
      'command_line',
      ['job -b'],
    ],
    ["GET process WHERE command_line = 'job -a' AND creator_user_ref.user_id = root", 'name', []],
    ['GET process WHERE creator_user_ref.user_id = root', 'name', ['job']],
    ["GET process WHERE parent_ref.command_line = 'job -b'", 'name', ['child']],
    ['GET user-account WHERE file:size = 2', 'user_id', ['root']],
    ["p = GET process  a = p WHERE cwd = '/srv'  FIND user-account OWNED a", 'user_id', ['deploy', 'root']],
  ])('%s', async (code, attribute, values) => {
    expect(await sorted(await huntOn([jobs()]), `${code} DISP _ ATTR ${attribute}`)).toEqual(values);
  });

  test('counts once, and shows each value at its own time', async () => {
    const hunt = await huntOn([jobs()]);
    expect(await last(hunt, 'f = GET file WHERE size = 2')).toMatchObject({ entities: 1, records: 2 });
    expect(await sorted(hunt, 'DISP TIMESTAMPED(f) ATTR size')).toEqual([
      '2025-04-01T10:00:00.000Z 1',
      '2025-04-01T11:00:00.000Z 2',
    ]);
  });

  test('has in each STIX 2.1 bundle what that bundle says', async () => {
    const day = (name, size) =>
      bundle21(name, [
        { type: 'file', id: 'file--1', name: 'notes', size },
        {
          type: 'observed-data',
          id: `observed-data--${size}`,
          first_observed: '2025-04-01T10:00:00Z',
          object_refs: ['file--1'],
        },
      ]);
    const hunt = await huntOn([day('a.json', 1), day('b.json', 2)]);
    expect(await shown(hunt, 'GET file FROM b.json WHERE size > 0 DISP _ ATTR size')).toEqual(['2']);
  });
});

test('a number is an id too', async () => {
  const hunt = await huntOn([
    bundle('ids.json', [['2025-04-01T10:00:00Z', [{ type: 'x-user', id: 1004, name: 'deploy' }]]]),
  ]);
  expect(await shown(hunt, 'GET x-user WHERE id = 1004 DISP _ ATTR name')).toEqual(['deploy']);
});

test.each([
  ["pid = 1 START t'2025", ["-01-01T00:00:00Z'"]],
  ['pid = 1 START 2025-04-01 STOP 2025-04-02T1', ['0:00:00Z']],
  ['pid ', expect.arrayContaining(['=', '!=', 'LIKE'])],
])('completion after WHERE %s', async (clauses, rests) => {
  const code = `GET process WHERE ${clauses}`;
  expect(await (await huntOn()).doComplete(code, code.length)).toEqual(rests);
});

test('a nested extension is an entity, with its relations', async () => {
  const file = (name, rest) => ({ type: 'file', name, ...rest });
  const service = { 'windows-service-ext': { service_name: 'updater', service_dll_refs: ['1'] } };
  const hunt = await huntOn([
    bundle('nested.json', [
      [
        '2025-04-01T10:00:00Z',
        [file('tools.zip', { extensions: { 'archive-ext': { contains_refs: ['1'] } } }), file('up.dll')],
      ],
      [
        '2025-04-01T11:00:00Z',
        [
          { type: 'process', pid: 7, creator_user_ref: '2', extensions: service },
          file('up.dll'),
          user('svc'),
        ],
      ],
    ]),
  ]);
  await hunt.execute(
    "a = GET archive-ext  s = GET windows-service-ext WHERE service_name = updater  dll = GET file WHERE name = 'up.dll'",
  );
  expect(await shown(hunt, 'FIND file CONTAINED BY a DISP _ ATTR name')).toEqual(['up.dll']);
  expect(await shown(hunt, 'FIND archive-ext CONTAINED dll DISP _ ATTR file_ref.name')).toEqual([
    'tools.zip',
  ]);
  expect(await shown(hunt, 'FIND windows-service-ext LOADED dll DISP _ ATTR process_ref.pid')).toEqual(['7']);
  expect(await shown(hunt, 'FIND user-account LOADED BY s DISP _ ATTR user_id')).toEqual(['svc']);
});

describe('JOIN carries the original fields of the right side', () => {
  const orders = () =>
    new File(
      [
        ['red', 'blue']
          .map(
            (colour, n) => `{"time":"2025-04-02T08:00:0${n}Z","src_ip":"203.0.113.9","colour":"${colour}"}\n`,
          )
          .join(''),
      ],
      'orders.jsonl',
    );
  const join = 'e = GET x-oca-event  j = JOIN i, e BY value, network_ref.src_ref.value';

  test.each(['GET ipv4-addr', 'NEW ipv4-addr ["203.0.113.9"]', 'GET ipv4-addr  i = i ATTR value'])(
    'after %s',
    async (left) => {
      const runtimeDirectory = new MemoryDirectory();
      const first = await huntOn([orders()], { runtimeDirectory });
      await first.execute(`i = ${left} ${join}`);
      await first.close();
      const hunt = await huntOn([], { runtimeDirectory });
      expect(await sorted(hunt, 'DISP j ATTR x_colour')).toEqual(['blue', 'red']);
      expect(await last(hunt, 'DISP j ATTR id, x_colour')).toMatchObject({ total: 2 });
      expect(
        await shown(
          hunt,
          'm = j + j  k = JOIN i, m BY value, value DISP k WHERE x_colour = red ATTR x_colour',
        ),
      ).toEqual(['red']);
      expect(await shown(hunt, 'v = j ATTR value  DISP v ATTR value, x_colour')).toEqual([
        '203.0.113.9 null',
      ]);
      expect((await last(hunt, 'DISP j')).columns.join()).toMatch(/^[\w.,]+$/);
    },
  );
});

test('a time range warns of the records that have no time', async () => {
  const hunt = await huntOn([
    accessLog(),
    bundle21('loose.json', [{ type: 'mutex', id: 'mutex--1', name: 'lock' }]),
  ]);
  await hunt.addSources([new File(['{"message":"one"}\n{"message":"two"}\n'], 'untimed.log')], {
    format: 'json',
  });
  const warnings = async (code) => (await last(hunt, code)).warnings;
  expect(await warnings('GET x-oca-event LAST 1 d')).toEqual([
    expect.stringContaining('no time: 2 in untimed.log.'),
  ]);
  expect(await warnings('GET x-oca-event')).toEqual([]);
  await hunt.store.removeSource(1);
  expect(await warnings('GET x-oca-event')).toEqual([]);
  await hunt.addSources([accessLog()]);
  expect(await warnings('GET x-oca-event FROM access.log LAST 1 d')).toEqual([]);
  expect(await warnings('GET mutex FROM loose.json LAST 1 d')).toEqual([
    expect.stringContaining('1 in loose.json'),
  ]);
});

test('a merge keeps each entity to its own time range', async () => {
  const hunt = await huntOn([lab()]);
  await hunt.execute(`a = GET process WHERE name = sh START 2025-04-01T10:00:00Z STOP 2025-04-01T10:00:10Z
    b = GET process WHERE name = wget START 2025-04-01T10:00:20Z STOP 2025-04-01T10:00:40Z  m = a + b  m = m + a`);
  expect(await sorted(hunt, 'DISP TIMESTAMPED(m) ATTR name')).toEqual([
    '2025-04-01T10:00:00.000Z sh',
    '2025-04-01T10:00:30.250Z wget',
  ]);
});

test('a variable that changed with its sources says so until it is defined again', async () => {
  const runtimeDirectory = new MemoryDirectory();
  const first = await huntOn([accessLog(), authLog()], { runtimeDirectory });
  const { resultId } = await last(first, 'i = GET ipv4-addr DISP i ATTR value');
  await first.store.removeSource(2);
  const change = '2 entities in place of 3';
  await expect(first.getVariable('i')).rejects.toThrow(change);
  expect((await first.page(resultId, { offset: 0, limit: 9 })).warnings).toEqual([
    expect.stringContaining(change),
  ]);
  expect((await last(first, 'INFO i')).warnings).toEqual([expect.stringContaining(change)]);
  await first.close();

  const hunt = await huntOn([], { runtimeDirectory });
  await expect(hunt.getVariable('i')).rejects.toThrow(change);
  await hunt.execute('i = i');
  expect(await hunt.getVariable('i')).toHaveLength(2);
});

test('two sources of one name are told apart by number', async () => {
  const hunt = await huntOn([authLog(), accessLog('auth.log')]);
  const error = await failure(hunt, 'GET ipv4-addr FROM auth.log');
  expect(error.message).toContain('case://1 (auth.log, 3 records from 2025-04-02T08:10:00');
  expect(error.suggestions).toEqual(['case://1', 'case://2']);
  expect(await last(hunt, 'GET ipv4-addr FROM case://2')).toMatchObject({ entities: 2, records: 4 });
  expect(await last(hunt, 'GET ipv4-addr FROM case://1, case://2')).toMatchObject({ entities: 3 });
  expect(await hunt.doComplete('GET url FROM case://', 20)).toEqual(
    expect.arrayContaining(['1', '2', 'all']),
  );
});
