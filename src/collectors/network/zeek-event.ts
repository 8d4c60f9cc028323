import type { LogEvent, TrafficSighting } from '../../entities/log-event.ts';
import type { Fields, LogRecord } from '../../formats/record.ts';
import {
  bareName,
  domainOf,
  hashesOf,
  httpOutcome,
  listOf,
  mailAddressOf,
  numberOf,
  present,
  protocolsOf,
  textOf,
} from './sightings.ts';

/** Logs that have no `proto` column, because their protocol runs only over TCP. */
const TCP_LOGS = new Set(['http', 'ssh', 'smtp', 'ftp']);
const PROTOCOL_LOGS = new Set([...TCP_LOGS, 'dns', 'ssl']);

function trafficOf(fields: Fields, path: string): TrafficSighting | undefined {
  const source = textOf(fields['id.orig_h']);
  const destination = textOf(fields['id.resp_h']);
  if (source === undefined && destination === undefined) return undefined;
  const transport = textOf(fields.proto) ?? (TCP_LOGS.has(path) ? 'tcp' : undefined);
  const services =
    path === 'conn' ? (textOf(fields.service)?.split(',') ?? []) : PROTOCOL_LOGS.has(path) ? [path] : [];
  // For ICMP the port columns hold the type and the code.
  const hasPorts = transport !== 'icmp';
  return {
    connectionId: textOf(fields.uid),
    source,
    destination,
    sourcePort: hasPorts ? numberOf(fields['id.orig_p']) : undefined,
    destinationPort: hasPorts ? numberOf(fields['id.resp_p']) : undefined,
    protocols: protocolsOf(transport, ...services),
  };
}

function userOf(fields: Fields, name: string): LogEvent['user'] {
  const account = textOf(fields[name]);
  return account === undefined ? undefined : { login: bareName(account) };
}

function outcomeOf(fields: Fields, name: string): LogEvent['outcome'] {
  return typeof fields[name] === 'boolean' ? (fields[name] ? 'success' : 'failure') : undefined;
}

type Reader = (fields: Fields, event: LogEvent) => Partial<LogEvent>;

const READERS = new Map<string, Reader>(
  Object.entries<Reader>({
    conn(fields, { time, network }) {
      const seconds = numberOf(fields.duration);
      return {
        action: 'network-connection',
        network: network && {
          ...network,
          sourceBytes: numberOf(fields.orig_bytes),
          destinationBytes: numberOf(fields.resp_bytes),
          start: time,
          end: seconds === undefined ? undefined : time + Math.floor(seconds * 1000),
        },
      };
    },
    dns(fields) {
      const code = numberOf(fields.rcode);
      const outcome = code === undefined ? undefined : code === 0 ? 'success' : 'failure';
      return { action: 'dns-query', domain: textOf(fields.query), outcome };
    },
    http: (fields) => ({
      action: 'http-request',
      code: numberOf(fields.status_code),
      outcome: httpOutcome(numberOf(fields.status_code)),
      url: textOf(fields.uri),
      domain: domainOf(fields.host),
      user: userOf(fields, 'username'),
    }),
    ssl: (fields) => ({
      action: 'tls-handshake',
      outcome: outcomeOf(fields, 'established'),
      domain: domainOf(fields.server_name),
    }),
    ssh(fields) {
      const outcome = outcomeOf(fields, 'auth_success');
      return { action: outcome ? 'login' : 'ssh', outcome };
    },
    files(fields) {
      const path = textOf(fields.filename) ?? textOf(fields.fuid);
      const hashes = hashesOf(['md5', 'sha1', 'sha256'].map((name) => [name, fields[name]]));
      return { action: 'file-transfer', file: path === undefined ? undefined : { path, hashes } };
    },
    smtp: (fields) => ({
      action: 'mail-transfer',
      mail: {
        from: mailAddressOf(fields.mailfrom),
        to: listOf(fields.rcptto).flatMap((recipient) => mailAddressOf(recipient) ?? []),
        subject: textOf(fields.subject),
      },
    }),
    ftp: (fields) => ({ user: userOf(fields, 'user'), code: numberOf(fields.reply_code) }),
    ntlm: (fields) => ({ user: userOf(fields, 'username'), outcome: outcomeOf(fields, 'success') }),
    kerberos(fields) {
      const login = textOf(fields.client)?.replace(/\/[^/]*$/, '');
      return { user: login ? { login } : undefined, outcome: outcomeOf(fields, 'success') };
    },
    notice: (fields) => ({ action: 'alert', extra: present({ x_signature: textOf(fields.note) }) }),
  }),
);

export function zeekEvent(record: LogRecord): LogEvent {
  const { fields } = record;
  const path = textOf(fields._path);
  const event: LogEvent = {
    time: record.time,
    provider: 'zeek',
    action: path,
    network: trafficOf(fields, path ?? ''),
  };
  return Object.assign(event, READERS.get(path ?? '')?.(fields, event));
}
