import { describe, expect, test } from 'vitest';
import { checkCollector } from '../../../src/collectors/replay.ts';
import { builtInCatalogue } from '../../../src/collectors/trace.ts';
import { line, replayed, replayedBy } from './replayed.ts';

const startingPoint = (wanted) => builtInCatalogue().find(({ name }) => name === wanted).startingPoint;
const grouping = ({ sessions }) => sessions.map(({ lines, closedBy }) => [lines, closedBy]);

test.each(builtInCatalogue())('the starting point of $name is valid', async ({ startingPoint, params }) => {
  await expect(checkCollector({ name: 'copy', ...startingPoint, params })).resolves.toBeUndefined();
});

describe('postfix', () => {
  const lines = [
    ['smtpd', 'connect from unknown[192.0.2.1]'],
    ['submission/smtpd', 'A1B2C3D4: client=unknown[192.0.2.1], sasl_method=PLAIN, sasl_username=ops'],
    ['qmgr', 'A1B2C3D4: from=<ops@example.org>, size=90, nrcpt=1 (queue active)'],
    ['smtp', 'A1B2C3D4: to=<db@example.net>, relay=none, delay=1, dsn=4.4.1, status=deferred (timed out)'],
    ['smtpd', '4XyB2c3D4fGzHJk: client=localhost[127.0.0.1]'],
    [
      'smtp',
      'A1B2C3D4: to=<db@example.net>, relay=mx[192.0.2.9]:25, dsn=2.0.0, status=sent (250 Ok: queued as 4XyB2c3D4fGzHJk)',
    ],
    ['qmgr', 'A1B2C3D4: removed'],
    ['qmgr', 'A1B2C3D4: from=<>, size=10, nrcpt=1 (queue active)'],
    [
      'smtpd',
      'NOQUEUE: reject: RCPT from unknown[192.0.2.2]: 554 5.7.1 denied; from=<spam@example.com> to=<x@example.org>',
    ],
  ].map(([program, message], n) => line(n, message, `postfix/${program}[3]`));
  const expected = [
    [[2, 3, 4, 6, 7], 'end-record'],
    [[5], 'end-of-input'],
    [[8], 'end-of-input'],
  ];

  test('one session for each mail, in the starting point too', async () => {
    expect(grouping(await replayed(lines))).toEqual(expected);
    expect(grouping(await replayedBy(startingPoint('postfix'), lines))).toEqual(expected);
  });

  test('one message for each mail, one event for each delivery, and a link for "queued as"', async () => {
    const { events } = await replayed(lines);
    expect(
      events.filter(({ mail }) => mail).map(({ mail, outcome }) => [mail.from, mail.to, outcome]),
    ).toEqual([
      ['ops@example.org', ['db@example.net'], 'success'],
      [undefined, [], undefined],
      [undefined, [], undefined],
    ]);
    expect(events.filter(({ action }) => action === 'mail-delivery')).toMatchObject([
      { outcome: 'failure', session: 0, relatedSessionId: undefined },
      {
        outcome: 'success',
        session: 0,
        relatedSessionId: 1,
        network: { destination: '192.0.2.9', destinationPort: 25 },
      },
    ]);
    expect(events.find(({ action }) => action === 'mail-reject').network.source).toBe('192.0.2.2');
  });
});

describe('web-visit', () => {
  const request = (time, agent) =>
    `192.0.2.1 - - [03/Mar/2025:${time} +0000] "GET /a?b HTTP/1.1" 404 90 "-" "${agent}"`;
  const lines = [
    request('00:00:00', 'curl'),
    request('00:00:01', '-'),
    request('00:29:59', 'curl'),
    request('00:59:59', 'curl'),
  ];
  const format = 'access';

  test('ends after 30 idle minutes, in the starting point too', async () => {
    const expected = [
      [[1, 3], 'wall-timer'],
      [[2], 'wall-timer'],
      [[4], 'end-of-input'],
    ];
    expect(grouping(await replayed(lines, { format }))).toEqual(expected);
    expect(grouping(await replayedBy(startingPoint('web-visit'), lines, { format }))).toEqual(expected);
  });

  test('each request is an event of its visit', async () => {
    const { events } = await replayed(lines, { format });
    expect(events.map(({ session }) => session)).toEqual([0, 1, 0, 2]);
    expect(events[0]).toMatchObject({
      action: 'http-request',
      code: 404,
      url: '/a?b',
      network: { source: '192.0.2.1', destinationBytes: 90 },
    });
  });

  test.each([
    [{ params: { idleSeconds: 7200 } }, 2],
    [{ isDisabled: true }, 0],
    [{ recipe: 'key: client' }, 1],
  ])('can be edited with %j', async (edit, count) => {
    const { sessions, events } = await replayed(lines, {
      format,
      collectors: [{ name: 'web-visit', ...edit }],
    });
    expect([sessions.length, events.filter(({ url }) => url).length]).toEqual([count, 4]);
  });
});

describe('multiline', () => {
  test('a stack trace joins the line that raised it, in the starting point too', async () => {
    const lines = [
      '2025-03-03 00:00:00,120 ERROR failed',
      'Traceback (most recent call last):',
      '  File "job.py"',
      '2025-03-03 00:00:01,000 INFO next',
    ];
    const expected = [
      [[1, 2, 3], 'replaced'],
      [[4], 'end-of-input'],
    ];
    const builtIn = await replayed(lines, { format: 'text' });
    expect(grouping(builtIn)).toEqual(expected);
    expect(builtIn.events.map((event) => event.lines)).toEqual([[1, 2, 3], [4]]);
    expect(grouping(await replayedBy(startingPoint('multiline'), lines, { format: 'text' }))).toEqual(
      expected,
    );
  });

  test('in syslog, only a message that runs on is a session', async () => {
    expect(grouping(await replayed([line(0, 'one'), line(1, 'two'), 'runs on', line(2, 'three')]))).toEqual([
      [[2, 3], 'replaced'],
    ]);
  });
});

describe('lone syslog lines', () => {
  const eventsOf = async (program, messages) =>
    (await replayed(messages.map((message) => line(0, message, program)))).events;

  test.each([
    [
      'sudo',
      [
        '  deploy : TTY=pts/0 ; PWD=/srv ; USER=root ; COMMAND=/bin/sh -c a ; b',
        'deploy : (command continued) c',
        'pam_unix(sudo:session): session opened for user root by deploy(uid=1000)',
      ],
      'sudo',
      ['success deploy /bin/sh -c a ; b c'],
    ],
    [
      'sudo[5]',
      ['www-data : user NOT in sudoers ; TTY=pts/0 ; PWD=/ ; USER=root ; COMMAND=/bin/id'],
      'sudo',
      ['failure www-data /bin/id'],
    ],
    [
      'su[5]',
      [
        'Successful su for root by deploy',
        '+ /dev/pts/1 deploy:root',
        'pam_unix(su:session): session opened for user root by deploy(uid=1000)',
      ],
      'su',
      ['success deploy'],
    ],
    [
      'su',
      [
        '(to root) deploy on pts/0',
        'pam_unix(su-l:session): session opened for user root(uid=0) by deploy(uid=1000)',
        '(to root) deploy on pts/0',
      ],
      'su',
      ['success deploy', 'success deploy'],
    ],
    [
      'su[5]',
      [
        'pam_unix(su:auth): authentication failure; logname=deploy uid=1000 euid=0 tty=pts/0 ruser=deploy rhost=  user=root',
        'FAILED SU (to root) deploy on pts/0',
      ],
      'su',
      ['failure deploy'],
    ],
    ['CRON[5]', ['(svc-backup) CMD (/opt/backup (full))'], 'cron', ['svc-backup /opt/backup (full)']],
    ['CRON[5]', ['pam_unix(cron:session): session opened for user root(uid=0) by (uid=0)'], 'login', []],
    [
      'login[5]',
      ['pam_unix(login:session): session opened for user root by LOGIN(uid=0)', 'ROOT LOGIN ON tty1'],
      'login',
      ['success root'],
    ],
    [
      'login[5]',
      ["FAILED LOGIN (1) on '/dev/tty1' FOR 'deploy', Authentication failure"],
      'login',
      ['failure deploy'],
    ],
    [
      'gdm-password][5]',
      ['pam_unix(gdm-password:session): session opened for user deploy(uid=1000) by (uid=0)'],
      'login',
      ['success deploy'],
    ],
    [
      'gdm[5]',
      ['pam_unix(gdm-launch-environment:session): session opened for user gdm by (uid=0)'],
      'login',
      [],
    ],
    [
      'useradd[5]',
      ['new user: name=svc-db, UID=0, GID=0, home=/, shell=/bin/sh'],
      'account-create',
      ['success svc-db'],
    ],
    [
      'usermod[5]',
      ["add 'svc-db' to group 'sudo'", "add 'svc-db' to shadow group 'sudo'"],
      'group-add-member',
      ['success svc-db'],
    ],
  ])('%s: %j', async (program, messages, action, expected) => {
    const events = (await eventsOf(program, messages)).filter((event) => event.action === action);
    const words = events.map(({ outcome, user, process }) =>
      [outcome, user?.login, process?.commandLine].filter(Boolean).join(' '),
    );
    expect(words).toEqual(expected);
  });

  test.each([
    [
      'sudo',
      'message repeated 3 times: [  deploy : PWD=/ ; USER=root ; COMMAND=/bin/id]',
      { user: { login: 'deploy' }, process: { commandLine: '/bin/id' }, extra: { x_repeat_count: 3 } },
    ],
    [
      'kernel',
      '[ 9.5] [UFW BLOCK] IN=eth0 OUT= MAC=00:00 SRC=2001:0db8:0000:0000:0000:0000:0000:0001 DST=192.0.2.2 LEN=60 PROTO=TCP SPT=5000 DPT=22 SYN',
      {
        outcome: 'failure',
        code: 'UFW BLOCK',
        network: { source: '2001:db8::1', destination: '192.0.2.2', destinationPort: 22, protocols: ['tcp'] },
      },
    ],
    [
      'kernel',
      'IN= OUT=eth0 SRC=192.0.2.1 DST=192.0.2.2 PROTO=ICMP TYPE=3 CODE=3 [SRC=192.0.2.2 DST=192.0.2.1 PROTO=UDP SPT=1 DPT=2 ]',
      { network: { source: '192.0.2.1', destinationPort: undefined, protocols: ['icmp'] } },
    ],
    ['kernel', '[    0.000000] Linux version 6.1.0', { action: 'boot', isBoot: true }],
    ['dnsmasq[5]', 'query[A] example.org from 192.0.2.1', { action: 'dns-query', domain: 'example.org' }],
    [
      'named[5]',
      'client @0x7f 192.0.2.1#5353 (example.org): query: example.org IN A + (192.0.2.53)',
      { domain: 'example.org', network: { sourcePort: 5353 } },
    ],
    [
      'dovecot',
      'imap-login: Login: user=<ops>, method=PLAIN, rip=192.0.2.1, lip=192.0.2.2',
      { action: 'mail-login', outcome: 'success', user: { login: 'ops' } },
    ],
  ])('%s: %s', async (program, message, expected) => {
    expect(await eventsOf(program, [message])).toMatchObject([expected]);
  });
});
