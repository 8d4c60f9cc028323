import type { LogEvent } from '../../entities/log-event.ts';
import { plainName, roleValue } from '../../formats/generic/roles.ts';
import { isObject } from '../../formats/json/records.ts';
import type { Fields, FieldValue, LogRecord } from '../../formats/record.ts';
import { ecsEvent } from './ecs.ts';
import { countOf, endpointOf, outcomeOf, portOf, textOf } from './values.ts';

/** Names that mean the same in most logs, as `plainName` gives them. */
const USUAL_NAMES = {
  action: 'action eventaction eventname operation',
  outcome: 'outcome result status',
  code: 'eventid eventcode eventidentifier code',
  sourcePort: 'sourceport srcport sport spt clientport remoteport',
  destinationPort: 'destinationport dstport destport dport dpt serverport',
  protocol: 'proto protocol transport',
  method: 'method httpmethod requestmethod',
  url: 'url uri requesturi requesturl',
  requestTarget: 'request path',
  pid: 'pid processid',
  program: 'processname program',
  commandLine: 'commandline cmdline processcommandline',
};
type Meaning = keyof typeof USUAL_NAMES;
type UsualValues = Partial<Record<Meaning, FieldValue>>;

const MEANINGS = new Map(
  Object.entries(USUAL_NAMES).flatMap(([meaning, names]) =>
    names.split(' ').map((name) => [name, meaning as Meaning]),
  ),
);
const IP_PROTOCOLS: Record<string, string> = { 1: 'icmp', 6: 'tcp', 17: 'udp' };
const MOST_REMEMBERED_NAMES = 10_000;
const meaningByName = new Map<string, Meaning | null>();

function usualValues(fields: Fields): UsualValues {
  const values: UsualValues = {};
  for (const name in fields) {
    let meaning = meaningByName.get(name);
    if (meaning === undefined) {
      if (meaningByName.size === MOST_REMEMBERED_NAMES) meaningByName.clear();
      meaningByName.set(name, (meaning = MEANINGS.get(plainName(name)) ?? null));
    }
    if (meaning) values[meaning] ??= fields[name];
  }
  return values;
}

function addTraffic(event: LogEvent, record: LogRecord, usual: UsualValues): void {
  const source = endpointOf(roleValue(record.fields, record.origin.roles.sourceAddress));
  const destination = endpointOf(roleValue(record.fields, record.origin.roles.destinationAddress));
  if (!source.address && !destination.address) return;
  const network = (event.network ??= {});
  network.source = source.address ?? network.source;
  network.destination = destination.address ?? network.destination;
  network.sourcePort ??= source.port ?? portOf(usual.sourcePort);
  network.destinationPort ??= destination.port ?? portOf(usual.destinationPort);
  const protocol = textOf(usual.protocol)?.toLowerCase().split('/')[0];
  if (protocol) network.protocols ??= [(countOf(protocol) && IP_PROTOCOLS[protocol]) || protocol];
}

/** The event of a JSON, logfmt, CSV or text record: its roles, then ECS, then usual field names. */
export function genericEvent(record: LogRecord): LogEvent {
  const { fields, time, origin } = record;
  const document = isObject(fields._source) ? fields._source : fields;
  const isEcs = '@timestamp' in document || 'ecs' in document || 'ecs.version' in document;
  const event = isEcs ? ecsEvent(document, time) : { time };
  const usual = usualValues(document);

  event.host = record.host ?? event.host;
  const login = textOf(roleValue(fields, origin.roles.user));
  if (login !== undefined && login !== event.user?.login)
    event.user = { login: login.slice(login.lastIndexOf('\\') + 1) };
  addTraffic(event, record, usual);

  const isRequest = /^[A-Z]{3,9}$/.test(textOf(usual.method) ?? '');
  const target = isRequest
    ? /^(?:[A-Z]+ )?((?:\/|https?:)\S*)/.exec(textOf(usual.requestTarget) ?? '')?.[1]
    : undefined;
  event.url ??= textOf(usual.url) ?? target;
  // In free text, action= is a word of the message, and an error log repeats the access log's requests.
  if (origin.format.name !== 'text')
    event.action ??= isRequest && event.url ? 'http-request' : textOf(usual.action);
  event.outcome ??= outcomeOf(usual.outcome);
  event.code ??= countOf(usual.code) ?? textOf(usual.code);

  const [name, commandLine] = [textOf(usual.program), textOf(usual.commandLine)];
  if (name ?? commandLine) event.process ??= { pid: countOf(usual.pid), name, commandLine };
  const message = origin.roles.message === 'message' ? undefined : roleValue(fields, origin.roles.message);
  if (message !== undefined) event.extra = { x_message: message };
  return event;
}
