import { expect, test } from 'vitest';
import { formatBytes, formatDuration } from '../../../src/ui/kit/format.ts';
import { pageOfRows } from '../../../src/ui/kit/table/columns.ts';
import { delimitedLine } from '../../../src/ui/kit/table/delimited.ts';
import { timeTicks } from '../../../src/ui/kit/time-ticks.ts';
import { formatLabelledTime, parseTypedTime } from '../../../src/ui/kit/time.ts';
import { textPieces, visibleText } from '../../../src/ui/kit/visible-text.ts';
import { parseRoute, routeHash } from '../../../src/ui/shell/route.ts';

test.each([
  ['2024-03-05T14:07:09.120Z', 'UTC', '2024-03-05 14:07:09.120 UTC'],
  ['2024-10-27T00:30:00Z', 'Europe/Berlin', '2024-10-27 02:30:00.000 +02:00'],
  ['2024-10-27T01:30:00Z', 'Europe/Berlin', '2024-10-27 02:30:00.000 +01:00'],
  ['2024-01-01T00:00:00Z', 'America/St_Johns', '2023-12-31 20:30:00.000 -03:30'],
  ['2024-01-01T00:00:00Z', 'Europe/London', '2024-01-01 00:00:00.000 +00:00'],
])('%s in %s shows as %s, and reads back', (iso, zone, text) => {
  expect(formatLabelledTime(iso, zone)).toBe(text);
  expect(parseTypedTime(text, zone)).toBe(Date.parse(iso));
});

test.each([
  ['2024-07-01 9:30', Date.parse('2024-07-01T07:30:00Z')],
  ['2024-10-27 02:30', Date.parse('2024-10-27T00:30:00Z')],
  ['2024-10-27 03:30', Date.parse('2024-10-27T02:30:00Z')],
  ['2024-02-30', undefined],
  ['03/05/2024', undefined],
])('reads %s typed in Berlin', (text, time) => {
  expect(parseTypedTime(text, 'Europe/Berlin')).toBe(time);
});

test.each([
  [
    '2024-03-05T17:10:00Z',
    '2024-03-05T20:00:00Z',
    'Asia/Kolkata',
    ['2024-03-05 23:00', '2024-03-06 00:00', '01:00'],
  ],
  ['2023-11-20T00:00:00Z', '2024-08-01T00:00:00Z', 'UTC', ['2024-01-01', '2024-04-01', '2024-07-01']],
])('ticks from %s to %s fall on round times of %s', (from, to, zone, labels) => {
  expect(timeTicks(Date.parse(from), Date.parse(to), 4, zone).map(({ label }) => label)).toEqual(labels);
});

test('hidden characters are named, inside a match too', () => {
  expect(visibleText('a\u202Eb\u200B\x07\n東京')).toBe('a‹U+202E›b‹U+200B›‹U+0007›‹\\n›東京');
  expect(textPieces('ab\0c\n', [[1, 3]], true)).toEqual([
    { text: 'a', kind: 'plain' },
    { text: 'b', kind: 'match' },
    { text: 'U+0000', kind: 'hidden' },
    { text: 'c\n', kind: 'plain' },
  ]);
});

test('a downloaded cell is never a formula', () => {
  expect(delimitedLine(['=1+1', ' @x', '-12.5', '-', 'a;=b', 'say "hi"'], ',')).toBe(
    `'=1+1,' @x,-12.5,-,"a;=b","say ""hi"""\r\n`,
  );
});

test('rows in memory sort as numbers, with missing values last', () => {
  const columns = [{ key: 'n', label: 'n', text: String, sortValue: (value) => value }];
  const sort = { column: 'n', descending: true };
  expect(pageOfRows([9, null, 10, -1], columns, { offset: 0, limit: 9, sort }).rows).toEqual([
    10,
    9,
    -1,
    null,
  ]);
  expect(pageOfRows([9, 10, -1], columns, { offset: 1, limit: 9, filter: '1' })).toEqual({
    rows: [-1],
    total: 2,
  });
});

test('amounts round into the next unit', () => {
  expect([999, 999_600, 1_234_567].map(formatBytes)).toEqual(['999 B', '1.0 MB', '1.2 MB']);
  expect([40, 2500, 59_990, 90_061_000].map(formatDuration)).toEqual(['40 ms', '2.5 s', '1 min', '1 d 1 h']);
});

test('an address keeps any search', () => {
  const search = 'a&b=c #%+?\n';
  expect(parseRoute(routeHash('records', new Map(), { search }))).toEqual({
    view: 'records',
    params: new Map([['search', search]]),
  });
  expect(parseRoute('#/nowhere').view).toBe('overview');
});
