import { expect, test } from 'vitest';
import { file, openHunt, request, rowsOf, syslog } from '../store/logs.ts';

test('counts by a reference are right across windows of rows, with gaps and with rows that have none', async () => {
  const clients = ['192.0.2.1', '2001:db8::2', '192.0.2.3'];
  const lines = Array.from({ length: 135_000 }, (_, n) => request(1, clients[n % 3], n % 5 ? '/a' : '/b'));
  const hunt = await openHunt([file('access.log', lines), file('syslog', [syslog(2, 'app[1]', 'started')])]);
  const countsOf = (events) =>
    rowsOf(hunt, `e = ${events}  g = GROUP e BY network_ref.src_ref.value WITH COUNT(id)  DISP g`);
  expect(await countsOf('GET x-oca-event')).toEqual([
    ['192.0.2.1', 45_000],
    ['192.0.2.3', 45_000],
    ['2001:db8::2', 45_000],
    [null, 1],
  ]);
  expect(await countsOf("GET x-oca-event WHERE url_ref.value = '/b'")).toEqual([
    ['192.0.2.1', 9000],
    ['192.0.2.3', 9000],
    ['2001:db8::2', 9000],
  ]);
});

test.each([
  ["value IN ('/a', '/b')", 3],
  ["value IN ('/a', '/c')", 3],
  ["value = '/b'", 1],
])('the records of URLs with %s are counted, whether or not their ids adjoin', async (pattern, records) => {
  const hunt = await openHunt([
    file(
      'access.log',
      ['/a', '/b', '/c', '/a'].map((url) => request(1, '192.0.2.1', url)),
    ),
  ]);
  expect((await hunt.execute(`u = GET url WHERE ${pattern}`))[0].records).toBe(records);
});
