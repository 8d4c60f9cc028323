/** Recovers an event's data from its English message, which is all that Event Viewer's CSV has. */
import type { Fields } from '../record.ts';
import { canonical, dataFieldName } from './event-fields.ts';

type Labels = Readonly<Record<string, string>>;

const account = (role: string): Labels => ({
  'Security ID': `${role}UserSid`,
  'Account Name': `${role}UserName`,
  'Account Domain': `${role}DomainName`,
  'Logon ID': `${role}LogonId`,
});
const CHANGED_ACCOUNT: Labels = { ...account('Target'), 'Security ID': 'TargetSid' };
const GROUP: Labels = {
  'Security ID': 'TargetSid',
  'Group Name': 'TargetUserName',
  'Group Domain': 'TargetDomainName',
};

/** The same label means another field under each heading. */
const LABELS_BY_HEADING = new Map<string, Labels>([
  ['Subject', account('Subject')],
  ['Creator Subject', account('Subject')],
  ['Target Subject', account('Target')],
  ['New Logon', account('Target')],
  ['Account For Which Logon Failed', account('Target')],
  ['Account Whose Credentials Were Used', account('Target')],
  [
    'Account Information',
    { ...account('Target'), 'Supplied Realm Name': 'TargetDomainName', 'User ID': 'TargetSid' },
  ],
  ['New Account', CHANGED_ACCOUNT],
  ['Target Account', CHANGED_ACCOUNT],
  ['Account That Was Locked Out', CHANGED_ACCOUNT],
  ['Member', { 'Security ID': 'MemberSid', 'Account Name': 'MemberName' }],
  ['Group', GROUP],
  ['New Group', GROUP],
]);

const SESSION_SUBJECT: Labels = {
  'Account Name': 'AccountName',
  'Account Domain': 'AccountDomain',
  'Logon ID': 'LogonID',
};

/** Events whose "Subject" is not stored under `Subject…`. */
const SUBJECTS_BY_ID: Readonly<Partial<Record<number, Labels>>> = {
  4634: account('Target'),
  4647: account('Target'),
  4800: account('Target'),
  4801: account('Target'),
  4778: SESSION_SUBJECT,
  4779: SESSION_SUBJECT,
};

/** Labels whose field is not simply the label without its spaces. */
const LABELS: Labels = {
  'Process ID': 'ProcessId',
  'Caller Process ID': 'ProcessId',
  'Caller Process Name': 'ProcessName',
  'New Process ID': 'NewProcessId',
  'Creator Process ID': 'ProcessId',
  'Creator Process Name': 'ParentProcessName',
  'Process Command Line': 'CommandLine',
  'Source Network Address': 'IpAddress',
  'Network Address': 'IpAddress',
  'Client Address': 'IpAddress',
  'Source Address': 'IpAddress',
  'Source Port': 'IpPort',
  'Client Port': 'IpPort',
  Port: 'IpPort',
  'Logon Process': 'LogonProcessName',
  'Authentication Package': 'AuthenticationPackageName',
  'Logon Account': 'TargetUserName',
  'Logon GUID': 'LogonGuid',
  'New Account Name': 'NewTargetUserName',
};

const FILTERING_PLATFORM: Labels = {
  'Application Name': 'Application',
  'Source Address': 'SourceAddress',
  'Source Port': 'SourcePort',
  'Destination Address': 'DestAddress',
  'Destination Port': 'DestPort',
};

const LABELS_BY_ID: Readonly<Partial<Record<number, Labels>>> = {
  4778: { 'Client Address': 'ClientAddress' },
  4779: { 'Client Address': 'ClientAddress' },
  5156: FILTERING_PLATFORM,
  5157: FILTERING_PLATFORM,
  7045: { 'Service File Name': 'ImagePath' },
};

const LABELLED_LINE = /^([\t ]*)([A-Z][\w ()-]{0,60}):(?:\t+| {1,2}|$)(.*)$/;

function scriptBlockFields(message: string): Fields {
  const start = message.indexOf('\n') + 1;
  const end = message.lastIndexOf('ScriptBlock ID:');
  if (end < start) return {};
  const [, id = '', path = ''] = /^ScriptBlock ID: *(\S*)\s*Path: *(.*)/.exec(message.slice(end)) ?? [];
  return { ScriptBlockText: message.slice(start, end).trimEnd(), ScriptBlockId: id, Path: path };
}

export function messageFields(id: number, message: string): Fields {
  if (id === 4104) return scriptBlockFields(message);
  const fields: Fields = {};
  let section: Labels | undefined;
  for (const line of message.split(/\r?\n/)) {
    const [, indent, label, value = ''] = LABELLED_LINE.exec(line) ?? [];
    if (label === undefined) continue;
    if (indent === '')
      section = (label === 'Subject' ? SUBJECTS_BY_ID[id] : undefined) ?? LABELS_BY_HEADING.get(label);
    if (indent === '' && value === '') continue;
    const name = dataFieldName(
      section?.[label] ?? LABELS_BY_ID[id]?.[label] ?? LABELS[label] ?? label.replace(/\W/g, ''),
    );
    // The first wins, so that a line inside a command cannot overwrite what came before it.
    fields[name] ??= canonical(value);
  }
  return fields;
}
