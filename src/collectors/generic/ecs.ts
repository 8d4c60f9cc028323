import type { FileSighting, LogEvent, ProcessSighting, UserSighting } from '../../entities/log-event.ts';
import { valueAt } from '../../formats/json/records.ts';
import type { Fields } from '../../formats/record.ts';
import { parseTime } from '../../formats/time/clock.ts';
import { countOf, outcomeOf, portOf, textOf } from './values.ts';

const HASH_NAMES = { md5: 'MD5', sha1: 'SHA-1', sha256: 'SHA-256', sha512: 'SHA-512' };
/** These authenticate too, but nobody signs in. */
const ACTING_AS_USER = new Set(['sudo', 'su', 'cron']);

/** An Elastic Common Schema document, whose keys may be nested or dotted. */
class EcsDocument {
  constructor(private readonly fields: Fields) {}

  text(path: string): string | undefined {
    return textOf(valueAt(this.fields, path));
  }

  list(path: string): string[] {
    return [valueAt(this.fields, path)].flat().flatMap((item) => textOf(item) ?? []);
  }

  user(path: string): UserSighting | undefined {
    const [login, id] = [this.text(`${path}.name`), this.text(`${path}.id`)];
    return (login ?? id) ? { login, id } : undefined;
  }

  file(path: string | undefined, owner: string): FileSighting | undefined {
    if (path === undefined) return undefined;
    const hashes = Object.entries(HASH_NAMES).flatMap(([key, name]) => {
      const hash = this.text(`${owner}.hash.${key}`);
      return hash ? [[name, hash.toLowerCase()] as const] : [];
    });
    return hashes.length > 0 ? { path, hashes: Object.fromEntries(hashes) } : { path };
  }

  process(path: string): ProcessSighting | undefined {
    const process: ProcessSighting = {
      pid: countOf(this.text(`${path}.pid`)),
      guid: this.text(`${path}.entity_id`),
      name: this.text(`${path}.name`),
      commandLine: this.text(`${path}.command_line`) ?? (this.list(`${path}.args`).join(' ') || undefined),
      cwd: this.text(`${path}.working_directory`),
      binary: this.file(this.text(`${path}.executable`), path),
    };
    return Object.values(process).some((value) => value !== undefined) ? process : undefined;
  }

  address(side: string): string | undefined {
    return this.text(`${side}.ip`) ?? this.text(`${side}.address`);
  }

  time(path: string): number | undefined {
    return parseTime(this.text(path)) || undefined;
  }
}

function commonAction(document: EcsDocument, event: LogEvent): string | undefined {
  const categories = document.list('event.category');
  if (event.process?.phase === 'start') return 'process-start';
  if (categories.includes('authentication') && !document.list('event.type').includes('end')) {
    const program = event.process?.name?.toLowerCase() ?? '';
    if (ACTING_AS_USER.has(program)) return program;
    if (event.outcome && !/log(?:ged)?[-_ ]?(?:out|off)/i.test(document.text('event.action') ?? ''))
      return 'login';
  }
  if (document.text('dns.question.name')) return 'dns-query';
  return event.url && document.text('http.request.method') ? 'http-request' : undefined;
}

/** What the ECS fields of a document say. All is absent for a document that has none. */
export function ecsEvent(fields: Fields, time: number): LogEvent {
  const document = new EcsDocument(fields);
  const user = document.user('user');
  const process = document.process('process');
  if (process) {
    const types = document.list('event.category').includes('process') ? document.list('event.type') : [];
    const isStart = types.includes('start') || types.includes('process_start');
    process.phase = isStart ? 'start' : types.includes('end') ? 'end' : undefined;
    process.parent = document.process('process.parent');
    process.user = document.user('process.user') ?? (isStart ? user : undefined);
  }
  const [near, far] =
    (document.address('source') ?? document.address('destination'))
      ? ['source', 'destination']
      : ['client', 'server'];
  const [source, destination] = [document.address(near), document.address(far)];
  const protocols = ['type', 'transport', 'protocol'].flatMap(
    (layer) => document.text(`network.${layer}`)?.toLowerCase() ?? [],
  );
  const sender = document.text('email.from.address');
  const event: LogEvent = {
    time,
    outcome:
      outcomeOf(document.text('event.outcome')) ?? (process?.phase === 'start' ? 'success' : undefined),
    code: countOf(document.text('event.code')) ?? document.text('event.code'),
    provider: document.text('event.provider') ?? document.text('event.dataset'),
    host: document.text('host.name') ?? document.text('host.hostname'),
    user,
    process,
    file: document.file(document.text('file.path') ?? document.text('file.name'), 'file'),
    url: document.text('url.original') ?? document.text('url.full') ?? document.text('url.path'),
    domain: document.text('dns.question.name'),
    registryKey: document.text('registry.path') ?? document.text('registry.key'),
    mail: sender
      ? { from: sender, to: document.list('email.to.address'), subject: document.text('email.subject') }
      : undefined,
  };
  if (source ?? destination) {
    event.network = {
      source,
      destination,
      sourcePort: portOf(document.text(`${near}.port`)),
      destinationPort: portOf(document.text(`${far}.port`)),
      sourceBytes: countOf(document.text(`${near}.bytes`)),
      destinationBytes: countOf(document.text(`${far}.bytes`)),
      protocols: protocols.length > 0 ? protocols : undefined,
      start: document.time('event.start'),
      end: document.time('event.end'),
    };
  }
  event.action = commonAction(document, event) ?? document.text('event.action');
  return event;
}
