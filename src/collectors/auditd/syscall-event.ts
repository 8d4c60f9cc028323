import type { LogEvent, ProcessSighting } from '../../entities/log-event.ts';
import type { AuditParts } from '../../formats/auditd.ts';
import { commandLineOf, numberField, textField, userField, wordField } from './audit-fields.ts';
import { socketAddress } from './socket-address.ts';
import { syscallName } from './syscalls.ts';

const ACTIONS = new Map(
  Object.entries({
    'process-start': 'execve execveat',
    'process-end': 'exit_group',
    'process-access': 'ptrace process_vm_readv process_vm_writev',
    'network-connection': 'connect accept accept4',
    'network-listen': 'bind listen',
    'file-open': 'open openat openat2 creat',
    'file-create': 'mkdir mkdirat mknod mknodat link linkat symlink symlinkat',
    'file-delete': 'unlink unlinkat rmdir',
    'file-rename': 'rename renameat renameat2',
    'file-change':
      'chmod fchmod fchmodat chown fchown lchown fchownat truncate ftruncate setxattr lsetxattr fsetxattr removexattr',
    'driver-load': 'init_module finit_module',
    'clock-change': 'settimeofday clock_settime',
  }).flatMap(([action, calls]) => calls.split(' ').map((call) => [call, action] as const)),
);
/** The calls behind `socketcall`, by its first argument. */
const SOCKET_CALLS = new Map(
  Object.entries({
    2: 'bind',
    3: 'connect',
    4: 'listen',
    5: 'accept',
    b: 'sendto',
    c: 'recvfrom',
    10: 'sendmsg',
    11: 'recvmsg',
    12: 'accept4',
  }),
);
const EINPROGRESS = -115;
const AT_FDCWD = 'ffffff9c';

function recordOfType(records: readonly AuditParts[], type: string): AuditParts | undefined {
  for (const record of records) if (record.type === type) return record;
  return undefined;
}

function nameOf(syscall: AuditParts): string | undefined {
  const written = wordField(syscall, 'syscall=');
  if (written === undefined || written.charCodeAt(0) > 57) return written;
  const name =
    syscallName(wordField(syscall, 'arch=') ?? '', Number(written)) ?? wordField(syscall, 'SYSCALL=');
  return (
    (name === 'socketcall' ? SOCKET_CALLS.get(wordField(syscall, 'a0=') ?? '') : name) ?? name ?? written
  );
}

/** `..` stays, because a link on the way could lead anywhere. */
function resolve(name: string, cwd: string | undefined): string {
  if (name.startsWith('/') || cwd === undefined) return name;
  return `${cwd === '/' ? '' : cwd}/${name}`.replace(/\/\.(?=\/|$)/g, '') || '/';
}

/** The folder that the call's relative names start from. An `…at` call may name another by descriptor. */
function baseOf(
  call: string,
  syscall: AuditParts,
  cwd: string | undefined,
  isNewName: boolean,
): string | undefined {
  if (!/at2?$|^utimens/.test(call) || /^(creat|l?stat)$/.test(call)) return cwd;
  const label = call === 'symlinkat' ? 'a1=' : isNewName && /^(rename|link)/.test(call) ? 'a2=' : 'a0=';
  return wordField(syscall, label)?.endsWith(AT_FDCWD) ? cwd : undefined;
}

function addPaths(
  event: LogEvent,
  records: readonly AuditParts[],
  syscall: AuditParts,
  cwd: string | undefined,
): void {
  const paths = records.flatMap((record) => {
    const name = record.type === 'PATH' ? textField(record, 'name=') : undefined;
    const kind = name && (wordField(record, 'nametype=') ?? wordField(record, 'objtype='));
    if (name === undefined || kind === 'PARENT') return [];
    return [{ kind, path: resolve(name, baseOf(String(event.code), syscall, cwd, kind === 'CREATE')) }];
  });
  const created = paths.find(({ kind }) => kind === 'CREATE');
  const main = created ?? paths.at(-1);
  if (!main) return;
  event.file = { path: main.path };
  if (created && event.action === 'file-open') event.action = 'file-create';
  if (created && event.action === 'file-rename' && paths[0] !== created)
    event.extra = { x_old_path: paths[0]!.path };
}

function addSocket(event: LogEvent, sockaddr: AuditParts): void {
  const socket = socketAddress(wordField(sockaddr, 'saddr=') ?? '');
  const call = String(event.code);
  if (!socket || 'path' in socket) {
    if (event.action?.startsWith('network-')) event.action = 'syscall';
    if (socket) event.extra = { x_socket_path: socket.path };
  } else if (call === 'bind' || call === 'getsockname') {
    // The address is the host's own, so there is no peer yet.
    event.extra = { x_local_address: socket.address, x_local_port: socket.port };
  } else if (/^(accept|recv)/.test(call)) {
    event.network = { source: socket.address, sourcePort: socket.port };
  } else if (call !== 'getpeername') {
    event.network = { destination: socket.address, destinationPort: socket.port };
  }
}

/** Fills in what an event with a SYSCALL record says. */
export function describeSyscall(event: LogEvent, syscall: AuditParts, records: readonly AuditParts[]): void {
  const call = nameOf(syscall);
  const success = wordField(syscall, 'success=');
  const commandLine = commandLineOf(records);
  const action = commandLine === undefined ? ACTIONS.get(call ?? '') : 'process-start';
  event.code = call;
  event.action = action ?? 'syscall';
  event.outcome = success === 'yes' ? 'success' : success === 'no' ? 'failure' : undefined;
  event.user = userField(syscall, 'uid=', 'UID=');

  const exe = textField(syscall, 'exe=');
  const parentPid = numberField(syscall, 'ppid=');
  const cwdRecord = recordOfType(records, 'CWD');
  const cwd = cwdRecord && textField(cwdRecord, 'cwd=');
  const isStart = action === 'process-start' && success !== 'no';
  const process: ProcessSighting = (event.process = {
    pid: numberField(syscall, 'pid='),
    name: exe === undefined ? textField(syscall, 'comm=') : undefined,
    commandLine: isStart ? commandLine : undefined,
    cwd,
    binary: exe === undefined ? undefined : { path: exe.endsWith(' (deleted)') ? exe.slice(0, -10) : exe },
    user: event.user,
    parent: parentPid ? { pid: parentPid } : undefined,
    phase: isStart ? 'start' : action === 'process-end' ? 'end' : undefined,
  });
  if (process.commandLine === undefined) {
    const title = recordOfType(records, 'PROCTITLE');
    process.commandLine = title && textField(title, 'proctitle=')?.replaceAll('\0', ' ').trimEnd();
  }

  if (action === 'process-start') {
    // The first path is what was asked for: a script, a link, or a program that failed to start.
    const first = recordOfType(records, 'PATH');
    const name = first && textField(first, 'name=');
    if (name !== undefined && name !== exe)
      event.file = { path: resolve(name, baseOf(call ?? '', syscall, cwd, false)) };
    return;
  }
  addPaths(event, records, syscall, cwd);
  const sockaddr = recordOfType(records, 'SOCKADDR');
  if (sockaddr) addSocket(event, sockaddr);
  // A connect that does not block has neither failed nor succeeded yet.
  if (call === 'connect' && numberField(syscall, 'exit=') === EINPROGRESS) event.outcome = undefined;
}
