import { expect, test } from 'vitest';
import { parseAuditPayload } from '../../../src/formats/auditd.ts';
import { readSource } from './read-source.ts';

const first = async (text, format?) => (await readSource(text, { format })).records[0];

test.each([
  ['Mar  3 08:15:02 web1 sshd[41]: a: b', 'web1', 'sshd', 41, 'a: b'],
  ['Mar 3 08:15:02.120 192.0.2.1 postfix/smtpd[7]: a', '192.0.2.1', 'postfix/smtpd', 7, 'a'],
  ['Mar  3 08:15:02 web1 sudo:   deploy : a', 'web1', 'sudo', undefined, '  deploy : a'],
  ['Mar  3 08:15:02  sshd[41]: a', undefined, 'sshd', 41, 'a'],
  ['Mar  3 08:15:02 ws1 gdm-password][41]: a ', 'ws1', 'gdm-password', 41, 'a'],
  ['Mar  3 08:15:02 kernel: a: b', undefined, 'kernel', undefined, 'a: b'],
  [
    'Mar  3 08:15:02 last message repeated 2 times',
    undefined,
    '',
    undefined,
    'last message repeated 2 times',
  ],
  ['Mar  3 08:15:02 web1 -- MARK --', 'web1', '', undefined, '-- MARK --'],
  ['Mar  3 08:15:02 box auth.info dropbear[9]: a', 'box', 'dropbear', 9, 'a'],
  ['<38>Mar  3 2025 08:15:02 2001:db8::1 app: a', '2001:db8::1', 'app', undefined, 'a'],
  ['2025-03-03T08:15:02+0000 web1 sshd[41]: a', 'web1', 'sshd', 41, 'a'],
  ['<38>1 2025-03-03T08:15:02Z web1 sshd 41 - [x@1 k="a\\]"][y] a', 'web1', 'sshd', 41, 'a'],
  ['<38>1 2025-03-03T08:15:02Z - - - - - [a] b', undefined, '', undefined, '[a] b'],
])('syslog: %s', async (text, host, program, pid, message) => {
  const record = await first(text);
  expect([record.origin.format.name, record.host, record.parts]).toEqual([
    'syslog',
    host,
    { program, pid, message },
  ]);
  expect(Math.floor(record.time / 1000)).toBe(1740989702);
  expect(record.fields.message).toBe(message);
});

test('syslog keeps the priority and structured data as fields', async () => {
  const { fields } = await first('<38>1 2025-03-03T08:15:02Z web1 app - ID7 [x@1 k="a\\"b" n="2"] m');
  expect(fields).toMatchObject({ facility: 4, severity: 6, msgid: 'ID7', 'x@1.k': 'a"b', 'x@1.n': 2 });
});

test('journald gives the parts of syslog, from byte arrays and repeated fields too', async () => {
  const record = await first(
    '{"__REALTIME_TIMESTAMP":"1740989702120999","_HOSTNAME":"web1","SYSLOG_IDENTIFIER":["a","b"],"_PID":"4","MESSAGE":[111,107]}',
  );
  expect(record).toMatchObject({
    time: 1740989702120,
    host: 'web1',
    parts: { program: 'a', pid: 4, message: 'ok' },
  });
});

test('an audit record has its header in parts, and all else in fields', async () => {
  const record = await first(
    `node=db1 type=USER_CMD msg=audit(1740989702.120:81): pid=7 a0=10 msg='cmd=6C73202D6C cwd="/a b" res=success'\x1dUID="root"`,
  );
  expect(record).toMatchObject({ time: 1740989702120, host: 'db1', parts: { type: 'USER_CMD', serial: 81 } });
  expect(record.text.slice(record.parts.bodyStart)).toMatch(/^pid=7/);
  expect(record.fields).toMatchObject({
    pid: 7,
    a0: '10',
    cmd: 'ls -l',
    cwd: '/a b',
    res: 'success',
    UID: 'root',
  });
});

test("ausearch's separators are no records, and a line with no stamp is unparsed", async () => {
  const { records } = await readSource(
    '----\ntime->Mon Mar  3 08:15:02 2025\ntype=EOE msg=audit(1740989702.120:81):\ntype=X msg=?',
  );
  expect(records.map(({ line, isParsed }) => [line, isParsed])).toEqual([
    [3, true],
    [4, false],
  ]);
});

test("the kernel log's audit payload gets its type's name", () => {
  expect(parseAuditPayload('[  9.42] audit: type=1327 audit(1740989702.120:3): proctitle="x"')).toMatchObject(
    { type: 'PROCTITLE', stamp: 1740989702120, serial: 3 },
  );
  expect(parseAuditPayload('Invalid user type=EXECVE msg=audit(1740989702.120:3): x')).toBeUndefined();
});

const WHEN = '[03/Mar/2025:09:15:02 +0100]';

test.each([
  [
    `192.0.2.1 - deploy ${WHEN} "GET /a HTTP/1.1" 200 5 "-" "curl/8"`,
    {
      user: 'deploy',
      method: 'GET',
      url: '/a',
      status: 200,
      bytes: 5,
      referrer: undefined,
      userAgent: 'curl/8',
    },
  ],
  [
    `example.org:443 192.0.2.1 - - ${WHEN} "GET /a HTTP/1.1" 304 -`,
    { virtualHost: 'example.org', port: 443, bytes: undefined },
  ],
  [`192.0.2.1, 198.51.100.2 - - ${WHEN} "GET /a HTTP/1.1" 200 5`, { virtualHost: undefined }],
  [`192.0.2.1 - backup job ${WHEN} "GET /a b HTTP/1.1" 400 5`, { user: 'backup job', url: '/a b' }],
  [
    `192.0.2.1 - - ${WHEN} "GET /?q="x" HTTP/1.0" 404 5 "r" "cut off`,
    { url: '/?q="x"', referrer: 'r', userAgent: 'cut off' },
  ],
  [
    `192.0.2.1 - - ${WHEN} "GET /\\" 200 1 HTTP/1.0" 404 5 "-" "a\\" b"`,
    { status: 404, userAgent: 'a\\" b' },
  ],
  [`192.0.2.1 - - ${WHEN} "-" 408 0 "-" "-"`, { method: undefined, url: undefined, status: 408 }],
])('access: %s', async (text, parts) => {
  expect(await first(text)).toMatchObject({ time: 1740989702000, parts: { client: '192.0.2.1', ...parts } });
});

test.each([
  [
    '[Mon Mar 03 08:15:02.120331 2025] [core:error] [pid 8:tid 14] (13)Permission denied: [client 2001:db8::1:5012] AH00035: no, referer: http://example.org/',
    {
      module: 'core',
      level: 'error',
      pid: 8,
      client: '2001:db8::1',
      client_port: 5012,
      code: 'AH00035',
      referrer: 'http://example.org/',
    },
  ],
  [
    '[Mon Mar 03 08:15:02 2025] [error] [client 192.0.2.1] File does not exist: /srv/x',
    { level: 'error', client: '192.0.2.1', message: 'File does not exist: /srv/x' },
  ],
  [
    '2025/03/03 08:15:02 [error] 7#7: *5 failed, client: 192.0.2.1, server: _, request: "GET /x, y HTTP/1.1", host: "example.org"',
    {
      pid: 7,
      message: 'failed',
      client: '192.0.2.1',
      request: 'GET /x, y HTTP/1.1',
      http_host: 'example.org',
    },
  ],
])('error log: %s', async (text, fields) => {
  const record = await first(text);
  expect(record.fields).toMatchObject(fields);
  expect(record.origin.roles.sourceAddress).toBe('client');
  expect(Math.floor(record.time / 1000)).toBe(1740989702);
});
