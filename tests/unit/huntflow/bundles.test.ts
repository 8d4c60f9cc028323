import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { HuntSession } from '../../../src/hunt/index.ts';
import { lab, last, shown, sorted } from './hunts.ts';

let hunt;
beforeAll(async () => {
  hunt = await HuntSession.open();
  await hunt.addSources([lab()]);
  await hunt.execute(`p = GET process  n = GET network-traffic  wget = p WHERE name = wget`);
});
afterAll(() => hunt.close());

describe('GET', () => {
  test.each([
    ["name = 'sh' OR name == wget AND pid = 1", ['sh']],
    ["[(name = 'sh' OR name = wget) AND process:pid > 25]", ['wget']],
    ["pid = '20'", ['sh']],
    ['pid IN (1, [20, (wget.pid)])', ['init', 'sh', 'wget']],
    ['pid != wget.pid', ['Résolveur', 'init', 'sh']],
    ['pid > wget.pid', ['Résolveur']],
    ["name LIKE 'RÉ_OL%'", ['Résolveur']],
    ["name MATCHES '^r'", []],
    ["name MATCHES '(?i)^r'", ['Résolveur']],
    ["parent_ref.name != 'init'", ['wget']],
    ["binary_ref.hashes.'SHA-256' = 'ab12'", ['wget']],
    ["binary_ref.parent_directory_ref.path = '/usr/bin'", ['wget']],
    ['x_flags.quiet = true', ['wget']],
    ['x_flags IS NOT NULL', ['wget']],
    ["opened_connection_refs[*].protocols[*] = 'udp'", ['Résolveur']],
    ["opened_connection_refs[*].dst_ref.value ISSUBSET '203.0.113.0/24'", ['Résolveur', 'wget']],
    ["x-oca-asset:hostname = 'mail-1' OR pid = 1", ['Résolveur', 'init']],
    ["pid > 1 AND user-account:account_login = 'deploy'", ['sh', 'wget']],
    ['pid > 0 START 2025-04-01T10:01:10Z STOP 2025-04-01T13:00:00+02:00', ['wget']],
    ['pid > 0 START 2025-04-02 STOP 2025-04-03', []],
    ['pid > 0 LAST 1 s', []],
    ['pid > 0 LIMIT 1', ['init', 'sh']],
  ])('process WHERE %s', async (pattern, names) => {
    expect(await sorted(hunt, `x = GET process WHERE ${pattern} DISP x ATTR name`)).toEqual(names);
  });

  test('follows references within one record, where a view follows all', async () => {
    const pattern = "parent_ref.parent_ref.name = 'init'";
    expect(await shown(hunt, `GET process WHERE ${pattern} DISP _ ATTR name`)).toEqual([]);
    expect(await shown(hunt, `GET process FROM p WHERE ${pattern} DISP _ ATTR name`)).toEqual(['wget']);
  });

  test('counts entities and the records that hold them', async () => {
    expect(await last(hunt, "x = GET ipv4-addr WHERE value LIKE '203.%'")).toMatchObject({
      entities: 1,
      records: 2,
    });
  });
});

test.each([
  ['process CREATED wget', 'name', ['sh']],
  ['process CREATED BY p', 'name', ['sh', 'wget']],
  ['process CREATED BY p WHERE pid > 20', 'name', ['wget']],
  ['network-traffic CREATED BY wget', 'src_port', ['4001']],
  ['network-traffic CREATED BY p START 2025-04-01T10:30:00Z STOP 2025-04-02', 'src_port', ['4002', '4003']],
  ["network-traffic CREATED BY p WHERE x-oca-asset:hostname = 'build-1'", 'src_port', ['4001']],
  ['process CREATED n', 'name', ['Résolveur', 'wget']],
  ['ipv4-addr CREATED n', 'value', ['10.0.0.5', '10.0.0.6']],
  ['ipv6-addr ACCEPTED n', 'value', ['2001:db8::53']],
  ['file LOADED BY wget', 'name', ['wget']],
  ['user-account OWNED p', 'account_login', ['deploy']],
  ['process LINKED wget', 'name', ['sh', 'wget']],
  ['ipv4-addr LINKED BY wget', 'value', ['10.0.0.5', '203.0.113.9']],
])('FIND %s', async (clauses, attribute, values) => {
  expect(await sorted(hunt, `x = FIND ${clauses} DISP x ATTR ${attribute}`)).toEqual(values);
});

test.each([
  ['DISP p ATTR pid SORT BY pid', ['40', '30', '20', '1']],
  ['DISP p ATTR pid SORT BY pid ASC OFFSET 3', ['40']],
  ['DISP p ATTR pid SORT BY parent_ref.name ASC LIMIT 2 OFFSET 2', ['20', '30']],
  ['DISP p LIMIT 0', []],
  ['DISP n ATTR dst_port SORT BY dst_port', ['443', '53']],
  ['DISP p ATTR binary_ref.size', ['500']],
  ['DISP wget ATTR x_flags.quiet', ['true']],
  ["DISP p WHERE x-oca-asset:hostname = 'mail-1' ATTR name", ['Résolveur']],
  [
    's = SORT n BY src_byte_count ASC  t = s WHERE src_port > 0  DISP t ATTR src_port',
    ['4002', '4001', '4003'],
  ],
  ['DISP TIMESTAMPED(wget) ATTR pid', ['2025-04-01T10:00:30.250Z 30', '2025-04-01T10:01:10.000Z 30']],
  [
    'DISP ADDOBSID(wget) WHERE network-traffic:dst_port = 443 ATTR pid, observation_id',
    ['30 observed-data--lab.json-2'],
  ],
  [
    "DISP RECORDS(wget) WHERE first_observed = '2025-04-01T12:01:10+02:00' ATTR pid",
    ['2025-04-01T10:01:10.000Z 2025-04-01T10:01:10.000Z 3 observed-data--lab.json-2 30'],
  ],
  [
    'g = GROUP n BY dst_port WITH COUNT(id), SUM(src_byte_count), AVG(src_byte_count), MAX(src_port) DISP g',
    ['53 1 30 30 4002', '443 2 401 200.5 4003'],
  ],
  ['g = GROUP n BY dst_ref.value WITH COUNT(id) DISP g', ['2001:db8::53 1', '203.0.113.9 2']],
  ['g = GROUP p BY parent_ref.name WITH COUNT(id) DISP g', ['null 2', 'init 1', 'sh 1']],
  ['g = GROUP n BY protocols[*] WITH COUNT(id) DISP g', ['tcp 2', 'tls 1', 'udp 1']],
  [
    'g = GROUP n BY dst_port, BIN(src_byte_count, 200) WITH NUNIQUE(src_ref.value) DISP g',
    ['53 0 1', '443 0 1', '443 200 1'],
  ],
  [
    'g = GROUP n BY dst_port DISP g ATTR dst_port, unique_src_port, mean_src_byte_count',
    ['53 1 30', '443 2 200.5'],
  ],
  [
    't = TIMESTAMPED(wget) g = GROUP t BY BIN(first_observed, 1m) WITH COUNT(pid) DISP g',
    ['2025-04-01T10:00:00Z 1', '2025-04-01T10:01:00Z 1'],
  ],
  [
    'f = GET file  j = JOIN p, f BY name, name  DISP j ATTR pid, size, parent_directory_ref.path',
    ['30 500 /usr/bin'],
  ],
  ['a = p WHERE pid < 25  m = a + wget + a  DISP m ATTR pid SORT BY pid', ['30', '20', '1']],
  ['a = p ATTR name  DISP a WHERE name = sh ATTR name, pid', ['sh null']],
  ['e = p WHERE pid < 0  g = GROUP e BY nothing  DISP g WHERE anything = 1', []],
])('%s', async (code, rows) => {
  expect(await shown(hunt, code)).toEqual(rows);
});

test('DISP without ATTR shows what the entities have, references flattened', async () => {
  const { columns } = await last(hunt, 'DISP wget');
  expect(columns).toEqual(
    expect.arrayContaining(['name', 'parent_ref.name', "binary_ref.hashes.'SHA-256'", 'id']),
  );
  expect((await last(hunt, 'DISP p WHERE pid = 1')).columns).toEqual(['name', 'pid', 'x_unique_id', 'id']);
});

test('INFO and DESCRIBE', async () => {
  expect((await last(hunt, 'x = FIND file LOADED BY wget INFO x')).fields).toEqual({
    'Entity Type': 'file',
    'Number of Entities': 1,
    'Number of Records': 1,
    'Entity Attributes': expect.arrayContaining(['name', 'size']),
    'Indirect Attributes': ['parent_directory_ref.path'],
    'Customized Attributes': [],
    'Birth Command': 'find',
    'Associated Datasource': 'case://all',
    'Dependent Variables': ['wget'],
  });
  expect((await last(hunt, 'DESCRIBE p.parent_ref.pid')).fields).toEqual({
    count: 2,
    mean: 10.5,
    min: 1,
    max: 20,
  });
  expect((await last(hunt, 'DESCRIBE n.dst_ref.value')).fields).toEqual({
    count: 3,
    unique: 2,
    top: '203.0.113.9',
    freq: 2,
  });
});
