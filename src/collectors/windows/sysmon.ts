import type { LogEvent, ProcessSighting } from '../../entities/log-event.ts';
import { present, protocolsOf } from '../network/sightings.ts';
import { type EventData, type Meanings } from './event-data.ts';

function actor(data: EventData): Partial<LogEvent> {
  const user = data.user(data.text('User'));
  // Outside a process start, `User` may be an account that the thread is only impersonating.
  return { user, process: data.process('ProcessId', 'Image', 'ProcessGuid') };
}

function processStart(data: EventData): Partial<LogEvent> {
  const { user, process } = actor(data);
  const parent = data.process('ParentProcessId', 'ParentImage', 'ParentProcessGuid');
  return {
    outcome: 'success',
    user,
    process: {
      pid: process?.pid,
      guid: process?.guid,
      phase: 'start',
      user,
      binary: data.file('Image', 'Hashes'),
      commandLine: data.text('CommandLine'),
      cwd: data.text('CurrentDirectory'),
      parent: parent && {
        pid: parent.pid,
        guid: parent.guid,
        binary: parent.binary,
        commandLine: data.text('ParentCommandLine'),
        user: data.user(data.text('ParentUser')),
      },
    },
  };
}

function processEnd(data: EventData): Partial<LogEvent> {
  const { user, process } = actor(data);
  return { user, process: process && { ...process, phase: 'end' } };
}

function connection(data: EventData): Partial<LogEvent> {
  return {
    ...actor(data),
    network: {
      source: data.address('SourceIp'),
      sourcePort: data.positive('SourcePort'),
      destination: data.address('DestinationIp'),
      destinationPort: data.positive('DestinationPort'),
      protocols: protocolsOf(data.text('Protocol')),
    },
  };
}

function twoProcesses(data: EventData): Partial<LogEvent> {
  // Event 8 spells the field `…Guid` and event 10 `…GUID`.
  const side = (role: string): ProcessSighting | undefined =>
    data.process(
      `${role}ProcessId`,
      `${role}Image`,
      `${role}Process${data.text(`${role}ProcessGUID`) ? 'GUID' : 'Guid'}`,
    );
  return { user: data.user(data.text('SourceUser')), process: side('Source'), targetProcess: side('Target') };
}

const withFile =
  (pathName: string, hashesName?: string) =>
  (data: EventData): Partial<LogEvent> => ({ ...actor(data), file: data.file(pathName, hashesName) });

function registryValue(data: EventData): Partial<LogEvent> {
  const target = data.text('TargetObject');
  const split = target?.lastIndexOf('\\') ?? -1;
  if (target === undefined || split < 0) return { ...actor(data), registryKey: target };
  return {
    ...actor(data),
    registryKey: target.slice(0, split),
    extra: present({ x_value_name: target.slice(split + 1), x_value_data: data.text('Details') }),
  };
}

const registryKey = (data: EventData): Partial<LogEvent> => ({
  ...actor(data),
  registryKey: data.text('TargetObject'),
});

function registryCreateOrDelete(data: EventData): Partial<LogEvent> {
  const change = data.text('EventType') ?? '';
  const event = change.endsWith('Value') ? registryValue(data) : registryKey(data);
  if (change.startsWith('Create')) return { ...event, action: 'registry-create' };
  return change.startsWith('Delete') ? { ...event, action: 'registry-delete' } : event;
}

function dnsQuery(data: EventData): Partial<LogEvent> {
  const status = data.text('QueryStatus');
  const outcome = status === undefined ? undefined : status === '0' ? 'success' : 'failure';
  return { ...actor(data), domain: data.text('QueryName'), outcome };
}

export const SYSMON_EVENTS: Meanings = {
  1: ['process-start', processStart],
  2: ['file-time-change', withFile('TargetFilename')],
  3: ['network-connection', connection],
  4: ['sysmon-state'],
  5: ['process-end', processEnd],
  6: ['driver-load', withFile('ImageLoaded', 'Hashes')],
  7: ['image-load', withFile('ImageLoaded', 'Hashes')],
  8: ['remote-thread', twoProcesses],
  9: ['raw-disk-read', actor],
  10: ['process-access', twoProcesses],
  11: ['file-create', withFile('TargetFilename')],
  12: ['registry-change', registryCreateOrDelete],
  13: ['registry-set', registryValue],
  14: ['registry-rename', registryKey],
  15: ['file-stream-create', withFile('TargetFilename', 'Hash')],
  16: ['sysmon-configure'],
  17: ['pipe-create', actor],
  18: ['pipe-connect', actor],
  19: ['wmi-filter', actor],
  20: ['wmi-consumer', actor],
  21: ['wmi-binding', actor],
  22: ['dns-query', dnsQuery],
  23: ['file-delete', withFile('TargetFilename', 'Hashes')],
  24: ['clipboard-change', actor],
  25: ['process-tamper', actor],
  26: ['file-delete', withFile('TargetFilename', 'Hashes')],
  27: ['file-block', withFile('TargetFilename', 'Hashes')],
  28: ['file-block', withFile('TargetFilename', 'Hashes')],
  29: ['file-create', withFile('TargetFilename', 'Hashes')],
};
