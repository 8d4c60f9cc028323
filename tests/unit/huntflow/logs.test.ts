import { afterAll, beforeAll, expect, test } from 'vitest';
import { HuntSession } from '../../../src/hunt/index.ts';
import { accessLog, auditLog, authLog, failure, huntOn, lab, last, shown, sorted } from './hunts.ts';

let hunt;
beforeAll(async () => {
  hunt = await HuntSession.open();
  await hunt.addSources([accessLog(), authLog(), auditLog(), lab()]);
  await hunt.execute(`
    web = GET x-oca-event FROM access.log
    runs = GET process FROM audit.log
    visits = GET x-session FROM access.log`);
});
afterAll(() => hunt.close());

test.each([
  ["GET url FROM access.log WHERE value LIKE '/admin%' DISP _ ATTR value", ['/Admin', '/admin/users']],
  ["GET url FROM access.log WHERE ipv4-addr:value = '198.51.100.7' DISP _ ATTR value", ['/']],
  [
    'GET url FROM access.log START 2025-04-02T08:00:20Z STOP 2025-04-02T08:01:05Z DISP _ ATTR value',
    ['/Admin'],
  ],
  ['GET x-oca-event FROM access.log LIMIT 2 DISP _ ATTR url_ref.value', ['/', '/Admin']],
  ["DISP web WHERE created >= '2025-04-02T09:00:00Z' ATTR code", ['404']],
  ["DISP web WHERE created LIKE '%T08:01%' ATTR code", ['200']],
  ["DISP web WHERE code IN ('403', 404) ATTR code", ['403', '404']],
  ["DISP web WHERE x_raw LIKE '%/ADMIN HTTP%' ATTR code", ['403']],
  ["GET x-oca-event FROM audit.log WHERE x_tty = 'pts2' DISP _ ATTR process_ref.name", ['make']],
  ['GET x-oca-event FROM audit.log WHERE x_ppid > 99 DISP _ ATTR x_ppid', ['100', '101']],
  ["GET process FROM case://all WHERE parent_ref.parent_ref.name = 'bash' DISP _ ATTR name", ['cc']],
  ['m = runs WHERE name = make  FIND process CREATED BY m DISP _ ATTR command_line', ['cc -v']],
  ['m = runs WHERE name = make  FIND process CREATED m DISP _ ATTR command_line', ['bash -v']],
  [
    'm = runs WHERE name = make  FIND file LOADED BY m DISP _ ATTR parent_directory_ref.path, name',
    ['/bin make'],
  ],
  ['v = visits WHERE record_count = 2  FIND url LINKED v DISP _ ATTR value', ['/', '/Admin']],
  ['e = web WHERE code = 404  FIND x-session LINKED e DISP _ ATTR record_count', ['1']],
  ["GET x-session FROM access.log WHERE url:value = '/Admin' DISP _ ATTR record_count", ['2']],
  [
    'GET x-session FROM access.log START 2025-04-02T09:00:00Z STOP 2025-04-03 DISP _ ATTR first_seen',
    ['2025-04-02T09:30:00.000Z'],
  ],
  ['GROUP web BY network_ref.src_ref.value WITH COUNT(id) DISP _', ['198.51.100.7 1', '203.0.113.9 3']],
  [
    'GROUP web BY BIN(created, 1 HOUR) WITH COUNT(id), MAX(created) DISP _',
    ['2025-04-02T08:00:00Z 3 2025-04-02T08:01:05.000Z', '2025-04-02T09:00:00Z 1 2025-04-02T09:30:00.000Z'],
  ],
  ['SORT web BY created DISP _ ATTR code LIMIT 1', ['404']],
  [
    "u = GET url FROM access.log WHERE value = '/' DISP TIMESTAMPED(u) ATTR value",
    ['2025-04-02T08:00:00.000Z /', '2025-04-02T08:01:05.000Z /'],
  ],
  [
    'c = NEW x-code [{"n": "404", "meaning": "missing"}]  JOIN web, c BY code, n  DISP _ ATTR url_ref.value, meaning',
    ['/admin/users missing'],
  ],
  ['i = NEW ipv4-addr ["192.0.2.4"]  FIND user-account LINKED i  DISP _ ATTR account_login', ['deploy']],
  [
    'SAVE web TO web.csv  LOAD web.csv  DISP _ WHERE code = 403 ATTR url_ref.value, created',
    ['/Admin 2025-04-02T08:00:20.000Z'],
  ],
])('%s', async (code, rows) => {
  expect(await sorted(hunt, code)).toEqual(rows);
});

test.each([
  ['access.log', 3],
  ['file:///var/log/auth.log', 2],
  ['stixshifter://lab', 2],
  ['https://files.example/evidence/lab.json?download=1', 2],
  ['"auth"', 2],
  ['stixshifter://GATE', 2],
  ['mail-1', 1],
  ['file://lab.json,auth.log', 4],
  ['case://all', 7],
])('an address that all sources share has the records of %s', async (source, records) => {
  const found = await last(hunt, `GET ipv4-addr FROM ${source} WHERE value = '203.0.113.9'`);
  expect(found).toMatchObject({ entities: 1, records });
});

test('a source hides the entities of the others, and is remembered', async () => {
  const code = 'GET url FROM auth.log  GET ipv4-addr  DISP _ ATTR value';
  expect(await sorted(hunt, code)).toEqual(['192.0.2.4', '203.0.113.9']);
  expect(await shown(hunt, 'GET user-account FROM vault  DISP _ ATTR account_login')).toEqual(['deploy']);
});

test('INFO and DESCRIBE', async () => {
  expect((await last(hunt, 'INFO visits')).fields).toMatchObject({
    'Number of Entities': 3,
    'Number of Records': 4,
  });
  expect((await last(hunt, 'DESCRIBE web.url_ref.value')).fields).toEqual({
    count: 4,
    unique: 3,
    top: '/',
    freq: 2,
  });
});

test('an ambiguous or unknown name lists the choices, and an alias settles it', async () => {
  const twice = await huntOn([accessLog('web/today.log'), authLog('ssh/today.log')]);
  expect((await failure(twice, 'GET url FROM today')).reason).toMatch(
    /web\/today.log or ssh\/today.log.*alias/,
  );
  expect((await failure(twice, 'GET url FROM stixshifter://edr')).reason).toMatch(
    /Loaded: web\/today.log and ssh.*alias "edr"/,
  );
  await twice.store.setAlias('edr', 'web/today.log');
  for (const name of ['stixshifter://edr', 'web/today.log', 'web']) {
    expect((await last(twice, `GET url FROM ${name}`)).entities).toBe(3);
  }
});
