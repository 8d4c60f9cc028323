/** The System log, and the operational logs of PowerShell, Task Scheduler and Remote Desktop. */
import type { LogEvent } from '../../entities/log-event.ts';
import { present } from '../network/sightings.ts';
import { serviceInstall, type EventData, type Meaning, type Meanings } from './event-data.ts';
import { subject } from './security.ts';

const logClear: Meaning = [
  'log-clear',
  (data) => ({
    ...subject(data),
    extra: present({ x_log: data.text('EventData.Channel') ?? data.text('Channel') }),
  }),
];

const service = (data: EventData): Partial<LogEvent> => ({
  extra: present({ x_service: data.text('param1') }),
});

const task = (data: EventData): Partial<LogEvent> => ({
  user: data.user(data.text('UserContext') ?? data.text('UserName')),
  extra: present({ x_task: data.text('TaskName'), x_command: data.text('ActionName') ?? data.text('Path') }),
});

function remoteDesktop(data: EventData): Partial<LogEvent> {
  const source = data.address('Address') ?? data.address('Param3');
  return {
    user: data.user(data.text('User') ?? data.text('Param1')),
    network: source ? { source } : undefined,
  };
}

const scriptBlock = (data: EventData): Partial<LogEvent> => ({
  user: data.writer(),
  process: data.process('ExecutionProcessID', 'Image'),
  file: data.file('Path'),
  extra: present({ x_script: data.text('ScriptBlockText') }),
});

/** PowerShell lists its context as `name = value` lines, with the command line of its host among them. */
function powerShellContext(data: EventData): Partial<LogEvent> {
  const context = ['ContextInfo', 'param2', 'param3'].map((name) => data.text(name) ?? '').join('\n');
  const commandLine = /Host ?Application ?= ?([^]*?)\r?\n[\t ]*Engine ?Version/.exec(
    context.slice(0, 65_536),
  )?.[1];
  const account = /^[\t ]*User(?:Id)? ?= ?(\S.*)$/m.exec(context)?.[1];
  const process = data.process('ExecutionProcessID', 'Image');
  return {
    user: data.user(account, data.text('UserID')),
    process: process && { ...process, commandLine: commandLine || undefined },
    extra: present({ x_command: commandLine || undefined }),
  };
}

/** By provider, in lower case and without `Microsoft-Windows-`, which Event Viewer leaves out. */
export const SYSTEM_EVENTS: Readonly<Record<string, Meanings>> = {
  eventlog: {
    104: logClear,
    1100: ['log-stop'],
    1102: logClear,
    6005: ['log-start'],
    6006: ['log-stop'],
    6008: ['unexpected-shutdown'],
  },
  'kernel-general': {
    1: ['clock-change'],
    12: ['boot', () => ({ isBoot: true })],
    13: ['shutdown'],
  },
  user32: {
    1074: ['shutdown-request', (data) => ({ user: data.user(data.text('param7'), data.text('UserID')) })],
  },
  'service control manager': {
    7031: ['service-crash', service],
    7034: ['service-crash', service],
    7036: ['service-state', service],
    7040: ['service-change', service],
    7045: ['service-install', (data) => ({ user: data.writer(), ...serviceInstall(data, 'ImagePath') })],
  },
  taskscheduler: {
    106: ['task-create', task],
    129: ['task-run', task],
    140: ['task-change', task],
    141: ['task-delete', task],
    200: ['task-run', task],
  },
  'terminalservices-localsessionmanager': {
    21: ['session-start', remoteDesktop],
    23: ['session-end', remoteDesktop],
    24: ['session-disconnect', remoteDesktop],
    25: ['session-reconnect', remoteDesktop],
  },
  'terminalservices-remoteconnectionmanager': { 1149: ['session-connect', remoteDesktop] },
  powershell: {
    400: ['powershell-start', powerShellContext],
    403: ['powershell-stop', powerShellContext],
    800: ['powershell-command', powerShellContext],
    4103: ['powershell-command', powerShellContext],
    4104: ['script-block', scriptBlock],
  },
  powershellcore: {
    4103: ['powershell-command', powerShellContext],
    4104: ['script-block', scriptBlock],
  },
};
