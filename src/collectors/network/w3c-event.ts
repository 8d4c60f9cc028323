import type { LogEvent } from '../../entities/log-event.ts';
import type { LogRecord } from '../../formats/record.ts';
import type { W3cParts } from '../../formats/w3c.ts';
import { bareName, domainOf, httpOutcome, numberOf, protocolsOf, textOf } from './sightings.ts';

const HTTP = ['tcp', 'http'];

/** Windows Firewall, and any other log that is not a web server's. */
function connectionEvent({ fields, time, host }: LogRecord): LogEvent {
  const source = textOf(fields['src-ip'] ?? fields['client-ip']);
  if (source === undefined) return { time, host };
  const network = {
    source,
    sourcePort: numberOf(fields['src-port']),
    destination: textOf(fields['dst-ip'] ?? fields['server-ip']),
    destinationPort: numberOf(fields['dst-port']),
    protocols: protocolsOf(textOf(fields.protocol)),
  };
  const outcome = fields.action === 'DROP' ? 'failure' : fields.action === 'ALLOW' ? 'success' : undefined;
  return { time, host, action: 'network-connection', outcome, network };
}

export function w3cEvent(record: LogRecord): LogEvent {
  const parts = record.parts as W3cParts | undefined;
  if (!parts) return connectionEvent(record);
  return {
    time: record.time,
    host: record.host,
    action: 'http-request',
    code: parts.status,
    outcome: httpOutcome(parts.status),
    user: parts.user === undefined ? undefined : { login: bareName(parts.user) },
    url: parts.url,
    domain: domainOf(parts.virtualHost),
    network: {
      source: parts.client,
      sourcePort: parts.clientPort,
      destination: parts.server,
      destinationPort: parts.port,
      protocols: HTTP,
      sourceBytes: parts.requestBytes,
      destinationBytes: parts.bytes,
    },
  };
}
