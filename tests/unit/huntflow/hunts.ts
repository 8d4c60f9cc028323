import { onTestFinished } from 'vitest';
import { HuntSession } from '../../../src/hunt/index.ts';

/** Each record is its time and its objects; references are positions among them. */
export function bundle(name, records) {
  const objects = records.map(([time, entities], index) => ({
    type: 'observed-data',
    id: `observed-data--${name}-${index}`,
    first_observed: time,
    last_observed: time,
    number_observed: index + 1,
    objects: { ...entities },
  }));
  return new File([JSON.stringify({ type: 'bundle', id: 'bundle--1', spec_version: '2.0', objects })], name);
}

const process = (name, pid, rest = {}) => ({ type: 'process', name, pid, x_unique_id: `p${pid}`, ...rest });
const host = (hostname) => ({ type: 'x-oca-asset', hostname });
const address = (value) => ({ type: value.includes(':') ? 'ipv6-addr' : 'ipv4-addr', value });
const traffic = (src_port, dst_port, rest) => ({ type: 'network-traffic', src_port, dst_port, ...rest });

export const lab = () =>
  bundle('lab.json', [
    ['2025-04-01T10:00:00Z', [host('build-1'), process('init', 1), process('sh', 20, { parent_ref: '1' })]],
    [
      '2025-04-01T10:00:30.25Z',
      [
        host('build-1'),
        process('sh', 20),
        process('wget', 30, {
          parent_ref: '1',
          binary_ref: '3',
          creator_user_ref: '5',
          x_flags: { quiet: true },
        }),
        { type: 'file', name: 'wget', size: 500, hashes: { 'SHA-256': 'ab12' }, parent_directory_ref: '4' },
        { type: 'directory', path: '/usr/bin' },
        { type: 'user-account', user_id: '1000', account_login: 'deploy' },
      ],
    ],
    [
      '2025-04-01T10:01:10Z',
      [
        host('build-1'),
        process('wget', 30, { opened_connection_refs: ['2'] }),
        traffic(4001, 443, { src_ref: '3', dst_ref: '4', protocols: ['tcp', 'tls'], src_byte_count: 100 }),
        address('10.0.0.5'),
        address('203.0.113.9'),
      ],
    ],
    [
      '2025-04-01T11:00:00Z',
      [
        host('mail-1'),
        process('Résolveur', 40, { opened_connection_refs: ['2', '5'] }),
        traffic(4002, 53, { src_ref: '3', dst_ref: '4', protocols: ['udp'], src_byte_count: 30 }),
        address('10.0.0.6'),
        address('2001:db8::53'),
        traffic(4003, 443, { src_ref: '3', dst_ref: '6', protocols: ['tcp'], src_byte_count: 301 }),
        address('203.0.113.9'),
      ],
    ],
  ]);

const lines = (name, texts) => new File([texts.join('\n') + '\n'], name);
const request = (client, time, path, status) =>
  `${client} - - [02/Apr/2025:${time} +0000] "GET ${path} HTTP/1.1" ${status} 512 "-" "probe/1.0"`;

export const accessLog = (name = 'access.log') =>
  lines(name, [
    request('203.0.113.9', '08:00:00', '/', 200),
    request('203.0.113.9', '08:00:20', '/Admin', 403),
    request('198.51.100.7', '08:01:05', '/', 200),
    request('203.0.113.9', '09:30:00', '/admin/users', 404),
  ]);

export const authLog = (name = 'auth.log') =>
  lines(name, [
    '2025-04-02T08:10:00Z gate sshd[700]: Failed password for root from 203.0.113.9 port 5001 ssh2',
    '2025-04-02T08:10:02Z gate sshd[700]: Connection closed by authenticating user root 203.0.113.9 port 5001 [preauth]',
    '2025-04-02T08:20:00Z vault sshd[800]: Accepted publickey for deploy from 192.0.2.4 port 5002 ssh2',
  ]);

const execve = (serial, pid, ppid, program) => {
  const stamp = `msg=audit(${1743580800 + serial}.000:${serial}):`;
  return [
    `type=SYSCALL ${stamp} arch=c000003e syscall=59 success=yes exit=0 ppid=${ppid} pid=${pid} auid=0 uid=0 tty=pts${serial} comm="${program}" exe="/bin/${program}"`,
    `type=EXECVE ${stamp} argc=2 a0="${program}" a1="-v"`,
    `type=EOE ${stamp}`,
  ];
};

export const auditLog = () =>
  lines('audit.log', [
    ...execve(1, 100, 1, 'bash'),
    ...execve(2, 101, 100, 'make'),
    ...execve(3, 102, 101, 'cc'),
  ]);

/** A hunt that closes with the test. */
export async function huntOn(files = [], options = {}) {
  const hunt = await HuntSession.open(options);
  onTestFinished(() => hunt.close());
  if (files.length > 0) await hunt.addSources(files);
  return hunt;
}

export const last = async (hunt, code) => (await hunt.execute(code)).at(-1);

/** The rows of the last statement, each as its cells joined by spaces. */
export const shown = async (hunt, code) =>
  (await last(hunt, code)).rows.map((row) => row.map((cell) => String(cell)).join(' '));

export const sorted = async (hunt, code) => (await shown(hunt, code)).sort();

export const failure = (hunt, code) =>
  hunt.execute(code).then(
    () => undefined,
    (error) => error,
  );
