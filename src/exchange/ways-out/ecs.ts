import ipaddr from 'ipaddr.js';
import { NO_TIME } from './output.ts';
import type { TimelineRow } from './timeline.ts';
import { messageOf } from './timesketch.ts';

const ECS_VERSION = '8.11.0';
const TRANSPORTS = new Set(['tcp', 'udp', 'icmp', 'sctp']);
const NETWORK_TYPES = new Set(['ipv4', 'ipv6']);
const MAC_ADDRESS = /^(?:[\da-f]{2}[:-]){5}[\da-f]{2}$/i;

/** `event.category` and `event.type`, which take only the words that ECS lists. */
const CATEGORIES = new Map([
  ['process-start', ['process', 'start']],
  ['process-end', ['process', 'end']],
  ['login', ['authentication', 'start']],
  ['logout', ['authentication', 'end']],
  ['http-request', ['web', 'access']],
  ['dns-query', ['network', 'protocol']],
]);

const listOf = (json: string | undefined): string[] | undefined =>
  json?.startsWith('[') ? (JSON.parse(json) as unknown[]).map(String) : undefined;

/** An index rejects a whole document whose `ip` is not an address, so only a sure one goes there. */
function endpoint(address: string | undefined): Record<string, string> {
  if (address === undefined) return {};
  if (MAC_ADDRESS.test(address)) return { mac: address.toUpperCase().replaceAll(':', '-') };
  const isIp = ipaddr.IPv4.isValidFourPartDecimal(address) || ipaddr.IPv6.isValid(address);
  if (!isIp) return { address, domain: address };
  return { address, ip: address.replace(/%.*/, '') };
}

/** Without absent values, or the objects that they leave empty. */
function pruned(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const entries = Object.entries(value)
    .map(([name, item]) => [name, pruned(item)] as const)
    .filter(([, item]) => item !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function ecsDocument(row: TimelineRow): unknown {
  const [category, type] = CATEGORIES.get(row.action ?? '') ?? [];
  const protocols = listOf(row.protocols) ?? [];
  return pruned({
    '@timestamp': row.time ?? NO_TIME,
    ecs: { version: ECS_VERSION },
    message: messageOf(row),
    tags: row.time ? undefined : ['no-time'],
    event: {
      kind: row.kind === 'unparsed' ? 'pipeline_error' : 'event',
      id: row.id,
      category: category && [category],
      type: type && [type],
      action: row.action,
      outcome: row.outcome === 'success' || row.outcome === 'failure' ? row.outcome : undefined,
      code: row.code,
      provider: row.provider,
      original: row.raw,
    },
    log: { file: { path: row.source } },
    host: { name: row.host },
    user: { name: row.user, id: row.user_id },
    process: {
      pid: row.pid,
      name: row.process,
      command_line: row.command_line,
      executable: row.executable,
      parent: { pid: row.parent_pid, name: row.parent_process },
    },
    file: { path: row.file },
    source: { ...endpoint(row.src_address), port: row.src_port, bytes: row.src_bytes },
    destination: { ...endpoint(row.dst_address), port: row.dst_port, bytes: row.dst_bytes },
    network: {
      type: protocols.find((name) => NETWORK_TYPES.has(name)),
      transport: protocols.find((name) => TRANSPORTS.has(name)),
      protocol: protocols.findLast((name) => !TRANSPORTS.has(name) && !NETWORK_TYPES.has(name)),
    },
    url: { original: row.url },
    dns: { question: { name: row.action === 'dns-query' ? row.domain : undefined } },
    related: { hosts: row.domain && [row.domain] },
    registry: { path: row.registry_key },
    email: { from: { address: row.mail_from && [row.mail_from] }, to: { address: listOf(row.mail_to) } },
    // The logs' own fields stay JSON text: as objects they would clash in type and overrun the field limit.
    windhover: {
      line: row.line,
      collector: row.collector,
      session_key: row.session_key,
      extra: row.extra,
      fields: row.fields,
    },
  });
}
