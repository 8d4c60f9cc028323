import type { LogEvent, TrafficSighting } from '../../entities/log-event.ts';
import { present, protocolsOf } from '../network/sightings.ts';
import { programOf, serviceInstall, type EventData, type Meaning, type Meanings } from './event-data.ts';

const caller = (data: EventData): LogEvent['process'] =>
  data.process('ProcessId', 'ProcessName') ?? data.process('CallerProcessId', 'CallerProcessName');

/** Who acted, in the fields that most Security events share. */
export const subject = (data: EventData): Partial<LogEvent> => ({
  user: data.account('Subject'),
  process: caller(data),
});

function peer(data: EventData, addressName = 'IpAddress'): TrafficSighting | undefined {
  const source = data.address(addressName);
  return source === undefined ? undefined : { source, sourcePort: data.positive('IpPort') };
}

const target = (data: EventData): Partial<LogEvent> => ({
  process: caller(data),
  user: data.account('Target'),
  network: peer(data),
});

const login = (outcome: 'success' | 'failure'): Meaning => [
  'login',
  (data) => Object.assign(target(data), { outcome }),
];

function explicitCredentials(data: EventData): Partial<LogEvent> {
  const event = { ...target(data), extra: present({ x_actor: data.text('SubjectUserName') }) };
  const server = data.text('TargetServerName');
  if (!event.network || server === undefined || server === 'localhost') return event;
  // When the credentials are for another machine, the address is that machine's.
  return {
    ...event,
    network: { destination: event.network.source, destinationPort: event.network.sourcePort },
  };
}

function processStart(data: EventData): Partial<LogEvent> {
  const user = data.account('Target') ?? data.account('Subject');
  return {
    outcome: 'success',
    user,
    process: {
      pid: data.positive('NewProcessId'),
      binary: data.file('NewProcessName'),
      phase: 'start',
      user,
      commandLine: data.text('CommandLine'),
      parent: data.process('ProcessId', 'ParentProcessName'),
    },
  };
}

function processEnd(data: EventData): Partial<LogEvent> {
  const { user, process } = subject(data);
  return { user, process: process && { ...process, phase: 'end' } };
}

const accountChange = (data: EventData): Partial<LogEvent> => ({
  ...target(data),
  extra: present({ x_actor: data.text('SubjectUserName') }),
});

const accountRename = (data: EventData): Partial<LogEvent> => ({
  ...accountChange(data),
  user: data.user(data.text('NewTargetUserName'), data.text('TargetSid')),
});

const groupChange = (data: EventData): Partial<LogEvent> => ({
  ...subject(data),
  extra: present({ x_actor: data.text('SubjectUserName'), x_group: data.text('TargetUserName') }),
});

/** `MemberName` is a distinguished name, which need not hold the login, so the SID names the member. */
const membershipChange = (data: EventData): Partial<LogEvent> => ({
  ...groupChange(data),
  user: data.user(undefined, data.text('MemberSid')) ?? data.user(data.text('MemberSid')),
});

const XML_ESCAPES: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&apos;': "'",
};

function task(data: EventData): Partial<LogEvent> {
  const content = data.text('TaskContent') ?? data.text('TaskContentNew') ?? '';
  const textOf = (element: RegExp): string | undefined =>
    element.exec(content)?.[1]?.replace(/&\w+;/g, (escape) => XML_ESCAPES[escape] ?? escape);
  const program = textOf(/<Command>([^<]+)</);
  const command = [program, textOf(/<Arguments>([^<]+)</)].filter(Boolean).join(' ') || undefined;
  return {
    ...subject(data),
    file: programOf(program),
    extra: present({ x_task: data.text('TaskName'), x_command: command }),
  };
}

function objectAccess(data: EventData): Partial<LogEvent> {
  const type = data.text('ObjectType');
  return {
    ...subject(data),
    file: type === 'File' ? data.file('ObjectName') : undefined,
    registryKey: type === 'Key' ? data.text('ObjectName') : undefined,
  };
}

const registrySet = (data: EventData): Partial<LogEvent> => ({
  ...subject(data),
  // %%1906 is "Registry value deleted".
  action: data.text('OperationType') === '%%1906' ? 'registry-delete' : 'registry-set',
  registryKey: data.text('ObjectName'),
  extra: present({ x_value_name: data.text('ObjectValueName'), x_value_data: data.text('NewValue') }),
});

function shareAccess(data: EventData): Partial<LogEvent> {
  const share = data.text('ShareName');
  const name = data.text('RelativeTargetName');
  const file = share && name && name !== '\\' ? { path: `${share}\\${name}` } : undefined;
  return { ...subject(data), network: peer(data), file };
}

const remoteDesktop = (data: EventData): Partial<LogEvent> => ({
  user: data.user(data.text('AccountName')),
  network: peer(data, 'ClientAddress'),
});

const filteredConnection = (data: EventData): Partial<LogEvent> => ({
  process: data.process(data.text('ProcessID') ? 'ProcessID' : 'ProcessId', 'Application'),
  network: {
    source: data.address('SourceAddress'),
    sourcePort: data.positive('SourcePort'),
    destination: data.address('DestAddress'),
    destinationPort: data.positive('DestPort'),
    protocols: protocolsOf(data.text('Protocol')),
  },
});

const each = (ids: number[], meaning: Meaning): Meanings =>
  Object.fromEntries(ids.map((id) => [id, meaning]));

export const SECURITY_EVENTS: Meanings = {
  4608: ['boot', () => ({ isBoot: true })],
  4616: ['clock-change', subject],
  4624: login('success'),
  4625: login('failure'),
  ...each([4634, 4647], ['logout', target]),
  4648: ['explicit-credentials', explicitCredentials],
  ...each([4656, 4663], ['object-access', objectAccess]),
  4657: ['registry-set', registrySet],
  4672: ['privileges-assigned', subject],
  4688: ['process-start', processStart],
  4689: ['process-end', processEnd],
  4697: ['service-install', (data) => ({ ...subject(data), ...serviceInstall(data, 'ServiceFileName') })],
  4698: ['task-create', task],
  4699: ['task-delete', task],
  4700: ['task-enable', task],
  4701: ['task-disable', task],
  4702: ['task-change', task],
  4719: ['audit-policy-change', subject],
  ...each([4720, 4741], ['account-create', accountChange]),
  4722: ['account-enable', accountChange],
  4723: ['password-change', accountChange],
  4724: ['password-reset', accountChange],
  4725: ['account-disable', accountChange],
  ...each([4726, 4743], ['account-delete', accountChange]),
  ...each([4738, 4742], ['account-change', accountChange]),
  4740: ['account-lock', accountChange],
  4767: ['account-unlock', accountChange],
  4781: ['account-rename', accountRename],
  ...each([4727, 4731, 4754], ['group-create', groupChange]),
  ...each([4730, 4734, 4758], ['group-delete', groupChange]),
  ...each([4735, 4737, 4755], ['group-change', groupChange]),
  ...each([4728, 4732, 4756], ['group-add-member', membershipChange]),
  ...each([4729, 4733, 4757], ['group-remove-member', membershipChange]),
  ...each([4768, 4771], ['kerberos-authenticate', target]),
  ...each([4769, 4770], ['kerberos-service-ticket', target]),
  4776: ['credential-check', target],
  4778: ['session-reconnect', remoteDesktop],
  4779: ['session-disconnect', remoteDesktop],
  4800: ['screen-lock', target],
  4801: ['screen-unlock', target],
  ...each([5140, 5145], ['share-access', shareAccess]),
  ...each([5156, 5157], ['network-connection', filteredConnection]),
};
