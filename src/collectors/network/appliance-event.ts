/** CEF and LEEF. Vendors mix the two vocabularies, so each attribute is looked for under both. */
import type { FileSighting, LogEvent, TrafficSighting } from '../../entities/log-event.ts';
import type { Fields, LogRecord } from '../../formats/record.ts';
import {
  bareName,
  domainOf,
  hashesOf,
  isAddress,
  numberOf,
  present,
  protocolsOf,
  textOf,
} from './sightings.ts';

const HASHES_BY_LENGTH: Readonly<Partial<Record<number, string>>> = { 32: 'md5', 40: 'sha1', 64: 'sha256' };

const first = (fields: Fields, ...names: string[]): string | undefined =>
  names.map((name) => textOf(fields[name])).find((value) => value !== undefined);

/** Some products put a role's name or a placeholder in `src`. */
function endpoint(fields: Fields, addressNames: string[], hostName: string): string | undefined {
  const address = addressNames.map((name) => textOf(fields[name])).find((value) => value && isAddress(value));
  const host = textOf(fields[hostName]);
  return address ?? (host && /^[\w.-]+$/.test(host) ? host : undefined);
}

function trafficOf(fields: Fields): TrafficSighting | undefined {
  const traffic: TrafficSighting = {
    source: endpoint(fields, ['src', 'sourceAddress', 'c6a2'], 'shost'),
    destination: endpoint(fields, ['dst', 'destinationAddress', 'c6a3'], 'dhost'),
    sourcePort: numberOf(first(fields, 'spt', 'srcPort', 'sourcePort')),
    destinationPort: numberOf(first(fields, 'dpt', 'dstPort', 'destinationPort')),
    protocols: protocolsOf(first(fields, 'proto'), first(fields, 'app')),
    sourceBytes: numberOf(first(fields, 'in', 'srcBytes')),
    destinationBytes: numberOf(first(fields, 'out', 'dstBytes')),
  };
  return (traffic.source ?? traffic.destination ?? traffic.destinationPort) === undefined
    ? undefined
    : traffic;
}

function fileOf(fields: Fields): FileSighting | undefined {
  const folder = first(fields, 'filePath');
  const name = first(fields, 'fname');
  const isSplit = folder && name && !folder.endsWith(name);
  const path = isSplit
    ? `${folder.replace(/[\\/]$/, '')}${folder.includes('\\') ? '\\' : '/'}${name}`
    : (folder ?? name);
  const hash = first(fields, 'fileHash') ?? '';
  return path === undefined
    ? undefined
    : { path, hashes: hashesOf([[HASHES_BY_LENGTH[hash.length] ?? '', hash]]) };
}

function outcomeOf(text = ''): LogEvent['outcome'] {
  return /^\/?succe/i.test(text) ? 'success' : /^\/?fail/i.test(text) ? 'failure' : undefined;
}

export function applianceEvent({ fields, time, host }: LogRecord): LogEvent {
  const account = first(fields, 'suser', 'usrName', 'duser', 'accountName');
  const program = first(fields, 'sproc', 'dproc');
  const pid = numberOf(first(fields, textOf(fields.sproc) ? 'spid' : 'dpid'));
  return {
    time,
    host,
    action: first(fields, 'act', 'action', 'name'),
    outcome: outcomeOf(first(fields, 'outcome', 'categoryOutcome')),
    code: first(fields, 'deviceEventClassId'),
    provider:
      [first(fields, 'deviceVendor'), first(fields, 'deviceProduct')].filter(Boolean).join(' ') || undefined,
    user: account === undefined ? undefined : { login: bareName(account) },
    process: program === undefined || pid === undefined ? undefined : { pid, binary: { path: program } },
    network: trafficOf(fields),
    file: fileOf(fields),
    url: first(fields, 'request', 'url'),
    domain: domainOf(first(fields, 'destinationDnsDomain')),
    extra: present({ x_signature: first(fields, 'name') }),
  };
}
