import { expect, test } from 'vitest';
import { sshdCollector } from '../../../src/collectors/sshd/sshd.ts';
import { line, replayed, replayedBy } from './replayed.ts';

const ssh = (pid, message, second = 0) => line(second, message, `sshd[${pid}]`);
const accepted = (port, user = 'deploy') =>
  `Accepted publickey for ${user} from 192.0.2.1 port ${port} ssh2: ED25519 SHA256:abc`;
const FAILED = 'Failed password for root from 192.0.2.1 port 4000 ssh2';
const CLOSED = 'pam_unix(sshd:session): session closed for user deploy';
const PAM =
  'pam_unix(sshd:auth): authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=gate.example.org  user=root';

const WITH_CHILD = [
  line(0, 'Server listening on 0.0.0.0 port 22.', 'sshd[1]'),
  line(0, accepted(4000), 'sshd-session[10]'),
  line(0, accepted(4001), 'sshd-session[20]'),
  line(9, 'Received disconnect from 192.0.2.1 port 4000:11: disconnected by user', 'sshd-session[25]'),
  line(9, CLOSED, 'sshd-session[10]'),
];

test.each([
  [
    'a child names its peer',
    WITH_CHILD,
    [
      ['a:10', [2, 4, 5], 'end-record'],
      ['a:20', [3], 'end-of-input'],
    ],
  ],
  [
    'an old child names no port',
    [
      ssh(10, accepted(4000)),
      ssh(30, accepted(4001)),
      ssh(15, 'subsystem request for sftp by user deploy'),
      ssh(35, 'Received disconnect from 192.0.2.1: 11: bye'),
    ],
    [
      ['a:10', [1, 3], 'end-of-input'],
      ['a:30', [2, 4], 'end-record'],
    ],
  ],
  [
    'lines trail the end',
    [
      ssh(10, FAILED),
      ssh(10, 'Connection closed by authenticating user root 192.0.2.1 port 4000 [preauth]'),
      ssh(10, 'PAM 1 more authentication failure', 1),
    ],
    [['a:10', [1, 2, 3], 'end-record']],
  ],
  [
    'a pid is reused',
    [
      ssh(10, accepted(4000)),
      ssh(10, accepted(4001)),
      ssh(10, CLOSED),
      ssh(10, PAM),
      ssh(10, FAILED),
      ssh(10, FAILED, 86_400),
      ssh(10, FAILED, 86_401),
    ],
    [
      ['a:10', [1], 'replaced'],
      ['a:10', [2, 3], 'end-record'],
      ['a:10', [4, 5], 'wall-timer'],
      ['a:10', [6, 7], 'end-of-input'],
    ],
  ],
  [
    "a child's pid is reused",
    [
      ssh(10, accepted(4000)),
      ssh(10, 'User child is on pid 12'),
      ssh(12, 'channel 1: open failed'),
      ssh(12, accepted(4001)),
    ],
    [
      ['a:10', [1, 2, 3], 'end-of-input'],
      ['a:12', [4], 'end-of-input'],
    ],
  ],
  [
    'neighbouring pids of one scanner',
    [
      ssh(10, FAILED),
      ssh(11, 'Did not receive identification string from 192.0.2.1'),
      ssh(11, 'Connection closed by 192.0.2.1 port 4001'),
    ],
    [
      ['a:10', [1], 'end-of-input'],
      ['a:11', [2, 3], 'end-record'],
    ],
  ],
])('%s', async (_name, lines, expected) => {
  expect((await replayed(lines)).outline).toEqual(expected);
});

test('its starting point joins parent and child too', async () => {
  expect((await replayedBy(sshdCollector.startingPoint, WITH_CHILD)).outline).toEqual(
    (await replayed(WITH_CHILD)).outline,
  );
});

const failure = (user = 'root') => `failure ${user} 192.0.2.1`;

test.each([
  [[PAM, FAILED, 'PAM 1 more authentication failure'], [failure()]],
  [
    [FAILED, `message repeated 2 times: [ ${FAILED}]`],
    [failure(), failure(), failure()],
  ],
  [
    [FAILED, 'last message repeated 2 times'],
    [failure(), failure(), failure()],
  ],
  [
    [
      'Invalid user test from 192.0.2.1 port 4000',
      'Connection closed by invalid user test 192.0.2.1 port 4000 [preauth]',
    ],
    [failure('test')],
  ],
  [['Connection closed by authenticating user root 192.0.2.1 port 4000 [preauth]'], [failure()]],
  [['Connection closed by 192.0.2.1 port 4000 [preauth]'], []],
  [
    [
      'error: PAM: Authentication failure for root from 192.0.2.1',
      FAILED.replace('password', 'keyboard-interactive/pam'),
    ],
    [failure()],
  ],
  [
    ['Failed password for invalid user x from 203.0.113.9 port 1 from 192.0.2.1 port 4000 ssh2'],
    [failure('x from 203.0.113.9 port 1')],
  ],
  [
    [
      FAILED,
      accepted(4000, 'root'),
      'pam_unix(sshd:session): session opened for user root(uid=0) by (uid=0)',
    ],
    [failure(), 'success root 192.0.2.1'],
  ],
])('logins of %j', async (messages, expected) => {
  const { events } = await replayed(messages.map((message) => ssh(10, message)));
  const logins = events.filter(({ action }) => action === 'login');
  expect(logins.map(({ outcome, user, network }) => `${outcome} ${user.login} ${network.source}`)).toEqual(
    expected,
  );
});

test('a repeat with no host or program belongs to the line before it', async () => {
  const lines = [
    `Mar  3 00:00:00 a sshd[10]: ${FAILED}`,
    'Mar  3 00:00:09 last message repeated 3 times',
    'Mar  3 00:00:10 a cron[2]: hello',
    'Mar  3 00:00:19 last message repeated 5 times',
  ];
  const { events, sessions } = await replayed(lines);
  expect(events.filter(({ action, host }) => action === 'login' && host === 'a')).toHaveLength(4);
  expect(sessions[0].lines).toEqual([1, 2]);
});
