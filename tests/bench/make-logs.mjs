// Seeded logs of a given size, with their true totals.
import { closeSync, openSync, writeSync } from 'node:fs';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const START = Date.UTC(2025, 2, 3);
const WORDS = 'app data cache report backup index build release config user media tmp lib core api'.split(
  ' ',
);
const TOOLS = 'ls cat grep sed awk curl tar find ps id python3 git make ssh cp mv rm stat sleep date'.split(
  ' ',
);
const AGENTS = [
  'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Safari/537.36',
  'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Mobile/15E148',
  'curl/8.5.0',
];

function dice(seed) {
  let state = seed >>> 0;
  const unit = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let t = Math.imul(state ^ (state >>> 15), state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (n) => Math.floor(unit() * n);
  // Real logs have a few very common values and a long tail.
  const skewed = (n) => Math.floor(unit() ** 3 * n);
  return { below, skewed, pick: (items) => items[skewed(items.length)] };
}

const two = (n) => String(n).padStart(2, '0');
const clock = (d) => `${two(d.getUTCHours())}:${two(d.getUTCMinutes())}:${two(d.getUTCSeconds())}`;
const hex = (text) => Buffer.from(text).toString('hex').toUpperCase();
const address = (n) => `198.${18 + (n >> 16)}.${(n >> 8) & 255}.${n & 255}`;

/** Process starts on four nodes; one event in eight is interleaved with the next. */
function auditd({ below, skewed, pick }, totals) {
  const nodes = ['web1', 'web2', 'db1', 'ci1'].map((name) => ({ name, serial: 1000, pid: 3000 }));
  let now = START;
  totals.needles = 0;
  const event = () => {
    const node = pick(nodes);
    now += below(40);
    const isNeedle = below(5000) === 0;
    const tool = isNeedle ? 'nc' : pick(TOOLS);
    const target = `/srv/${pick(WORDS)}/${pick(WORDS)}${below(9) ? '-' : ' '}${skewed(50000)}`;
    const uid = 1000 + skewed(40);
    const head = (type) =>
      `node=${node.name} type=${type} msg=audit(${(now / 1000).toFixed(3)}:${node.serial}):`;
    const path = (item, name) =>
      `${head('PATH')} item=${item} name="${name}" inode=${130000 + name.length * 97} dev=fd:01 mode=0100755 ouid=0 ogid=0 rdev=00:00 nametype=NORMAL cap_fp=0 cap_fi=0 cap_fe=0 cap_fver=0 cap_frootid=0`;
    const pointer = () => (0x55d000000000 + below(2 ** 30)).toString(16);
    node.serial++;
    node.pid++;
    totals.sessions++;
    if (isNeedle) totals.needles++;
    return [
      `${head('SYSCALL')} arch=c000003e syscall=59 success=yes exit=0 a0=${pointer()} a1=${pointer()} a2=${pointer()} a3=8 items=2 ppid=${node.pid - 1 - below(30)} pid=${node.pid} auid=${uid} uid=${uid} gid=${uid} euid=${uid} suid=${uid} fsuid=${uid} egid=${uid} sgid=${uid} fsgid=${uid} tty=pts0 ses=${uid - 990} comm="${tool}" exe="/usr/bin/${tool}" subj=unconfined key="exec"`,
      `${head('EXECVE')} argc=3 a0="${tool}" a1="-v" a2=${target.includes(' ') ? hex(target) : `"${target}"`}`,
      `${head('CWD')} cwd="/home/user${uid}"`,
      path(0, `/usr/bin/${tool}`),
      path(1, '/lib64/ld-linux-x86-64.so.2'),
      `${head('PROCTITLE')} proctitle=${hex(`${tool}\0-v\0${target}`)}`,
      `${head('EOE')} `,
    ];
  };
  return () => {
    const first = event();
    if (below(8)) return first;
    const second = event();
    return first.flatMap((line, i) => [line, second[i]]);
  };
}

/** Connections to three hosts, twenty open at a time; one in twelve logs in. */
function sshd({ below, skewed, pick }, totals) {
  const hosts = ['gate1', 'gate2', 'build'].map((name) => ({ name, pid: 2000 }));
  const open = [];
  let now = START;
  totals.accepted = 0;
  const connection = () => {
    const host = pick(hosts);
    const from = address(skewed(60000));
    const port = 1024 + below(64000);
    const user = `${pick(WORDS)}${skewed(200)}`;
    const logsIn = below(12) === 0;
    const messages = logsIn
      ? [
          `Accepted password for ${user} from ${from} port ${port} ssh2`,
          `pam_unix(sshd:session): session opened for user ${user}(uid=1000) by (uid=0)`,
          `pam_unix(sshd:session): session closed for user ${user}`,
        ]
      : [
          `Invalid user ${user} from ${from} port ${port}`,
          `pam_unix(sshd:auth): authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=${from}`,
          `Failed password for invalid user ${user} from ${from} port ${port} ssh2`,
          `Connection closed by invalid user ${user} ${from} port ${port} [preauth]`,
        ];
    totals.sessions++;
    if (logsIn) totals.accepted++;
    host.pid++;
    return messages.map((message) => `${host.name} sshd[${host.pid}]: ${message}`);
  };
  const next = () => {
    const at = below(open.length);
    const rest = open[at].shift();
    if (open[at].length === 0) open.splice(at, 1);
    const d = new Date((now += below(200)));
    return `${MONTHS[d.getUTCMonth()]} ${String(d.getUTCDate()).padStart(2)} ${clock(d)} ${rest}`;
  };
  return (isLast) => {
    const lines = [];
    if (!isLast) open.push(connection());
    while (open.length > (isLast ? 0 : 20)) lines.push(next());
    return lines;
  };
}

/** Combined-format requests from 60,000 clients. */
function access({ below, skewed, pick }, totals) {
  let now = START;
  delete totals.sessions;
  totals.needles = 0;
  return () => {
    const d = new Date((now += below(60)));
    const client = skewed(60000);
    const isNeedle = below(20000) === 0;
    if (isNeedle) totals.needles++;
    const path = isNeedle
      ? `/admin/export?id=${totals.needles}`
      : `/${pick(WORDS)}/${pick(WORDS)}/${skewed(2000)}.html`;
    const stamp = `${two(d.getUTCDate())}/${MONTHS[d.getUTCMonth()]}/${d.getUTCFullYear()}:${clock(d)} +0000`;
    return [
      `${address(client)} - - [${stamp}] "GET ${path} HTTP/1.1" ${pick([200, 200, 304, 404, 500])} ${below(90000)} "https://www.example.org/${pick(WORDS)}/" "${AGENTS[client % AGENTS.length]}"`,
    ];
  };
}

/** An application's JSON lines, from twelve hosts. */
function json({ below, skewed, pick }) {
  let now = START;
  return () => [
    JSON.stringify({
      time: new Date((now += below(60))).toISOString(),
      level: pick(['info', 'info', 'warn', 'error']),
      host: `app${skewed(12)}`,
      user: `${pick(WORDS)}${skewed(200)}`,
      client_ip: address(skewed(60000)),
      duration_ms: below(4000),
      message: `${pick(TOOLS)} of /srv/${pick(WORDS)}/${skewed(50000)} finished`,
    }),
  ];
}

export function makeLog(kind, megabytes, file, seed = 1) {
  const totals = { kind, bytes: 0, records: 0, sessions: 0 };
  const nextLines = { auditd, sshd, access, json }[kind](dice(seed), totals);
  const fd = openSync(file, 'w');
  let pending = '';
  for (let isLast = false; !isLast;) {
    isLast = totals.bytes >= megabytes * 1e6;
    for (const line of nextLines(isLast)) {
      pending += `${line}\n`;
      totals.bytes += line.length + 1;
      totals.records++;
    }
    if (isLast || pending.length > 1e6) {
      writeSync(fd, pending);
      pending = '';
    }
  }
  closeSync(fd);
  return totals;
}
