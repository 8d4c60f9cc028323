import type { LogEvent } from '../entities/log-event.ts';
import type { AccessParts } from '../formats/access.ts';
import type { LogRecord } from '../formats/record.ts';
import type { BuiltInCollector } from './collector.ts';
import { domainOf, httpOutcome } from './network/sightings.ts';
import { WEB_VISIT_RECIPE } from './starting-points.ts';

const HTTP = ['tcp', 'http'];

export function accessEvent(record: LogRecord): LogEvent {
  const { client, user, url, status, bytes, virtualHost, port } = record.parts as AccessParts;
  return {
    time: record.time,
    host: record.host,
    action: 'http-request',
    outcome: httpOutcome(status),
    code: status,
    user: user === undefined ? undefined : { login: user },
    url,
    domain: virtualHost === undefined ? undefined : domainOf(virtualHost),
    network: { source: client, destinationPort: port, protocols: HTTP, destinationBytes: bytes },
  };
}

export const webVisitCollector: BuiltInCollector = {
  name: 'web-visit',
  description: 'Joins the requests of one client and browser string until they pause.',
  formats: ['access', 'w3c'],
  params: { idleSeconds: 1800 },
  startingPoint: { recipe: WEB_VISIT_RECIPE },
  start(context) {
    const idleSeconds = Number(context.params.idleSeconds);
    const sessions = context.createCorrelator<undefined>();
    return {
      take(record) {
        const request = record.parts as Partial<AccessParts> | undefined;
        if (!request?.client) return false;
        const key = `${request.client} ${request.userAgent ?? '-'}`;
        const session = sessions.get(key) ?? sessions.open(key, undefined);
        sessions.setWallTimer(session, idleSeconds);
        sessions.store(session, record);
        return false;
      },
    };
  },
};
