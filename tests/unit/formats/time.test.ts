import { describe, expect, test } from 'vitest';
import { parseTime } from '../../../src/formats/time/clock.ts';
import { readSource } from './read-source.ts';

const syslog = (...stamps) => stamps.map((stamp) => `${stamp} web1 app: x`).join('\n');
const table = (...stamps) => ['time,user', ...stamps.map((stamp) => `${stamp},deploy`)].join('\n');
const days = ({ times }) => times.map((time) => time?.slice(0, 10) ?? null);

test.each([
  ['2025-03-03T08:15:02.999999999Z', '08:15:02.999'],
  ['2025-03-03 09:15:02,120 +0100', '08:15:02.120'],
  ['2025-03-03T13:45:02+05:30', '08:15:02.000'],
  ['2025-03-03 03:15:02-05', '08:15:02.000'],
  ['2025-03-03 09:15:02.5 +0100 CET', '08:15:02.500'],
  ['2025/03/03+08:15', '08:15:00.000'],
  ['20250303T081502Z', '08:15:02.000'],
  ['03/Mar/2025:00:15:02 -0800', '08:15:02.000'],
  ['Mon, 3 Mar 2025 08:15:02 GMT', '08:15:02.000'],
  ['Mon Mar  3 03:15:02 EST 2025', '08:15:02.000'],
  ['Mar 3, 2025 @ 08:15:02.120', '08:15:02.120'],
  ['March 3, 2025 12:15:02 AM', '00:15:02.000'],
  ['3-Mar-25 8:15:02 pm', '20:15:02.000'],
  ['2025-03-03', '00:00:00.000'],
  [1740989702, '08:15:02.000'],
  [1740989702.1209, '08:15:02.120'],
  [1740989702120, '08:15:02.120'],
  ['1740989702120999', '08:15:02.120'],
  ['1740989702120999999', '08:15:02.120'],
  ['/Date(1740989702120)/', '08:15:02.120'],
])('reads %s', (value, time) => {
  expect(new Date(parseTime(value)).toISOString()).toBe(`2025-03-03T${time}Z`);
});

test.each(['2025-02-30 08:00:00', '2025-03-03 25:00:00', '2025-03-03 soon', '10.1.22', '4624', '', null])(
  '%s is no time',
  (value) => {
    expect(parseTime(value)).toBeNaN();
  },
);

describe('a missing year', () => {
  test.each([
    { when: 'before the date of the file', stamps: ['Mar  3'], expected: ['2025-03-03'] },
    { when: 'after it', stamps: ['Sep  3'], expected: ['2024-09-03'] },
    { when: 'over New Year', stamps: ['Dec 31', 'Jan  1'], expected: ['2024-12-31', '2025-01-01'] },
    { when: 'with disorder', stamps: ['Mar  1', 'Feb 28'], expected: ['2025-03-01', '2025-02-28'] },
    {
      when: 'with disorder at New Year',
      stamps: ['Jan  1', 'Dec 31', 'Jan  1'],
      expected: ['2025-01-01', '2024-12-31', '2025-01-01'],
    },
    {
      when: 'over two years',
      stamps: ['Nov  1', 'Feb  1', 'Oct  1', 'Jan  5'],
      expected: ['2023-11-01', '2024-02-01', '2024-10-01', '2025-01-05'],
    },
    {
      when: 'after a boot with no clock',
      stamps: ['Sep  3', 'Jan  1', 'Sep  3'],
      expected: ['2024-09-03', '2025-01-01', '2024-09-03'],
    },
    { when: 'with a leap day', stamps: ['Feb 28', 'Feb 29'], expected: ['2024-02-28', '2024-02-29'] },
  ])('is found $when', async ({ stamps, expected }) => {
    const source = await readSource(syslog(...stamps.map((stamp) => `${stamp} 10:00:00`)));
    expect(days(source)).toEqual(expected);
    expect(source.assumptions).toContainEqual(
      expect.objectContaining({ setting: 'year', value: expected[0].slice(0, 4) }),
    );
  });

  test('is found in a file too large to survey whole', async () => {
    const months = ['May', 'Aug', 'Dec', 'Apr'];
    const source = await readSource(
      months.map((month) => `${syslog(`${month} 10 10:00:00`)}\n`.repeat(15_000)).join(''),
    );
    expect([...new Set(days(source))]).toEqual(['2024-05-10', '2024-08-10', '2024-12-10', '2025-04-10']);
  });

  test("is the user's for the first record", async () => {
    const source = await readSource(syslog('Dec 31 23:59:59', 'Jan  1 00:00:00'), {
      year: 2010,
      timeZone: 'UTC',
    });
    expect(days(source)).toEqual(['2010-12-31', '2011-01-01']);
    expect(source.assumptions).toEqual([]);
  });

  test('never turns a leap day into March', async () => {
    const source = await readSource(syslog('Feb 29 10:00:00'), { year: 2023 });
    expect(source.times).toEqual([null]);
    expect(source.warnings).toEqual([expect.stringContaining('2023 is not a leap year')]);
  });
});

describe('a missing zone', () => {
  test.each([
    { when: 'in winter and summer', local: ['01-10 12:00', '07-10 12:00'], utc: ['11:00', '10:00'] },
    { when: 'around the skipped hour', local: ['03-31 01:59', '03-31 03:00'], utc: ['00:59', '01:00'] },
    {
      when: 'in the repeated hour',
      local: ['10-27 02:10', '10-27 02:50', '10-27 02:05', '10-27 02:55', '10-27 03:00'],
      utc: ['00:10', '00:50', '01:05', '01:55', '02:00'],
    },
    {
      when: 'with disorder in it',
      local: ['10-27 02:10', '10-27 02:09', '10-27 02:11'],
      utc: ['00:10', '00:09', '00:11'],
    },
    {
      when: 'newest first',
      local: ['10-27 03:30', '10-27 03:10', '10-27 02:20', '10-27 02:40'],
      utc: ['02:30', '02:10', '01:20', '00:40'],
    },
  ])("is the user's $when", async ({ local, utc }) => {
    const { times } = await readSource(table(...local.map((time) => `2024-${time}`)), {
      timeZone: 'Europe/Berlin',
    });
    expect(times.map((time) => time.slice(11, 16))).toEqual(utc);
  });

  test('is UTC until then, and a stated offset always wins', async () => {
    const { assumptions } = await readSource(table('2024-01-10 12:00'));
    expect(assumptions).toContainEqual(expect.objectContaining({ setting: 'timeZone', value: 'UTC' }));
    const { times } = await readSource(table('2024-01-10T12:00:00Z'), { timeZone: 'Asia/Tokyo' });
    expect(times).toEqual(['2024-01-10T12:00:00.000Z']);
  });

  test('must be a real one', async () => {
    await expect(readSource(table('2024-01-10 12:00'), { timeZone: 'Mars/Base' })).rejects.toThrow(
      'not a time zone',
    );
  });
});

describe('day and month', () => {
  test('are settled by a date far into the file', async () => {
    const source = await readSource(table(...Array(15_000).fill('01/02/2024 10:00'), '13/02/2024 10:00'));
    expect(days(source)[0]).toBe('2024-02-01');
    expect(source.warnings).toEqual([]);
  });

  test('are asked about when the whole file allows both', async () => {
    const source = await readSource(table('01/02/2024 10:00'));
    expect(source.assumptions).toContainEqual(
      expect.objectContaining({ setting: 'dateOrder', isAmbiguous: true }),
    );
    expect(source.warnings).toEqual([expect.stringContaining('ambiguous')]);
  });

  test("follow the user's order, and are never swapped to fit", async () => {
    const source = await readSource(table('01/02/2024 10:00', '01/13/2024 10:00'), {
      dateOrder: 'day-first',
    });
    expect(days(source)).toEqual(['2024-02-01', null]);
    expect(source.warnings).toContainEqual(expect.stringContaining('cannot be read day-first'));
  });
});
