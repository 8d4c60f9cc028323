/** Events and sessions on a tape. Each reader takes its fields in the order that its writer gave them. */
import type { ClosedSession } from '../../collectors/contract.ts';
import type {
  FileSighting,
  LogEvent,
  ProcessSighting,
  TrafficSighting,
  UserSighting,
} from '../../entities/log-event.ts';
import type { RecordIds } from '../record-ids.ts';
import type { TapeReader, TapeWriter } from './tape.ts';

/** Every field must be named, so one that is added to a sighting cannot be left off the tape. */
type Whole<T> = { [Key in keyof Required<T>]: T[Key] };

function isPresent<T>(tape: TapeWriter, value: T | undefined): value is T {
  tape.number(value === undefined ? 0 : 1);
  return value !== undefined;
}

function writeUser(tape: TapeWriter, user: UserSighting | undefined): void {
  if (!isPresent(tape, user)) return;
  tape.text(user.login);
  tape.text(user.id);
  tape.json(user.extra);
}

const readUser = (tape: TapeReader): Whole<UserSighting> | undefined =>
  tape.integer() ? { login: tape.text(), id: tape.text(), extra: tape.json() } : undefined;

function writeFile(tape: TapeWriter, file: FileSighting | undefined): void {
  if (!isPresent(tape, file)) return;
  tape.text(file.path);
  tape.json(file.hashes);
  tape.json(file.extra);
}

const readFile = (tape: TapeReader): Whole<FileSighting> | undefined =>
  tape.integer() ? { path: tape.text()!, hashes: tape.json(), extra: tape.json() } : undefined;

function writeProcess(tape: TapeWriter, process: ProcessSighting | undefined): void {
  if (!isPresent(tape, process)) return;
  tape.number(process.pid);
  tape.text(process.guid);
  tape.text(process.name);
  tape.text(process.commandLine);
  tape.text(process.cwd);
  writeFile(tape, process.binary);
  writeUser(tape, process.user);
  writeProcess(tape, process.parent);
  tape.word(process.phase);
  tape.json(process.extra);
}

function readProcess(tape: TapeReader): Whole<ProcessSighting> | undefined {
  if (!tape.integer()) return undefined;
  return {
    pid: tape.optionalNumber(),
    guid: tape.text(),
    name: tape.text(),
    commandLine: tape.text(),
    cwd: tape.text(),
    binary: readFile(tape),
    user: readUser(tape),
    parent: readProcess(tape),
    phase: tape.word() as ProcessSighting['phase'],
    extra: tape.json(),
  };
}

/** Collectors share one list of protocols among their events, so the latest is worth remembering. */
let latest: { protocols: readonly string[] | undefined; json: string | undefined } = {
  protocols: undefined,
  json: undefined,
};

function protocolsJson(protocols: readonly string[] | undefined): string | undefined {
  if (protocols !== latest.protocols) latest = { protocols, json: JSON.stringify(protocols) };
  return latest.json;
}

function protocolsOf(json: string | undefined): readonly string[] | undefined {
  if (json !== latest.json)
    latest = { protocols: json === undefined ? undefined : (JSON.parse(json) as string[]), json };
  return latest.protocols;
}

function writeTraffic(tape: TapeWriter, traffic: TrafficSighting | undefined): void {
  if (!isPresent(tape, traffic)) return;
  tape.text(traffic.connectionId);
  tape.text(traffic.source);
  tape.text(traffic.destination);
  tape.number(traffic.sourcePort);
  tape.number(traffic.destinationPort);
  tape.word(protocolsJson(traffic.protocols));
  tape.number(traffic.sourceBytes);
  tape.number(traffic.destinationBytes);
  tape.number(traffic.start);
  tape.number(traffic.end);
  tape.json(traffic.extra);
}

function readTraffic(tape: TapeReader): Whole<TrafficSighting> | undefined {
  if (!tape.integer()) return undefined;
  return {
    connectionId: tape.text(),
    source: tape.text(),
    destination: tape.text(),
    sourcePort: tape.optionalNumber(),
    destinationPort: tape.optionalNumber(),
    protocols: protocolsOf(tape.word()),
    sourceBytes: tape.optionalNumber(),
    destinationBytes: tape.optionalNumber(),
    start: tape.optionalNumber(),
    end: tape.optionalNumber(),
    extra: tape.json(),
  };
}

export function writeEvent(tape: TapeWriter, event: LogEvent): void {
  const { code } = event;
  tape.number(event.time);
  tape.word(event.action);
  tape.word(event.outcome);
  tape.number(typeof code === 'number' ? code : undefined);
  if (typeof code !== 'number' || Number.isNaN(code)) tape.text(typeof code === 'string' ? code : undefined);
  tape.word(event.provider);
  tape.word(event.host);
  writeUser(tape, event.user);
  writeProcess(tape, event.process);
  writeProcess(tape, event.targetProcess);
  writeFile(tape, event.file);
  writeTraffic(tape, event.network);
  tape.text(event.url);
  tape.text(event.domain);
  tape.text(event.registryKey);
  tape.json(event.mail);
  tape.number(event.isBoot ? 1 : 0);
  tape.number(event.relatedSessionId);
  tape.json(event.extra);
}

export const readEvent = (tape: TapeReader): Whole<LogEvent> => ({
  time: tape.number(),
  action: tape.word(),
  outcome: tape.word() as LogEvent['outcome'],
  code: tape.optionalNumber() ?? tape.text(),
  provider: tape.word(),
  host: tape.word(),
  user: readUser(tape),
  process: readProcess(tape),
  targetProcess: readProcess(tape),
  file: readFile(tape),
  network: readTraffic(tape),
  url: tape.text(),
  domain: tape.text(),
  registryKey: tape.text(),
  mail: tape.json(),
  isBoot: tape.integer() === 1,
  relatedSessionId: tape.optionalNumber(),
  extra: tape.json(),
});

/** Record ids are positive, so a negative number can give the length of a list. */
export function writeRecordIds(tape: TapeWriter, ids: RecordIds): void {
  if (typeof ids === 'number') return tape.number(ids);
  tape.number(-ids.length);
  for (const id of ids) tape.number(id);
}

export function readRecordIds(tape: TapeReader): RecordIds {
  const head = tape.integer();
  if (head > 0) return head;
  const ids: number[] = [];
  for (let i = head; i < 0; i++) ids.push(tape.integer());
  return ids;
}

export function writeSession(tape: TapeWriter, session: ClosedSession): void {
  tape.word(session.collector);
  tape.text(session.key);
  writeRecordIds(tape, session.recordIds);
  tape.number(session.firstSeen);
  tape.number(session.lastSeen);
  tape.word(session.closedBy);
  tape.number(session.deadline);
  tape.word(session.host);
  tape.json(session.extra);
}

export const readSession = (tape: TapeReader): Whole<ClosedSession> => ({
  collector: tape.word()!,
  key: tape.text()!,
  recordIds: readRecordIds(tape) as number[],
  firstSeen: tape.number(),
  lastSeen: tape.number(),
  closedBy: tape.word()!,
  deadline: tape.optionalNumber(),
  host: tape.word(),
  extra: tape.json(),
});
