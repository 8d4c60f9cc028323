import type { OpenSession } from '../correlation/open-session.ts';
import type { LogEvent } from '../entities/log-event.ts';
import type { AccessParts } from '../formats/access.ts';
import { detach, type LogRecord } from '../formats/record.ts';
import type { BuiltInCollector, Collector, CollectorContext } from './collector.ts';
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

/** The open visits with one browser string, by client. */
interface Browser {
  name: string;
  visits: Map<string | number, OpenSession<Visit>>;
}

interface Visit {
  browser: Browser;
  client: string | number;
}

/** An IPv4 address as a number, which a `Map` finds several times faster than text. */
function compact(client: string): string | number {
  let address = 0;
  let part = 0;
  let dots = 0;
  for (let at = 0; at < client.length; at++) {
    const digit = client.charCodeAt(at) - 48;
    if (client[at] === '.') {
      address = (address << 8) | part;
      part = 0;
      dots++;
    } else if (digit < 0 || digit > 9 || (part = part * 10 + digit) > 255) {
      return client;
    }
  }
  return dots === 3 ? (address << 8) | part : client;
}

function start(context: CollectorContext): Collector {
  const idleSeconds = Number(context.params.idleSeconds);
  // Joining client and browser into one key for each request would cost more than all the rest.
  const browsers = new Map<string, Browser>();
  // Comparing with the last browser string of that length is cheaper than hashing it.
  const byLength = Array.from<Browser | undefined>({ length: 256 });
  const sessions = context.createCorrelator<Visit>(({ state: { browser, client } }) => {
    browser.visits.delete(client);
    if (browser.visits.size === 0) browsers.delete(browser.name);
  });

  function open(clientName: string, browserName: string, known: Browser | undefined): OpenSession<Visit> {
    const browser = known ?? { name: detach(browserName), visits: new Map() };
    const name = detach(clientName);
    const client = compact(name);
    const session = sessions.openUnlisted(`${name} ${browser.name}`, { browser, client });
    if (browser.visits.size === 0) browsers.set(browser.name, browser);
    browser.visits.set(client, session);
    return session;
  }

  return {
    take(record) {
      const request = record.parts as Partial<AccessParts> | undefined;
      if (!request?.client) return false;
      const { client, userAgent = '-' } = request;
      let browser = byLength[userAgent.length & 255];
      if (browser?.name !== userAgent || browser.visits.size === 0) {
        browser = byLength[userAgent.length & 255] = browsers.get(userAgent);
      }
      const session = browser?.visits.get(compact(client)) ?? open(client, userAgent, browser);
      sessions.setWallTimer(session, idleSeconds);
      sessions.store(session, record);
      return false;
    },
  };
}

export const webVisitCollector: BuiltInCollector = {
  name: 'web-visit',
  description: 'Joins the requests of one client and browser string until they pause.',
  formats: ['access', 'w3c'],
  params: { idleSeconds: 1800 },
  startingPoint: { recipe: WEB_VISIT_RECIPE },
  start,
};
