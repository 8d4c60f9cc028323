import { expect, test } from 'vitest';
import { HuntSession } from '../../../src/hunt/index.ts';
import { readSource } from '../formats/read-source.ts';
import { line, replayed } from './replayed.ts';

const ACCEPTED = 'Accepted password for deploy from 192.0.2.1 port 4000 ssh2';
const FAILURE = 'authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=192.0.2.1  user=deploy';
const REQUEST = '[03/Mar/2025:08:15:02 +0000] "GET /a HTTP/1.1" 200 5';
const SECURITY = 'Microsoft-Windows-Security-Auditing';
const LOGON = { TargetUserName: 'deploy', IpAddress: '192.0.2.1' };
const network = { source: '192.0.2.1' };
const login = (outcome) => ({ action: 'login', outcome, user: { login: 'deploy' }, network });
const request = { action: 'http-request', url: '/a', code: 200, user: undefined, network };
const endpoints = { network: { ...network, destinationPort: 53 } };

async function eventsOf(text) {
  const { format } = await readSource(text);
  return (await replayed(text, { format })).events;
}

test.each([
  [`Mar  3 08:15:02 sun1 sshd[7]: [ID 800047 auth.info] ${ACCEPTED}`, login('success')],
  [`Mar  3 08:15:02 aix1 auth|security:info sshd[7]: ${ACCEPTED}`, login('success')],
  [`Mon 2025-03-03 08:15:02 UTC web1 sshd[7]: ${ACCEPTED}`, login('success')],
  [
    'Mar  3 08:15:02 --- last message repeated 2 times ---',
    { host: undefined, extra: { x_repeat_count: 2 } },
  ],
  [line(0, ACCEPTED, '/usr/sbin/sshd[7]'), login('success')],
  [line(0, ACCEPTED.replace('192', '::ffff:192'), 'sshd[7]'), login('success')],
  [line(0, ` ${ACCEPTED}#015`, 'sshd[7]'), login('success')],
  [`<38>1 2025-03-03T08:15:02Z web1 sshd[7] - - - ${ACCEPTED}`, login('success')],
  [
    JSON.stringify({
      System: {
        Provider: { Name: SECURITY },
        EventID: { Value: 4624 },
        TimeCreated: { SystemTime: 1740989702.5 },
      },
      EventData: LOGON,
    }),
    { ...login('success'), time: 1740989702500 },
  ],
  [
    JSON.stringify({
      TimeGenerated: '2025-03-03T08:15:02.5Z',
      EventID: 4625,
      Computer: 'ws1',
      EventSourceName: SECURITY,
      ...LOGON,
    }),
    { ...login('failure'), time: 1740989702500, host: 'ws1' },
  ],
  [
    JSON.stringify({
      winlog: { event_id: 1, provider_name: 'Microsoft-Windows-Sysmon' },
      process: { pid: 4, args: ['type', 'a b'] },
    }),
    { process: { commandLine: 'type "a b"' } },
  ],
  [line(0, 'Failed password for deploy from 192.0.2.1', 'sshd[7]'), login('failure')],
  [line(0, FAILURE, 'sshd(pam_unix)[7]'), login('failure')],
  [line(0, `pam_sss(sshd:auth): ${FAILURE}`, 'sshd[7]'), login('failure')],
  [line(0, 'Address 192.0.2.1 maps to a.example, but this does not map back', 'sshd[7]'), { network }],
  [line(0, 'Postponed publickey for deploy from 192.0.2.1 port 4000 ssh2 [preauth]', 'sshd[7]'), { network }],
  [
    line(0, 'AAAA0001: from=<a@example.org>, size=1', 'mx-postfix/qmgr[7]'),
    { mail: { from: 'a@example.org' } },
  ],
  [line(0, `192.0.2.1 - - ${REQUEST}`, 'nginx'), { action: 'http-request', url: '/a', network }],
  [`Mar 13 08:15:02 web1 nginx: 192.0.2.1 - - ${REQUEST}`, { host: 'web1', url: '/a', network }],
  [`192.0.2.1:5000 - - ${REQUEST}`, request],
  [`::ffff:192.0.2.1 - - ${REQUEST}`, request],
  [`192.0.2.1 - [192.0.2.1] - - ${REQUEST}`, request],
  [`192.0.2.1 - - ${REQUEST.replace('] ', ']  ').replace('" ', '"  ')}`, request],
  [
    '#Fields: date time c-ip cs-uri-stem cs(User-Agent) sc-status\n2025-03-03 08:15:02 192.0.2.1 /a x\ty 200',
    request,
  ],
  ['host=db1 type=SYSTEM_BOOT msg=audit(1740989702.120:8): pid=1', { host: 'db1', action: 'boot' }],
  ['[   12.500000] audit: type=1400 audit(1740989702.120:8): apparmor="DENIED"', { outcome: 'failure' }],
  ['{"ts":1740989702.1,"uid":"C1","id":{"orig_h":"192.0.2.1","resp_p":53}}', endpoints],
  ['{"ts":1740989702.1,"uid":"C1","id_orig_h":"192.0.2.1","id_resp_p":53}', endpoints],
  ['#fields\tts\tuid\n#types\ttime\tstring\n1.7409897025e+09\tC1', { time: 1740989702500 }],
])('reads %j', async (text, expected) => {
  expect(await eventsOf(text)).toMatchObject([expected]);
});

test("PAM's count of failures stays in the connection that it follows", async () => {
  const { outline, events } = await replayed(
    [
      'Failed password for deploy from 192.0.2.1 port 4000 ssh2',
      'Connection closed by 192.0.2.1 port 4000 [preauth]',
      `PAM 1 more ${FAILURE}`,
    ].map((message) => line(0, message, 'sshd[7]')),
  );
  expect(outline).toEqual([['a:7', [1, 2, 3], 'end-record']]);
  expect(events.map(({ action }) => action)).toEqual(['login', 'ssh-connection']);
});

test.each([
  ['type=CWD msg=audit(03/03/2025 08:15:02.120:8) : cwd=/srv', 'ausearch -i'],
  ['25/03/04 08:15:02 INFO started', 'If the year comes first'],
  ['#fields\tts\tuid\n1740989702.5\tC1\nsoon\tC2', 'no readable time: 1 (first at line 3)'],
  ['#Fields: date time c-ip\nlater today 192.0.2.1', 'no readable time: 1 (first at line 2)'],
  ['CEF:0|Example|Gateway|2.1|100|Blocked|5|src=192.0.2.1', 'no readable time: 1 (first at line 1)'],
])('warns of %j', async (text, warning) => {
  expect((await readSource(text)).warnings).toEqual([expect.stringContaining(warning)]);
});

test('records that padding splits keep their line, and have ids of their own', async () => {
  const hunt = await HuntSession.open();
  const text = `${line(0, 'cut o')}${'\0'.repeat(64)}${line(9, 'up again')}\n${line(10, 'next')}`;
  await hunt.addSources([new File([text], 'syslog')]);
  const { rows } = (await hunt.execute("x = GET x-oca-event WHERE provider = 'app'\nDISP x ATTR id")).at(-1);
  await hunt.close();
  expect(new Set(rows.flat()).size).toBe(3);
  expect((await readSource(text)).records.map((record) => record.line)).toEqual([1, 1, 2]);
});
