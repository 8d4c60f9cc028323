import { afterAll, beforeAll, expect, test } from 'vitest';
import { HuntSession } from '../../../src/hunt/index.ts';
import { accessLog, failure, lab, last } from './hunts.ts';

let hunt;
beforeAll(async () => {
  hunt = await HuntSession.open();
  await hunt.addSources([lab(), accessLog(), new File(['value\n/a\n'], 'urls.csv')]);
  await hunt.execute('procs = GET process  conns = GET network-traffic');
});
afterAll(() => hunt.close());

test.each([
  ['DIPS procs', 'DIPS', 'Did you mean DISP?'],
  ['x = GETT process', 'GETT', 'Did you mean GET?'],
  ['x = DISP procs', 'DISP', 'gives no variable'],
  ['GET process WERE pid = 1', 'WERE', 'Did you mean WHERE?'],
  ['GET process pid = 1', 'pid', 'Expected WHERE'],
  ['GET process WHERE pid = 1 name = "a"', 'name', 'Expected AND or OR'],
  ['GET process FROM WHERE pid = 1', 'WHERE', 'Expected a source or a variable before WHERE'],
  ['GET process WHERE pid = 1 AND', 'AND', 'Expected "(" or an attribute after'],
  ['GET process WHERE (pid = 1', '1', '")"'],
  ["GET process WHERE name = 'sh", "'sh", 'never closed'],
  ['GET process WHERE name = “sh”', '“', 'straight quotes'],
  ['GET process WHERE NOT name = sh', 'name', 'NOT stands before an operator'],
  ['GET process WHERE name = cmd.exe', 'cmd', "quote it: 'cmd.exe'"],
  ['GET ipv4-addr WHERE value = 10.0.0.1', '10.0.0.1', 'Put text in quotes'],
  ['GET process WHERE pid IN 1', '1', 'IN (1)'],
  ['GET process WHERE pid = (1, 2)', '(1, 2)', 'Use IN'],
  ['GET process WHERE pid > procs.pid', 'procs.pid', 'needs one value, but this has 4'],
  ["GET process WHERE name MATCHES '(?=a)'", "'(?=a)'", 'Lookaround'],
  ["GET ipv4-addr WHERE value ISSUBSET '10.0.0.0/33'", "'10.0.0.0/33'", 'not an address or a network'],
  ['GET process START 2025-02-30 STOP 2025-03-01', '2025-02-30', 'is not a time'],
  ['GET process START 2025-02-03T10:00:00 STOP 2025-03-01', '2025-02-03T10:00:00', 'no zone'],
  ['GET process FROM file://lap.json', 'file://lap.json', 'Did you mean file://lab.json?'],
  ['GET file FROM procs', 'file', 'holds process, not file'],
  ['DISP procs ATTR pid WHERE pid > 1', 'WHERE', 'fixed order'],
  ['DISP prcos', 'prcos', 'Did you mean procs?'],
  ['DISP procs WHERE parent_ref.nmae = sh', 'parent_ref.nmae', 'Did you mean parent_ref.name?'],
  ['DESCRIBE conns.dstport', 'dstport', 'Did you mean dst_port?'],
  ['FIND process CRATED procs', 'CRATED', 'Did you mean created?'],
  ['FIND file LOADED procs', 'LOADED', 'Did you mean LOADED BY?'],
  ['FIND url OWNED BY procs', 'OWNED BY', 'Did you mean LINKED?'],
  ['x = procs + conns', 'conns', 'one type'],
  ['NEW url []', '[]', 'at least one'],
  ['NEW ["a"]', '["a"]', 'no "type"'],
  ['NEW url ["a", null]', '["a", null]', 'only strings, or only flat objects'],
  ['LOAD urls.csv', 'urls.csv', 'AS process'],
  ['LOAD none.csv', 'none.csv', 'no file'],
  ['SAVE procs TO out.txt', 'out.txt', '.csv, .json or .parquet'],
  ['GROUP procs BY pid WITH MIN(name) AS pid', 'name', 'Two columns'],
  ['APPLY rarity ON procs WITH nonsense=1', 'nonsense', 'nonsense'],
])('%s', async (code, underlined, message) => {
  const error = await failure(hunt, code);
  expect(error.name).toBe('HuntflowError');
  expect(error.message).toContain(message);
  expect(code.slice(error.from, error.to)).toBe(underlined);
});

test('an error has its line, column and an underlined excerpt, and bad syntax runs nothing', async () => {
  expect(await failure(hunt, 'never = procs\n  DISP procs LIMT 3')).toMatchObject({
    line: 2,
    column: 14,
    excerpt: '  DISP procs LIMT 3\n             ^^^^',
  });
  expect(await hunt.getVariableNames()).not.toContain('never');
});

test.each([
  ['#'.repeat(1_000_001), 'at most 1,000,000 characters'],
  [`GET url WHERE ${'('.repeat(100_000)}`, 'nested at most 32'],
  [`GET url WHERE ${Array(501).fill('value = 1').join(' OR ')}`, 'at most 500 comparisons'],
  [`DISP procs ATTR ${Array(201).fill('pid').join()}`, 'at most 200 items'],
  [`DISP procs ATTR ${Array(13).fill('parent_ref').join('.')}`, 'at most 12 names'],
])('refuses what is past limit %#', async (code, message) => {
  expect((await failure(hunt, code)).message).toContain(message);
});

test('runs what is just within the limits', async () => {
  const nested = `${'pid > 0 AND (pid = 1 OR ('.repeat(16)}pid = 20${'))'.repeat(16)}`;
  const many = Array.from({ length: 500 }, (_, pid) => `parent_ref.pid = ${pid}`).join(' OR ');
  const list = `pid IN (${Array.from({ length: 40_000 }, (_, n) => n + 30).join()})`;
  for (const pattern of [nested, many, list]) {
    expect((await last(hunt, `GET process FROM lab WHERE ${pattern}`)).entities).toBe(2);
  }
});

test.each([
  ['GET proces', 'Did you mean process?'],
  ['GET mutex', 'hold no mutex'],
  ['GET process WHERE nam = sh', 'Did you mean name?'],
  ['GET network-traffic WHERE value = a', 'src_ref.value'],
  ['GET process WHERE file:nam = sh', 'No file in the sources has "nam"'],
  ['GET process WHERE pid = conns.prot', 'No entity of "conns" has "prot"'],
  ['GET process WHERE name = null', 'IS NULL'],
  ["GET process WHERE name LIKE '*.exe'", "Did you mean '%.exe'?"],
  [String.raw`GET directory WHERE path = 'C:\temp'`, 'Windows path'],
  ['GET process FROM procs WHERE nam = sh', 'Did you mean name?'],
  ['GET process FROM procs LAST 1 DAY', 'no effect'],
  ['DISP procs ATTR name, pdi', 'Did you mean pid?'],
  ['DISP procs ATTR first_observed', 'TIMESTAMPED(procs) adds it'],
  ['GROUP procs BY BIN(name, 5) WITH COUNT(id)', 'holds no numbers'],
  ['x = NEW process ["sh"] FIND process CREATED x', 'GET process WHERE name = x.name'],
])('%s warns', async (code, warning) => {
  expect((await last(hunt, code)).warnings).toEqual([expect.stringContaining(warning)]);
});

test('check finds mistakes in every statement without running any', () => {
  const code =
    'a = GET process WHERE nam = 1\ng = GROUP a BY pid WITH COUNT(id)\nDISP g ATTR count_id, name\nFIND url CREATED a';
  const found = hunt.interpreter
    .check(code)
    .map(({ severity, from, to }) => `${severity} ${code.slice(from, to)}`);
  expect(found).toEqual(['warning nam', 'warning name', 'error CREATED']);
});

test.each([
  ['', ['GET', 'DISP'], ['procs']],
  ['di', ['sp'], []],
  ['x = ', ['GET', 'procs', 'TIMESTAMPED'], ['DISP']],
  ['DISP procs ', ['WHERE', 'SORT'], ['GET']],
  ['DISP procs SORT ', ['BY'], ['procs']],
  ['DISP procs\nSORT ', ['procs'], ['BY']],
  ['GET ipv', ['4-addr'], []],
  ['GET url FROM ', ['access.log', 'build-1', 'case://all', 'file://', 'procs'], ['WHERE']],
  ['GET url FROM file://l', ['ab.json'], []],
  ['GET process WHERE ', ['pid', 'parent_ref.name'], ['dst_port', 'cwd']],
  ['GET process WHERE parent_ref.binary_ref.h', ["ashes.'SHA-256'"], []],
  ['GET process WHERE opened_connection_refs[*].dst_p', ['ort'], []],
  ['GET process WHERE [file:si', ['ze'], []],
  ['GET process WHERE pid IN (1,conns.dst_p', ['ort'], []],
  ['GET x-oca-event WHERE x_r', ['aw'], []],
  ['FIND file LO', ['ADED'], []],
  ['JOIN procs, conns BY pid, ', ['dst_port'], ['pid']],
  ['DISP RECORDS(procs) ATTR name,', ['number_observed', 'pid'], []],
  ['later = GROUP conns BY dst_port WITH COUNT(id) AS n\nDISP later ATTR ', ['dst_port', 'n'], ['src_port']],
  ['GET ? broken\nINFO pr', ['ocs'], []],
  ['LOAD u', ['rls.csv'], []],
  ['APPLY python://rar', ['ity'], []],
  ['APPLY rarity ON procs WITH ', ['attribute'], []],
  ['APPLY rarity ON procs WITH attribute=na', ['me'], []],
])('completes %j', async (code, included, excluded) => {
  const offered = await hunt.doComplete(`${code} ignored ?`, code.length);
  expect(offered).toEqual(expect.arrayContaining(included));
  expect(offered.filter((word) => excluded.includes(word))).toEqual([]);
});

test.each(['DISP procs # AT', "GET process WHERE name = 'pro", 'GET ? pro'])(
  'offers nothing at %j',
  async (code) => {
    expect(await hunt.doComplete(code, code.length)).toEqual([]);
  },
);
