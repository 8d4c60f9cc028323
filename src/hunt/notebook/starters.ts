import type { Store } from '../../store/store.ts';
import { hasPath } from './display.ts';

export interface Starter {
  title: string;
  /** What to look for in its answer. */
  purpose: string;
  huntflow: string;
}

interface Recipe extends Omit<Starter, 'huntflow'> {
  /** It is offered when the case has each of these `type:path`s, and one of the formats or collectors. */
  needs: string[];
  from?: string[];
  lines: string[];
}

const WINDOWS = ['evtx', 'windows-xml', 'windows-json', 'windows-csv'];
const CLIENT = 'network_ref.src_ref.value';
const ACCOUNT = 'user_ref.account_login';

export const STARTER_RECIPES: readonly Recipe[] = [
  {
    title: 'Suspicious processes',
    purpose: 'Every process, scored by rarity, parent, folder and command line.',
    needs: ['process:command_line'],
    lines: [
      'scored = GET process FROM case://all WHERE command_line IS NOT NULL',
      'APPLY suspicious-process-scoring ON scored',
      'DISP scored ATTR x_suspicious_score, name, pid, command_line SORT BY x_suspicious_score DESC',
    ],
  },
  {
    title: 'Logins after failures',
    purpose: 'Successful logins from addresses that also failed. A guessed password looks like this.',
    needs: [`x-oca-event:${CLIENT}`, `x-oca-event:${ACCOUNT}`],
    from: ['sshd', ...WINDOWS],
    lines: [
      "failed = GET x-oca-event FROM case://all WHERE action = 'login' AND outcome = 'failure'",
      "accepted = GET x-oca-event FROM case://all WHERE action = 'login' AND outcome = 'success'",
      `  AND ${CLIENT} IN failed.${CLIENT}`,
      `DISP accepted ATTR created, ${CLIENT}, ${ACCOUNT}, host_ref.hostname SORT BY created ASC`,
    ],
  },
  {
    title: 'Failed logins by address',
    purpose: 'Who keeps failing, and against how many accounts.',
    needs: [`x-oca-event:${CLIENT}`, `x-oca-event:${ACCOUNT}`],
    from: ['sshd', ...WINDOWS],
    lines: [
      "failures = GET x-oca-event FROM case://all WHERE action = 'login' AND outcome = 'failure'",
      `guessers = GROUP failures BY ${CLIENT}`,
      `  WITH COUNT(action) AS attempts, NUNIQUE(${ACCOUNT}) AS accounts`,
      'DISP guessers SORT BY attempts DESC',
    ],
  },
  {
    title: 'Shells started by servers',
    purpose: 'A web or database server rarely has a reason to start a shell.',
    needs: ['process:parent_ref.name'],
    lines: [
      'shells = GET process FROM case://all',
      "  WHERE name MATCHES '(?i)^((ba|da|z|k)?sh|cmd|powershell|pwsh)([.]exe)?$'",
      "  AND parent_ref.name MATCHES '(?i)^(apache|httpd|nginx|php|w3wp|tomcat|java|node|mysqld|postgres|sqlservr)'",
      'DISP shells ATTR parent_ref.name, name, pid, command_line',
    ],
  },
  {
    title: 'Rarest programs',
    purpose: 'What ran once or twice is worth a look.',
    needs: ['process:name', 'process:pid'],
    lines: [
      'named = GET process FROM case://all WHERE name IS NOT NULL',
      'programs = GROUP named BY name WITH COUNT(name) AS runs',
      'DISP programs SORT BY runs ASC',
    ],
  },
  {
    title: 'Probing web requests',
    purpose: 'Path traversal, injection and commands in a URL.',
    needs: ['x-oca-event:url_ref.value'],
    lines: [
      'probes = GET x-oca-event FROM case://all',
      "  WHERE url_ref.value MATCHES r'(?i)\\.\\./|%2e%2e|/etc/passwd|\\$\\{|%24%7b|union.{1,3}select|<script|[?&](cmd|exec)=|/\\.(env|git)'",
      `DISP probes ATTR created, ${CLIENT}, url_ref.value SORT BY created ASC`,
    ],
  },
  {
    title: 'Busiest web clients',
    purpose: 'A scanner asks for many different URLs.',
    needs: ['x-oca-event:url_ref.value', `x-oca-event:${CLIENT}`],
    from: ['access', 'w3c'],
    lines: [
      "requests = GET x-oca-event FROM case://all WHERE action = 'http-request'",
      `clients = GROUP requests BY ${CLIENT} WITH COUNT(action) AS hits, NUNIQUE(url_ref.value) AS urls`,
      'DISP clients SORT BY hits DESC',
    ],
  },
  {
    title: 'Beacons',
    purpose: 'Connections that repeat on a steady beat, as malware calling home does.',
    needs: ['network-traffic:dst_ref.value', 'network-traffic:dst_port'],
    lines: [
      'outbound = GET network-traffic FROM case://all WHERE dst_ref.value IS NOT NULL',
      'APPLY beaconing ON outbound',
      'DISP outbound ATTR x_beacon_score, src_ref.value, dst_ref.value, dst_port SORT BY x_beacon_score DESC',
    ],
  },
  {
    title: 'Rarest names looked up',
    purpose: 'Odd domains stand out among those asked for least.',
    needs: ['x-oca-event:domain_ref.value'],
    lines: [
      "lookups = GET x-oca-event FROM case://all WHERE action = 'dns-query'",
      'domains = GROUP lookups BY domain_ref.value WITH COUNT(action) AS queries',
      'DISP domains SORT BY queries ASC',
    ],
  },
  {
    title: 'Windows persistence',
    purpose: 'New services, tasks, accounts and group members, and cleared logs.',
    needs: ['x-oca-event:code'],
    from: WINDOWS,
    lines: [
      'changes = GET x-oca-event FROM case://all',
      '  WHERE code IN (104, 1102, 4697, 4698, 4720, 4728, 4732, 4756, 7045)',
      `DISP changes ATTR created, host_ref.hostname, code, provider, action, ${ACCOUNT} SORT BY created ASC`,
    ],
  },
  {
    title: 'Busiest mail senders',
    purpose: 'A taken account often sends in bulk.',
    needs: ['email-message:from_ref.value'],
    lines: [
      'mail = GET email-message FROM case://all',
      'senders = GROUP mail BY from_ref.value WITH COUNT(type) AS messages',
      'DISP senders SORT BY messages DESC',
    ],
  },
  {
    title: 'Refused cloud calls',
    purpose: 'A stolen key is first tried on things that it may not do.',
    needs: ['x-oca-event:outcome'],
    from: ['cloudtrail'],
    lines: [
      "refused = GET x-oca-event FROM case://all WHERE outcome = 'failure' AND provider LIKE '%.amazonaws.com'",
      `callers = GROUP refused BY ${ACCOUNT}, ${CLIENT} WITH COUNT(outcome) AS calls, NUNIQUE(action) AS actions`,
      'DISP callers SORT BY calls DESC',
    ],
  },
  {
    title: 'Odd messages',
    purpose: 'Lines grouped by pattern, the rarest first.',
    needs: ['x-oca-event:created'],
    from: ['syslog', 'journald', 'text', 'logfmt'],
    lines: [
      'lines = GET x-oca-event FROM case://all',
      'APPLY templates ON lines',
      'patterns = GROUP lines BY x_template WITH COUNT(x_template) AS times',
      'DISP patterns SORT BY times ASC',
    ],
  },
  {
    title: 'What the logs hold',
    purpose: 'Events counted by what happened, and where it was logged.',
    needs: ['x-oca-event:action'],
    lines: [
      'everything = GET x-oca-event FROM case://all',
      'kinds = GROUP everything BY provider, action, outcome WITH COUNT(type) AS events',
      'DISP kinds SORT BY events DESC',
    ],
  },
];

export function startersFor(store: Store): Starter[] {
  const present = new Set(
    store.sources().flatMap(({ format, sessions }) => [format, ...Object.keys(sessions)]),
  );
  const isMet = (need: string): boolean => hasPath(store, ...(need.split(':') as [string, string]));
  return STARTER_RECIPES.filter(
    ({ needs, from }) => needs.every(isMet) && (from?.some((name) => present.has(name)) ?? true),
  ).map(({ title, purpose, lines }) => ({ title, purpose, huntflow: lines.join('\n') }));
}
