// What is asked of each kind of log, of Windhover and of its peer. Both give { key: count }.

const countBy = (pattern, attribute) =>
  `e = GET x-oca-event WHERE ${pattern}\ng = GROUP e BY ${attribute} WITH COUNT(id) AS n\n` +
  `DISP g ATTR ${attribute}, n SORT BY n DESC LIMIT 5`;

const tally = (outputs) => Object.fromEntries(outputs.at(-1).rows);
const lnav = (sql) => (file) => ['lnav', '-n', '-c', `;${sql}`, '-c', ':write-json-to -', file];
const lnavTally = (stdout) => Object.fromEntries(JSON.parse(stdout).map(Object.values));
const matches = (text, pattern) => [...text.matchAll(pattern)];

export const WORKS = {
  access: {
    title: 'Access log: requests by client',
    huntflow: countBy("action = 'http-request'", 'network_ref.src_ref.value'),
    answer: tally,
    eventCount: (totals) => totals.records,
    peer: lnav('SELECT c_ip, count(*) AS n FROM access_log GROUP BY c_ip ORDER BY n DESC LIMIT 5'),
    peerAnswer: lnavTally,
    target: 1,
    later: {
      'LIKE over URLs': {
        ask: "u = GET x-oca-event WHERE url_ref.value LIKE '%admin/export%'",
        expect: 'needles',
      },
      'FIND from 1,000 addresses': {
        prepare: 'all = GET ipv4-addr\nsome = all SORT BY value LIMIT 1000',
        ask: 'n = FIND network-traffic CREATED BY some',
      },
      'GROUP over all requests': { ask: 'h = GROUP e BY url_ref.value WITH COUNT(id)' },
    },
  },
  sshd: {
    title: 'sshd log: connections',
    huntflow: "s = GET x-session WHERE collector = 'sshd'",
    answer: ([{ entities }]) => ({ connections: entities }),
    eventCount: (totals) => totals.sessions,
    peer: lnav(
      "SELECT 'connections' AS what, count(*) AS n FROM (SELECT 1 FROM syslog_log GROUP BY log_hostname, log_pid)",
    ),
    peerAnswer: lnavTally,
    target: 1,
  },
  auditd: {
    title: 'Audit log: starts by executable',
    huntflow: countBy("action = 'process-start'", 'process_ref.binary_ref.name'),
    answer: tally,
    eventCount: (totals) => totals.sessions,
    peer: (file) => ['aureport', '-if', file, '-x', '--summary'],
    peerAnswer: (stdout) =>
      Object.fromEntries(
        matches(stdout, /^(\d+) +\/usr\/bin\/(\S+)$/gm)
          .slice(0, 5)
          .map(([, count, name]) => [name, Number(count)]),
      ),
    target: 0.4,
    later: {
      'LIKE over command lines': {
        ask: "p = GET process WHERE command_line LIKE 'nc -v%'",
        expect: 'needles',
      },
      'FIND from 1,000 processes': {
        prepare: 'all = GET process\nsome = all LIMIT 1000',
        ask: 'c = FIND process CREATED BY some',
      },
      'GROUP over all processes': { ask: 'h = GROUP all BY command_line WITH COUNT(id)' },
    },
  },
  evtx: {
    title: 'EVTX: count of events',
    huntflow: 'e = GET x-oca-event',
    answer: ([{ entities }]) => ({ events: entities }),
    eventCount: (totals) => totals.records,
    peer: (file) => ['evtxexport', '-f', 'xml', file],
    peerAnswer: (stdout) => ({ events: matches(stdout, /^<Event /gm).length }),
    target: 0.5,
  },
  json: {
    title: 'JSON lines: events by host',
    huntflow: countBy('host_ref.hostname IS NOT NULL', 'host_ref.hostname'),
    answer: tally,
    eventCount: (totals) => totals.records,
  },
};
