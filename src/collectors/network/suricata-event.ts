import type { LogEvent, TrafficSighting } from '../../entities/log-event.ts';
import type { FieldValue, Fields, LogRecord } from '../../formats/record.ts';
import {
  domainOf,
  hashesOf,
  httpOutcome,
  listOf,
  mailAddressOf,
  numberOf,
  objectOf,
  present,
  protocolsOf,
  textOf,
} from './sightings.ts';

/** In these, `src_ip` is the sender of a packet, who may be the server. */
const PACKET_EVENTS = new Set(['alert', 'anomaly', 'drop', 'fileinfo', 'netflow', 'dns']);
const FIRST_UNPRIVILEGED_PORT = 1024;

function isFromServer(fields: Fields, type: string): boolean {
  if (!PACKET_EVENTS.has(type)) return false;
  const client = objectOf(fields.flow).src_ip;
  if (client !== undefined) return client !== fields.src_ip;
  if (type === 'alert' && fields.direction !== undefined) return fields.direction === 'to_client';
  const isService = (port: FieldValue | undefined): boolean => Number(port) < FIRST_UNPRIVILEGED_PORT;
  return isService(fields.src_port) && !isService(fields.dest_port);
}

/** `shift` is the correction that was made to the record's own stamp. */
function flowTime(value: FieldValue | undefined, shift: number): number | undefined {
  const time = Date.parse(textOf(value) ?? '') + shift;
  return Number.isNaN(time) ? undefined : time;
}

function trafficOf({ fields, time }: LogRecord, type: string): TrafficSighting | undefined {
  if (fields.src_ip === undefined && fields.dest_ip === undefined) return undefined;
  const [client, server] = isFromServer(fields, type) ? ['dest', 'src'] : ['src', 'dest'];
  const application = textOf(fields.app_proto) ?? (['dns', 'http', 'tls'].includes(type) ? type : undefined);
  const traffic: TrafficSighting = {
    source: textOf(fields[`${client}_ip`]),
    destination: textOf(fields[`${server}_ip`]),
    sourcePort: numberOf(fields[`${client}_port`]),
    destinationPort: numberOf(fields[`${server}_port`]),
    protocols: protocolsOf(textOf(fields.proto), application === 'failed' ? undefined : application),
  };
  const flowId = textOf(fields.flow_id);
  // Old versions use a memory address as the id, and it recurs for other endpoints.
  const ends = [
    `${traffic.source}:${traffic.sourcePort}`,
    `${traffic.destination}:${traffic.destinationPort}`,
  ];
  if (flowId !== undefined) traffic.connectionId = [flowId, ...ends.sort()].join(' ');
  // An alert's `flow` counts only the bytes so far.
  if (type !== 'flow') return traffic;
  const flow = objectOf(fields.flow);
  const shift = time - Date.parse(textOf(fields.timestamp) ?? '') || 0;
  return {
    ...traffic,
    sourceBytes: numberOf(flow.bytes_toserver),
    destinationBytes: numberOf(flow.bytes_toclient),
    start: flowTime(flow.start, shift),
    end: flowTime(flow.end, shift),
  };
}

function details(fields: Fields, type: string): Partial<LogEvent> {
  const body = objectOf(fields[type]);
  switch (type) {
    case 'flow':
      return { action: 'network-connection' };
    case 'alert':
      return { code: numberOf(body.signature_id), extra: present({ x_signature: textOf(body.signature) }) };
    case 'http':
      return {
        action: 'http-request',
        code: numberOf(body.status),
        outcome: httpOutcome(numberOf(body.status)),
      };
    case 'tls':
      return { action: 'tls-handshake' };
    case 'dns': {
      const domain = textOf(body.rrname) ?? textOf(objectOf(listOf(body.queries)[0]).rrname);
      return {
        action: body.type === 'answer' || body.type === 'response' ? 'dns-answer' : 'dns-query',
        domain,
      };
    }
    case 'fileinfo': {
      const path = textOf(body.filename);
      return {
        action: 'file-transfer',
        file: path ? { path, hashes: hashesOf(Object.entries(body)) } : undefined,
      };
    }
    case 'smtp': {
      const to = listOf(body.rcpt_to).flatMap((recipient) => mailAddressOf(recipient) ?? []);
      const subject = textOf(objectOf(fields.email).subject);
      return { action: 'mail-transfer', mail: { from: mailAddressOf(body.mail_from), to, subject } };
    }
    default:
      return {};
  }
}

export function suricataEvent(record: LogRecord): LogEvent {
  const { fields } = record;
  const type = textOf(fields.event_type);
  const http = objectOf(fields.http);
  return {
    time: record.time,
    host: record.host,
    provider: 'suricata',
    action: type,
    network: trafficOf(record, type ?? ''),
    url: textOf(http.url),
    domain: domainOf(http.hostname) ?? domainOf(objectOf(fields.tls).sni),
    ...details(fields, type ?? ''),
  };
}
