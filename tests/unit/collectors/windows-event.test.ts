import { expect, test } from 'vitest';
import { windowsEvent } from '../../../src/collectors/windows/windows-event.ts';

const SYSMON = 'Microsoft-Windows-Sysmon';
const SECURITY = 'Microsoft-Windows-Security-Auditing';
const SERVICES = 'Service Control Manager';
const POWERSHELL = 'Microsoft-Windows-PowerShell';
const GUID = '{0A000000-0000-0000-0000-000000000001}';
const actor = { ProcessId: '40', ProcessGuid: GUID.toLowerCase(), Image: 'C:\\a.exe' };
const process = { pid: 40, guid: GUID, binary: { path: 'C:\\a.exe' } };
const subject = { SubjectUserName: 'admin', SubjectUserSid: 'S-1-5-21-1-500' };
const nobody = { TargetUserName: '-', TargetUserSid: 'S-1-0-0' };

test.each([
  [
    SYSMON,
    1,
    {
      ...actor,
      CommandLine: 'a  -x ',
      User: 'CORP\\deploy',
      Hashes: `MD5=${'AB'.repeat(16)},IMPHASH=${'0'.repeat(32)}`,
      ParentProcessId: '8',
      ParentProcessGuid: '{00000000-0000-0000-0000-000000000000}',
    },
    {
      action: 'process-start',
      outcome: 'success',
      process: {
        ...process,
        phase: 'start',
        commandLine: 'a  -x ',
        user: { login: 'deploy' },
        binary: { hashes: { MD5: 'ab'.repeat(16) } },
        parent: { pid: 8, guid: undefined },
      },
    },
  ],
  ['Microsoft-Windows-Kernel-General', 1, {}, { action: 'clock-change' }],
  ['Some Application', 1, {}, { action: undefined, code: 1, process: undefined }],
  [
    SYSMON,
    3,
    {
      ...actor,
      Protocol: 'tcp',
      SourceIp: '192.0.2.10',
      DestinationIp: '198.51.100.7',
      DestinationPort: '443',
    },
    {
      process,
      network: {
        source: '192.0.2.10',
        destination: '198.51.100.7',
        destinationPort: 443,
        protocols: ['tcp'],
      },
    },
  ],
  [SYSMON, 5, actor, { action: 'process-end', process: { ...process, phase: 'end' } }],
  [
    SYSMON,
    7,
    { ...actor, ImageLoaded: 'C:\\b.dll' },
    { action: 'image-load', process, file: { path: 'C:\\b.dll' } },
  ],
  [
    SYSMON,
    10,
    {
      SourceProcessId: '40',
      SourceProcessGUID: GUID,
      SourceImage: 'C:\\a.exe',
      TargetProcessId: '600',
      TargetImage: 'C:\\lsass.exe',
    },
    { action: 'process-access', process, targetProcess: { pid: 600 } },
  ],
  [
    SYSMON,
    11,
    { ...actor, TargetFilename: 'C:\\c.txt' },
    { action: 'file-create', file: { path: 'C:\\c.txt' } },
  ],
  [
    SYSMON,
    12,
    { EventType: 'CreateKey', TargetObject: 'HKLM\\A\\B' },
    { action: 'registry-create', registryKey: 'HKLM\\A\\B' },
  ],
  [
    SYSMON,
    13,
    { TargetObject: 'HKLM\\Run\\updater', Details: 'u.exe' },
    {
      action: 'registry-set',
      registryKey: 'HKLM\\Run',
      extra: { x_value_name: 'updater', x_value_data: 'u.exe' },
    },
  ],
  [
    SYSMON,
    22,
    { QueryName: 'example.org', QueryStatus: '9003' },
    { action: 'dns-query', domain: 'example.org', outcome: 'failure' },
  ],
  [
    SECURITY,
    4625,
    {
      TargetUserName: 'deploy',
      TargetUserSid: 'S-1-0-0',
      IpAddress: '-',
      ProcessId: '0x0',
      ProcessName: '-',
    },
    {
      action: 'login',
      outcome: 'failure',
      user: { login: 'deploy', id: undefined },
      network: undefined,
      process: undefined,
    },
  ],
  [
    SECURITY,
    4624,
    { TargetUserName: 'a@example.org', TargetDomainName: 'MicrosoftAccount' },
    { user: { login: 'a@example.org' } },
  ],
  [
    SECURITY,
    4769,
    {
      Keywords: '0x8010000000000000',
      TargetUserName: 'deploy@CORP.TEST',
      TargetDomainName: 'corp.test',
      IpAddress: '::ffff:192.0.2.10',
    },
    { outcome: 'failure', user: { login: 'deploy' }, network: { source: '192.0.2.10' } },
  ],
  [
    SECURITY,
    4648,
    { TargetServerName: 'db1', IpAddress: '192.0.2.7', IpPort: '445' },
    { network: { destination: '192.0.2.7', destinationPort: 445 } },
  ],
  [
    SECURITY,
    4688,
    {
      ...subject,
      ...nobody,
      NewProcessId: '0x1a4',
      NewProcessName: 'C:\\a.exe',
      ProcessId: '0x10',
      CommandLine: '',
    },
    {
      action: 'process-start',
      process: { pid: 420, commandLine: undefined, user: { login: 'admin' }, parent: { pid: 16 } },
    },
  ],
  [
    SECURITY,
    4720,
    { ...subject, TargetUserName: 'svc-new', TargetSid: 'S-1-5-21-1-1002' },
    {
      action: 'account-create',
      user: { login: 'svc-new', id: 'S-1-5-21-1-1002' },
      extra: { x_actor: 'admin' },
    },
  ],
  [
    SECURITY,
    4732,
    { ...subject, TargetUserName: 'Administrators', MemberSid: 'S-1-5-21-1-1002' },
    { action: 'group-add-member', user: { id: 'S-1-5-21-1-1002' }, extra: { x_group: 'Administrators' } },
  ],
  [
    SECURITY,
    4698,
    {
      TaskName: '\\Sync',
      TaskContent: '<Exec><Command>cmd.exe</Command><Arguments>/c a &amp; b</Arguments></Exec>',
    },
    {
      action: 'task-create',
      file: { path: 'cmd.exe' },
      extra: { x_task: '\\Sync', x_command: 'cmd.exe /c a & b' },
    },
  ],
  [
    SERVICES,
    7045,
    { ServiceName: 'up', ImagePath: 'C:\\Program Files\\u.exe -k' },
    { action: 'service-install', file: { path: 'C:\\Program Files\\u.exe' }, extra: { x_service: 'up' } },
  ],
  [
    'Microsoft-Windows-Eventlog',
    104,
    { ...subject, Channel: 'System', 'EventData.Channel': 'Application' },
    { action: 'log-clear', user: { login: 'admin' }, extra: { x_log: 'Application' } },
  ],
  [
    POWERSHELL,
    4104,
    { ScriptBlockText: 'Get-Date', ExecutionProcessID: 90 },
    { action: 'script-block', process: { pid: 90 }, extra: { x_script: 'Get-Date' } },
  ],
  [
    'PowerShell',
    400,
    { param3: '\tHostApplication=powershell -enc AA==\r\n\tEngineVersion=5.1' },
    { extra: { x_command: 'powershell -enc AA==' } },
  ],
])('%s %i', (Provider, EventID, data, expected) => {
  expect(windowsEvent({ time: 0, fields: { Provider, EventID, ...data } })).toMatchObject(expected);
});
