import { expect, test } from 'vitest';
import { auditdCollector } from '../../../src/collectors/auditd/auditd.ts';
import { line, replayed, replayedBy } from './replayed.ts';

const hex = (text) => Buffer.from(text).toString('hex').toUpperCase();
const audit = (type, body, serial = 1, second = 0) =>
  `type=${type} msg=audit(${1740960000 + second}.020:${serial}): ${body}`;
const syscall = (number, rest = 'success=yes exit=0', arch = 'c000003e') =>
  `arch=${arch} syscall=${number} ${rest} a0=ffffff9c a1=0 a2=5 ppid=10 pid=11 auid=1000 uid=33 euid=0 comm="tool" exe="/usr/bin/tool"`;
const run = (lines) => replayed(lines, { format: 'auditd' });
const eventOf = async (...records) => (await run(records.map(([type, body]) => audit(type, body)))).events[0];

const INTERLEAVED = [
  `node=db1 ${audit('SYSCALL', syscall(59))}`,
  `node=db2 ${audit('SYSCALL', syscall(59))}`,
  `node=db1 ${audit('PROCTITLE', 'proctitle="tool"')}`,
  `node=db2 ${audit('EXECVE', `argc=2 a0="tool" a1=${hex('é b')}`)}`,
  `node=db2 ${audit('EOE', '')}`,
  `node=db1 ${audit('LOGIN', 'pid=11 res=1', 2, 29)}`,
  `node=db1 ${audit('EXECVE', 'argc=1 a0="tool"')}`,
  `node=db1 ${audit('LOGIN', 'pid=11 res=1', 1, 30)}`,
];

test('joins by node, stamp and serial', async () => {
  expect((await run(INTERLEAVED)).outline).toEqual([
    ['db1:1740960000.020:1', [1, 3, 7], 'event-timer'],
    ['db2:1740960000.020:1', [2, 4, 5], 'end-record'],
    ['db1:1740960029.020:2', [6], 'end-of-input'],
    ['db1:1740960030.020:1', [8], 'end-of-input'],
  ]);
});

test('its starting point gives the same sessions and command lines', async () => {
  const [builtIn, copy] = [
    await run(INTERLEAVED),
    await replayedBy(auditdCollector.startingPoint, INTERLEAVED, { format: 'auditd' }),
  ];
  expect(copy.outline).toEqual(builtIn.outline);
  expect(copy.events.map(({ process }) => process?.commandLine)).toEqual([
    'tool é b',
    'tool',
    undefined,
    undefined,
  ]);
});

test('an event stays whole when the clock has stepped back', async () => {
  const { sessions } = await run([
    audit('LOGIN', 'pid=1', 9, 3600),
    audit('SYSCALL', syscall(59)),
    audit('CWD', 'cwd="/"'),
  ]);
  expect(sessions[1].lines).toEqual([2, 3]);
});

test('decodes empty, hex and split arguments', async () => {
  const long = hex('x é');
  const event = await eventOf(
    ['SYSCALL', `${syscall(59)}\x1dAUID="deploy" UID="www-data"`],
    ['EXECVE', `argc=5 a0="./run" a1="" a2="k=v" a3_len=8 a3[0]=${long.slice(0, 6)}`],
    ['EXECVE', ` a3[1]=${long.slice(6)} a4="CAFE"`],
    ['CWD', `cwd=${hex('/my dir')}`],
    ['PATH', 'item=0 name="./run" nametype=NORMAL'],
  );
  expect(event).toMatchObject({
    action: 'process-start',
    outcome: 'success',
    file: { path: '/my dir/run' },
    user: { id: '33', login: 'www-data' },
    process: {
      pid: 11,
      parent: { pid: 10 },
      phase: 'start',
      commandLine: './run  k=v x é CAFE',
      binary: { path: '/usr/bin/tool' },
    },
  });
});

test.each([
  [syscall(59, 'success=no exit=-2'), 'process-start', 'failure', undefined],
  [syscall(221, undefined, 'c00000b7'), 'process-start', 'success', 'start'],
  [syscall(11, undefined, '40000003'), 'process-start', 'success', 'start'],
  [syscall(11), 'syscall', 'success', undefined],
  [syscall(231, ''), 'process-end', undefined, 'end'],
  [syscall(42, 'success=no exit=-115'), 'network-connection', undefined, undefined],
])('%s', async (body, ...expected) => {
  const { action, outcome, process } = await eventOf(['SYSCALL', body]);
  expect([action, outcome, process.phase]).toEqual(expected);
});

test.each([
  [42, '020001BBC00002070000000000000000', { network: { destination: '192.0.2.7', destinationPort: 443 } }],
  [
    43,
    '0A00C3500000000020010DB800000000000000000000000100000000',
    { network: { source: '2001:db8::1', sourcePort: 50000 } },
  ],
  [42, '0A0000500000000000000000000000000000FFFFC000020700000000', { network: { destination: '192.0.2.7' } }],
  [49, '02001F90000000000000000000000000', { action: 'network-listen', extra: { x_local_port: 8080 } }],
  [42, `0100${hex('/run/db.sock')}0000AA`, { action: 'syscall', extra: { x_socket_path: '/run/db.sock' } }],
])('socket address of call %i: %s', async (call, address, expected) => {
  expect(await eventOf(['SYSCALL', syscall(call)], ['SOCKADDR', `saddr=${address}`])).toMatchObject(expected);
});

test.each([
  [257, { action: 'file-create', file: { path: '/srv/new' } }],
  // Its new name is relative to a descriptor, which the log does not explain.
  [264, { action: 'file-rename', file: { path: 'new' } }],
])('path of call %i', async (call, expected) => {
  const paths = [
    ['PATH', 'item=0 name="/srv" nametype=PARENT'],
    ['PATH', 'item=1 name="new" nametype=CREATE'],
  ];
  expect(await eventOf(['SYSCALL', syscall(call)], ['CWD', 'cwd="/srv"'], ...paths)).toMatchObject(expected);
});

test('user-space records', async () => {
  const user = (type, pid, uid, body) => [type, `pid=${pid} uid=${uid} auid=1000 msg='${body}'`];
  const records = [
    user(
      'USER_START',
      5,
      0,
      'op=PAM:session_open acct="deploy" exe="/usr/sbin/sshd" addr=192.0.2.1 res=success',
    ),
    user('USER_LOGIN', 5, 0, 'op=login id=1000 exe="/usr/sbin/sshd" addr=192.0.2.1 res=success'),
    user('USER_LOGIN', 6, 0, `op=login acct=${hex('(invalid user)')} exe="/usr/sbin/sshd" addr=? res=failed`),
    user('USER_CMD', 7, 1000, `cwd="/" cmd=${hex('ls -l')} res=success`),
    user('USER_START', 8, 1000, 'op=PAM:session_open acct="root" exe="/usr/bin/su" res=success'),
    user('USER_START', 9, 0, 'op=PAM:session_open acct="root" exe="/usr/sbin/crond" res=success'),
    user('SYSTEM_BOOT', 2, 0, 'res=success'),
  ];
  const { events } = await run(records.map(([type, body], n) => audit(type, body, n)));
  expect(events.map(({ action, outcome, user }) => [action, outcome, user?.login])).toEqual([
    ['session-start', 'success', 'deploy'],
    ['login', 'success', 'deploy'],
    ['login', 'failure', undefined],
    ['sudo', 'success', 'deploy'],
    ['su', 'success', 'deploy'],
    ['cron', 'success', 'root'],
    ['boot', 'success', undefined],
  ]);
  expect([events[1].network.source, events[3].process.commandLine, events[6].isBoot]).toEqual([
    '192.0.2.1',
    'ls -l',
    true,
  ]);
});

test('reads records behind the kernel log and in the journal', async () => {
  const bodies = [
    [1300, 'SYSCALL', syscall(59)],
    [1309, 'EXECVE', 'argc=1 a0="tool"'],
  ];
  const kernel = bodies.map(([type, , body]) =>
    line(0, `[ 4.1] audit: type=${type} audit(1740900000.020:1): ${body}`, 'kernel'),
  );
  const journal = bodies.map(([, type, body]) =>
    JSON.stringify({
      __REALTIME_TIMESTAMP: '1740960000000000',
      _SOURCE_REALTIME_TIMESTAMP: '1740900000020000',
      _HOSTNAME: 'a',
      _TRANSPORT: 'audit',
      _AUDIT_ID: '1',
      SYSLOG_IDENTIFIER: 'audit',
      MESSAGE: `${type} ${body}`,
    }),
  );
  for (const { events, outline } of [
    await replayed(kernel),
    await replayed(journal, { format: 'journald' }),
  ]) {
    expect(outline).toEqual([['a:1740900000.020:1', [1, 2], 'end-of-input']]);
    expect(events).toMatchObject([{ time: 1740960000000, host: 'a', process: { commandLine: 'tool' } }]);
  }
});
