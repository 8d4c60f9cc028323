/** Builds an event from attribute paths as a huntflow spells them, for recipes and scripts. */
import type { FieldValue } from '../formats/record.ts';
import type {
  Attributes,
  FileSighting,
  LogEvent,
  ProcessSighting,
  TrafficSighting,
  UserSighting,
} from './log-event.ts';

type Setter<Target> = (target: Target, value: FieldValue) => void;
type Setters<Target> = Record<string, Setter<Target>>;

const one = (value: FieldValue): FieldValue => (Array.isArray(value) ? (value[0] ?? '') : value);

function text(value: FieldValue): string {
  const single = one(value);
  return typeof single === 'object' ? JSON.stringify(single) : String(single);
}

const texts = (value: FieldValue): string[] => (Array.isArray(value) ? value : [value]).map(text);

function number(value: FieldValue): number | undefined {
  const read = Number(text(value).trim() || NaN);
  return Number.isFinite(read) ? read : undefined;
}

/** Epoch milliseconds or an ISO time, which is in UTC unless it says otherwise. */
function time(value: FieldValue): number | undefined {
  const iso = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?$/.exec(text(value));
  const read = new Date(iso ? `${iso[1]}T${iso[2]}${iso[3] ?? 'Z'}` : (number(value) ?? NaN)).getTime();
  return Number.isNaN(read) ? undefined : read;
}

/** The setters of a referenced entity, under the reference's name. */
function under<Outer, Inner>(
  name: string,
  reach: (outer: Outer) => Inner,
  inner: Setters<Inner>,
): Setters<Outer> {
  return Object.fromEntries(
    Object.entries(inner).map(([path, set]): [string, Setter<Outer>] => [
      `${name}.${path}`,
      (outer, value) => set(reach(outer), value),
    ]),
  );
}

const USER: Setters<UserSighting> = {
  account_login: (user, value) => (user.login = text(value)),
  user_id: (user, value) => (user.id = text(value)),
};

const hash =
  (algorithm: string): Setter<FileSighting> =>
  (file, value) =>
    ((file.hashes ??= {})[algorithm] = text(value).toLowerCase());

const FILE: Setters<FileSighting> = {
  // Either half may come first.
  name: (file, value) => (file.path += text(value)),
  'parent_directory_ref.path': (file, value) => {
    const folder = text(value);
    file.path = folder.replace(/[\\/]$/, '') + (folder.includes('\\') ? '\\' : '/') + file.path;
  },
  'hashes.MD5': hash('MD5'),
  'hashes.SHA-1': hash('SHA-1'),
  'hashes.SHA-256': hash('SHA-256'),
};

const LONE_PROCESS: Setters<ProcessSighting> = {
  pid: (process, value) => (process.pid = number(value)),
  name: (process, value) => (process.name = text(value)),
  command_line: (process, value) => (process.commandLine = text(value)),
  cwd: (process, value) => (process.cwd = text(value)),
  x_unique_id: (process, value) => (process.guid = text(value)),
  ...under('binary_ref', (process: ProcessSighting) => (process.binary ??= { path: '' }), FILE),
  ...under('creator_user_ref', (process: ProcessSighting) => (process.user ??= {}), USER),
};

const TRAFFIC: Setters<TrafficSighting> = {
  'src_ref.value': (traffic, value) => (traffic.source = text(value)),
  'dst_ref.value': (traffic, value) => (traffic.destination = text(value)),
  src_port: (traffic, value) => (traffic.sourcePort = number(value)),
  dst_port: (traffic, value) => (traffic.destinationPort = number(value)),
  protocols: (traffic, value) => (traffic.protocols = texts(value).map((name) => name.toLowerCase())),
  src_byte_count: (traffic, value) => (traffic.sourceBytes = number(value)),
  dst_byte_count: (traffic, value) => (traffic.destinationBytes = number(value)),
  start: (traffic, value) => (traffic.start = time(value)),
  end: (traffic, value) => (traffic.end = time(value)),
};

function setOutcome(event: LogEvent, value: FieldValue): void {
  const word = text(value);
  if (/^(success(ful)?|succeeded|accepted|ok|yes|true)$/i.test(word)) event.outcome = 'success';
  else if (/^(fail(ure|ed)?|denied|error|no|false)$/i.test(word)) event.outcome = 'failure';
  else (event.extra ??= {}).x_outcome = word;
}

const parentOf = (event: LogEvent): ProcessSighting => ((event.process ??= {}).parent ??= {});

const EVENT = new Map<string, Setter<LogEvent>>(
  Object.entries<Setter<LogEvent>>({
    action: (event, value) => (event.action = text(value)),
    outcome: setOutcome,
    code: (event, value) => (event.code = typeof value === 'number' ? value : text(value)),
    provider: (event, value) => (event.provider = text(value)),
    created: (event, value) => (event.time = time(value) ?? event.time),
    'host_ref.hostname': (event, value) => (event.host = text(value)),
    'url_ref.value': (event, value) => (event.url = text(value)),
    'domain_ref.value': (event, value) => (event.domain = text(value)),
    'registry_ref.key': (event, value) => (event.registryKey = text(value)),
    'email_ref.from_ref.value': (event, value) => ((event.mail ??= {}).from = text(value)),
    'email_ref.to_refs.value': (event, value) => ((event.mail ??= {}).to = texts(value)),
    'email_ref.subject': (event, value) => ((event.mail ??= {}).subject = text(value)),
    ...under('user_ref', (event: LogEvent) => (event.user ??= {}), USER),
    ...under('process_ref', (event: LogEvent) => (event.process ??= {}), LONE_PROCESS),
    ...under('process_ref.parent_ref', parentOf, LONE_PROCESS),
    ...under('parent_process_ref', parentOf, LONE_PROCESS),
    ...under('file_ref', (event: LogEvent) => (event.file ??= { path: '' }), FILE),
    ...under('network_ref', (event: LogEvent) => (event.network ??= {}), TRAFFIC),
  }),
);

/** The entities that can take attributes of a user's own. */
const EXTENSIBLE = new Map<string, (event: LogEvent) => { extra?: Attributes }>([
  ['', (event) => event],
  ['user_ref.', (event) => (event.user ??= {})],
  ['process_ref.', (event) => (event.process ??= {})],
  ['file_ref.', (event) => (event.file ??= { path: '' })],
  ['network_ref.', (event) => (event.network ??= {})],
  ['email_ref.', (event) => (event.mail ??= {})],
]);

export const EVENT_PATHS: readonly string[] = [...EVENT.keys()];

/** `x_` and the name, spelled so that a huntflow can use it and will not take it for a reference. */
export const customAttribute = (name: string): string =>
  `x_${name.replace(/^x_/, '').replace(/\W+/g, '_')}`.replace(/_refs?$/, '$&_');

function setterOf(path: string): Setter<LogEvent> | undefined {
  const known = EVENT.get(path.replace('[*]', '').replaceAll("'", ''));
  if (known) return known;
  const [, owner, name] = /^(\w+_ref\.|)(x_.+)$/s.exec(path) ?? [];
  const reach = owner === undefined ? undefined : EXTENSIBLE.get(owner);
  return reach && ((event, value) => ((reach(event).extra ??= {})[customAttribute(name!)] = value));
}

export const isEventPath = (path: string): boolean => setterOf(path) !== undefined;

/** Sets one path, or those of a nested object. Any other name is kept as a custom attribute. */
export function setEventPath(event: LogEvent, path: string, value: FieldValue | undefined): void {
  if (value === undefined || value === null || value === '') return;
  const set = setterOf(path);
  if (set) {
    set(event, value);
  } else if (typeof value === 'object' && !Array.isArray(value) && /(_refs?|hashes)$/.test(path)) {
    for (const [name, inner] of Object.entries(value)) setEventPath(event, `${path}.${name}`, inner);
  } else {
    (event.extra ??= {})[customAttribute(path)] = value;
  }
}

export function eventFromPaths(base: LogEvent, values: Iterable<[string, FieldValue | undefined]>): LogEvent {
  const event = { ...base };
  for (const [path, value] of values) setEventPath(event, path, value);
  if (event.action === 'process-start' && event.outcome !== 'failure' && event.process)
    event.process.phase = 'start';
  return event;
}
