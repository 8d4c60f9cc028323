import { describe, expect, test } from 'vitest';
import { line, replayed } from './replayed.ts';

const opened = (second, pid, user = 'root', host = 'a') =>
  line(
    second,
    `pam_unix(cron:session): session opened for user ${user}(uid=0) by (uid=0)`,
    `CRON[${pid}]`,
    host,
  );
const ran = (second, pid, command, user = 'root', host = 'a') =>
  line(second, `(${user}) CMD (${command})`, `CRON[${pid}]`, host);

describe('a cron job is one event', () => {
  test.each([
    ['with both lines', [opened(0, 10), ran(0, 11, 'x')], [['x', 1, 2]]],
    ['with the command first', [ran(0, 11, 'x'), opened(1, 10)], [['x', 1, 2]]],
    [
      'with only PAM lines',
      [opened(0, 10), opened(0, 11)],
      [
        [undefined, 1],
        [undefined, 2],
      ],
    ],
    [
      'beside another',
      [opened(0, 10), opened(0, 11), ran(0, 13, 'y'), ran(0, 12, 'x')],
      [
        ['x', 1, 4],
        ['y', 2, 3],
      ],
    ],
    [
      'apart from the next minute',
      [opened(0, 10), ran(60, 21, 'x')],
      [
        [undefined, 1],
        ['x', 2],
      ],
    ],
    [
      'apart from another user',
      [opened(0, 10, 'deploy'), ran(0, 11, 'x')],
      [
        [undefined, 1],
        ['x', 2],
      ],
    ],
    [
      'apart from another host',
      [opened(0, 10, 'root', 'b'), ran(0, 11, 'x')],
      [
        [undefined, 1],
        ['x', 2],
      ],
    ],
  ])('%s', async (_, lines, expected) => {
    const jobs = (await replayed(lines)).events.filter(({ action }) => action === 'cron');
    expect(jobs.map((job) => [job.process?.commandLine, ...job.lines])).toEqual(expected);
  });

  test('across two files', async () => {
    const { events } = await replayed({ 'auth.log': [opened(0, 10)], syslog: [ran(0, 11, 'x')] });
    expect(events.map(({ lines }) => lines.sort())).toEqual([['auth.log:1', 'syslog:1']]);
  });
});

test('su is read in the wording of old PAM', async () => {
  const { events } = await replayed([line(0, 'session opened for user news by (uid=0)', 'su(pam_unix)[7]')]);
  expect(events).toMatchObject([{ action: 'su', user: { login: 'root' }, extra: { x_target_user: 'news' } }]);
});

describe('a syslog line without a header', () => {
  test('joins its message in one event', async () => {
    const { events, unparsed } = await replayed([
      line(0, 'failed:'),
      'Traceback',
      '  at 10:00:00',
      line(1, 'next'),
    ]);
    expect([events.map(({ lines }) => lines), unparsed]).toEqual([[[1, 2, 3], [4]], []]);
  });

  test('joins a message at the end of a batch', async () => {
    const lines = Array.from({ length: 6000 }, (_, n) => `${line(n, 'failed:')}\n${'because '.repeat(50)}`);
    const { events } = await replayed(lines);
    expect(new Set(events.map((event) => event.lines.length))).toEqual(new Set([2]));
  });

  test('does not count a sign-in twice', async () => {
    const accepted = line(0, 'Accepted password for deploy from 192.0.2.1 port 4000 ssh2', 'sshd[7]');
    const { events } = await replayed([accepted, 'and more']);
    expect(events.map(({ action, lines }) => [action, lines])).toEqual([
      ['login', [1]],
      [undefined, [2]],
    ]);
  });

  test.each([
    '2025-03-0',
    '-- Reboot --',
    '0:07.000Z a sshd[7]: Accepted password for deploy from 192.0.2.1 port 4000 ssh2',
    '192.0.2.1 - - [03/Mar/2025:08:15:02 +0000] "GET / HTTP/1.1" 200 5',
    'a\x02\x03b',
  ])('stays unparsed when it is damage: %j', async (damage) => {
    const { unparsed, sessions } = await replayed([line(0, 'one'), damage, 'more', line(1, 'two')]);
    expect([unparsed, sessions]).toEqual([[2, 3], []]);
  });
});
