/** Gives a Windows event that was shipped as JSON the fields that it has in its own log. */
import { isObject, valueAt } from '../json/records.ts';
import type { FieldValue, Fields } from '../record.ts';
import { elementFields, textAt } from './json-elements.ts';
import { canonical, dataFieldName, setSystemField } from './event-fields.ts';
import { messageFields } from './message-fields.ts';

/** For each field, the paths where it may be, best first. */
type Places = Readonly<Record<string, readonly string[]>>;

const firstAt = (document: Fields, paths: readonly string[]): string | undefined =>
  paths.reduce<string | undefined>((found, path) => found ?? textAt(document, path), undefined);

function copySystem(document: Fields, fields: Fields, places: Places): void {
  for (const [name, paths] of Object.entries(places))
    setSystemField(fields, name, firstAt(document, paths) ?? '');
}

const WINLOGBEAT_SYSTEM: Places = {
  Provider: ['winlog.provider_name', 'event.provider', 'source_name'],
  ProviderGuid: ['winlog.provider_guid', 'provider_guid'],
  EventID: ['winlog.event_id', 'event_id', 'event.code'],
  Version: ['winlog.version', 'version'],
  TimeCreated: ['@timestamp'],
  EventRecordID: ['winlog.record_id', 'record_number'],
  ActivityID: ['winlog.activity_id', 'activity_id'],
  ExecutionProcessID: ['winlog.process.pid', 'process_id'],
  ExecutionThreadID: ['winlog.process.thread.id', 'thread_id'],
  Channel: ['winlog.channel', 'log_name'],
  Computer: ['winlog.computer_name', 'computer_name', 'host.name'],
  UserID: ['winlog.user.identifier', 'user.identifier'],
};

// Winlogbeat's modules move data to ECS names. These tables lead back.
const SYSMON_MOVES: Places = {
  ProcessGuid: ['process.entity_id'],
  ProcessId: ['process.pid'],
  Image: ['process.executable'],
  CommandLine: ['process.command_line'],
  CurrentDirectory: ['process.working_directory'],
  ParentProcessGuid: ['process.parent.entity_id'],
  ParentProcessId: ['process.parent.pid'],
  ParentImage: ['process.parent.executable'],
  ParentCommandLine: ['process.parent.command_line'],
  User: ['user.name'],
  Protocol: ['network.transport'],
  SourceIp: ['source.ip'],
  SourcePort: ['source.port'],
  DestinationIp: ['destination.ip'],
  DestinationPort: ['destination.port'],
  QueryName: ['dns.question.name'],
  TargetFilename: ['file.path'],
  TargetObject: ['registry.path'],
};
const SYSMON_LOAD_MOVES: Places = { ...SYSMON_MOVES, TargetFilename: [], ImageLoaded: ['file.path'] };
const SYSMON_ACCESS_MOVES: Places = {
  SourceProcessGUID: ['process.entity_id'],
  SourceProcessId: ['process.pid'],
  SourceImage: ['process.executable'],
};
const SECURITY_MOVES: Places = {
  ProcessId: ['process.pid'],
  ProcessName: ['process.executable'],
  IpAddress: ['source.ip'],
  IpPort: ['source.port'],
  WorkstationName: ['source.domain'],
};
const LOGON_MOVES: Places = {
  ...SECURITY_MOVES,
  TargetUserName: ['user.name'],
  TargetUserSid: ['user.id'],
  TargetDomainName: ['user.domain'],
  TargetLogonId: ['winlog.logon.id'],
};
const PROCESS_START_MOVES: Places = {
  NewProcessId: ['process.pid'],
  NewProcessName: ['process.executable'],
  CommandLine: ['process.command_line'],
  ProcessId: ['process.parent.pid'],
  ParentProcessName: ['process.parent.executable'],
};
const POWERSHELL_MOVES: Places = {
  ScriptBlockText: ['powershell.file.script_block_text'],
  Path: ['file.path'],
};

function movesOf(provider: string, id: number): Places {
  if (/sysmon/i.test(provider)) {
    return id === 6 || id === 7
      ? SYSMON_LOAD_MOVES
      : id === 8 || id === 10
        ? SYSMON_ACCESS_MOVES
        : SYSMON_MOVES;
  }
  if (/powershell/i.test(provider)) return POWERSHELL_MOVES;
  if (!/security-auditing/i.test(provider)) return {};
  return id === 4688
    ? PROCESS_START_MOVES
    : [4624, 4625, 4634, 4647].includes(id)
      ? LOGON_MOVES
      : SECURITY_MOVES;
}

function sysmonHashes(document: Fields, owner: string): string {
  return ['md5', 'sha1', 'sha256', 'imphash']
    .flatMap((name) => {
      const hash = firstAt(document, [`${owner}.hash.${name}`, `${owner}.pe.${name}`, `hash.${name}`]);
      return hash === undefined ? [] : [`${name}=${hash}`.toUpperCase()];
    })
    .join();
}

export const AUDIT_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['audit success', '0x8020000000000000'],
  ['audit failure', '0x8010000000000000'],
]);

/** Early Winlogbeat 7 keeps only the arguments, so the line's own spacing and quotes are lost. */
function restoreCommandLine(fields: Fields, name: string, given: FieldValue | undefined): void {
  if (name in fields || !Array.isArray(given)) return;
  const words = given.filter((word) => typeof word === 'string');
  fields[name] = words.map((word) => (word === '' || /\s/.test(word) ? `"${word}"` : word)).join(' ');
}

function fromWinlogbeat(document: Fields): Fields {
  const fields: Fields = {};
  const winlog = isObject(document.winlog) ? document.winlog : document;
  copySystem(document, fields, WINLOGBEAT_SYSTEM);
  const [keyword] = Array.isArray(winlog.keywords) ? winlog.keywords : [];
  if (typeof keyword === 'string')
    setSystemField(fields, 'Keywords', AUDIT_KEYWORDS.get(keyword.toLowerCase()) ?? '');
  for (const data of [winlog.event_data, winlog.user_data]) {
    for (const [name, value] of Object.entries(isObject(data) ? data : {})) {
      fields[dataFieldName(name)] = typeof value === 'string' ? canonical(value) : value;
    }
  }
  const provider = textAt(fields, 'Provider') ?? '';
  const moves = movesOf(provider, Number(fields.EventID));
  for (const [name, paths] of Object.entries(moves)) {
    const value = firstAt(document, paths);
    if (value === undefined || name in fields) continue;
    // The Security log writes process ids in hex.
    const isHex = name.endsWith('ProcessId') && !/sysmon/i.test(provider);
    fields[name] = isHex ? `0x${Number(value).toString(16)}` : canonical(value);
  }
  if ('CommandLine' in moves) restoreCommandLine(fields, 'CommandLine', valueAt(document, 'process.args'));
  if ('ParentCommandLine' in moves)
    restoreCommandLine(fields, 'ParentCommandLine', valueAt(document, 'process.parent.args'));
  const hashes = 'Image' in moves && sysmonHashes(document, fields.EventID === 1 ? 'process' : 'file');
  if (hashes) fields.Hashes ??= hashes;
  return { ...fields, ...document };
}

const NXLOG_SYSTEM: Places = {
  Provider: ['SourceName', 'Provider', 'Provider_Name', 'EventSourceName'],
  ProviderGuid: ['ProviderGuid'],
  EventID: ['EventID'],
  Version: ['Version'],
  Level: ['LevelValue'],
  Task: ['TaskValue', 'Task'],
  Opcode: ['OpcodeValue'],
  EventRecordID: ['RecordNumber'],
  ExecutionProcessID: ['ExecutionProcessID', 'ProcessID'],
  ExecutionThreadID: ['ExecutionThreadID', 'ThreadID'],
  Computer: ['Hostname', 'Computer'],
};

function fromNxlog(document: Fields): Fields {
  const fields: Fields = { ...document };
  for (const [name, value] of Object.entries(document)) {
    if (typeof value === 'string' && name !== '__proto__') fields[name] = canonical(value);
  }
  // NXLog keeps the words for these under the names that Windows gives to the numbers.
  for (const name of ['Level', 'Opcode']) {
    if (typeof document[name] === 'string') fields[`RenderingInfo.${name}`] = document[name];
  }
  copySystem(document, fields, NXLOG_SYSTEM);
  // The community edition ignores case in names, so its own `ProcessID` pushes out the event's `ProcessId`.
  if (fields.ProcessId === undefined && typeof document.Message === 'string') {
    const { ProcessId: pid } = messageFields(Number(fields.EventID), document.Message);
    if (pid !== undefined) fields.ProcessId = pid;
  }
  // The 64 bits come as a decimal, signed in the community edition.
  const keywords = document.Keywords;
  if (Number.isInteger(keywords) || (typeof keywords === 'string' && /^-?\d{1,20}$/.test(keywords))) {
    fields.Keywords = `0x${BigInt.asUintN(64, BigInt(keywords as string | number)).toString(16)}`;
  }
  return fields;
}

/** Undefined for a document that is not a Windows event. Its own fields stay beside the added ones. */
export function shippedEventFields(hit: Fields): Fields | undefined {
  const document = isObject(hit._source) ? hit._source : hit;
  if (isObject(document.winlog) || ('event_id' in document && 'computer_name' in document)) {
    return fromWinlogbeat(document);
  }
  if ('EventID' in document && 'SourceName' in document) return fromNxlog(document);
  const isFlat = 'EventID' in document && 'Computer' in document;
  if (isFlat && firstAt(document, NXLOG_SYSTEM.Provider!) !== undefined) return fromNxlog(document);
  const event = isObject(document.Event) ? document.Event : document;
  return isObject(event.System) && 'EventID' in event.System ? elementFields(event) : undefined;
}
