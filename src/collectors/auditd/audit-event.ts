import type { LogEvent, UserSighting } from '../../entities/log-event.ts';
import type { AuditParts } from '../../formats/auditd.ts';
import { detach } from '../../formats/record.ts';
import { commandLineOf, numberField, textField, userField, wordField } from './audit-fields.ts';
import { describeSyscall } from './syscall-event.ts';

const ACTIONS = new Map(
  Object.entries({
    USER_LOGIN: 'login',
    USER_LOGOUT: 'logout',
    USER_AUTH: 'credential-check',
    USER_START: 'session-start',
    USER_END: 'session-end',
    USER_CMD: 'sudo',
    USER_CHAUTHTOK: 'password-change',
    USER_MGMT: 'account-change',
    ADD_USER: 'account-create',
    DEL_USER: 'account-delete',
    ACCT_LOCK: 'account-lock',
    ACCT_UNLOCK: 'account-unlock',
    ADD_GROUP: 'group-create',
    DEL_GROUP: 'group-delete',
    GRP_MGMT: 'group-change',
    SERVICE_START: 'service-start',
    SERVICE_STOP: 'service-stop',
    SYSTEM_BOOT: 'boot',
    SYSTEM_SHUTDOWN: 'shutdown',
    DAEMON_START: 'log-start',
    DAEMON_END: 'log-stop',
    CONFIG_CHANGE: 'audit-policy-change',
    AVC: 'access-check',
    USER_AVC: 'access-check',
  }),
);
/** These only accompany another record, which says what happened. */
const AUXILIARY = new Set(['EOE', 'PROCTITLE', 'CWD', 'PATH', 'SOCKADDR']);
const MAX_REMEMBERED = 10_000;

function outcomeOf(record: AuditParts): LogEvent['outcome'] {
  const result = wordField(record, 'res=') ?? wordField(record, 'apparmor=');
  if (result === 'success' || result === '1' || result === 'yes') return 'success';
  if (result === 'failed' || result === '0' || result === 'no' || result === 'DENIED') return 'failure';
  return record.type.endsWith('AVC') && /avc: +denied/.test(record.text) ? 'failure' : undefined;
}

/** Makes events of audit records. It remembers account names, which a raw log gives only now and then. */
export class AuditEvents {
  private readonly names = new Map<string, string>();

  of(records: readonly AuditParts[], time: number, host: string | undefined): LogEvent {
    const event: LogEvent = {
      time,
      host,
      provider: 'auditd',
      action: undefined,
      outcome: undefined,
      code: undefined,
      user: undefined,
      process: undefined,
    };
    const syscall = records.find(({ type }) => type === 'SYSCALL');
    const main = records.find(({ type }) => !AUXILIARY.has(type)) ?? records[0]!;
    if (syscall) {
      describeSyscall(event, syscall, records);
      if (event.action === 'syscall' && main !== syscall) {
        event.action = ACTIONS.get(main.type) ?? event.action;
        event.code = main.type;
      }
    } else if (main.type === 'EXECVE') {
      // The SYSCALL record was cut off or filtered out. Only a successful call logs its arguments.
      event.action = 'process-start';
      event.outcome = 'success';
      event.code = 'execve';
      event.process = { commandLine: commandLineOf(records), phase: 'start' };
    } else {
      this.describeMessage(event, main);
    }
    return event;
  }

  private describeMessage(event: LogEvent, record: AuditParts): void {
    const { type } = record;
    const pid = numberField(record, 'pid=');
    const exe = textField(record, 'exe=');
    const program = exe?.slice(exe.lastIndexOf('/') + 1);
    event.code = type;
    event.action = ACTIONS.get(type);
    event.outcome = outcomeOf(record);
    event.isBoot = type === 'SYSTEM_BOOT';
    event.user = this.accountOf(record, event.host ?? '', pid);
    if (pid !== undefined && !event.isBoot) {
      const name = exe === undefined ? textField(record, 'comm=') : undefined;
      event.process = { pid, name, binary: exe === undefined ? undefined : { path: exe } };
    }

    const peer = wordField(record, 'addr=');
    if (peer !== undefined && /[.:]/.test(peer)) {
      event.network = {
        source: peer,
        sourcePort: numberField(record, 'rport='),
        destination: wordField(record, 'laddr='),
        destinationPort: numberField(record, 'lport='),
      };
    }
    const path = type.includes('AVC')
      ? (textField(record, 'path=') ?? textField(record, 'name='))
      : undefined;
    if (path?.startsWith('/')) event.file = { path };

    if (type === 'USER_CMD') {
      event.process = {
        ...event.process,
        commandLine: textField(record, 'cmd='),
        cwd: textField(record, 'cwd='),
      };
      // The logged pid and binary are sudo's own, and the command is not sudo's command line.
      event.process.pid = event.process.binary = undefined;
    } else if (
      program === 'su' &&
      (type === 'USER_START' || (type === 'USER_AUTH' && event.outcome === 'failure'))
    ) {
      event.action = 'su';
      if (event.user?.login !== undefined) event.extra = { x_target_user: event.user.login };
      event.user = this.actorOf(record, event.host ?? '');
    } else if (type === 'USER_START' && (program === 'cron' || program === 'crond')) {
      event.action = 'cron';
    } else if (
      type === 'USER_CHAUTHTOK' &&
      !/pass|PAM/i.test(wordField(record, 'op=') ?? '') &&
      program !== 'passwd'
    ) {
      // The shadow tools log any change to an account under this type.
      event.action = 'account-change';
    }
  }

  /** The account that the record is about, else the one that wrote it. */
  private accountOf(record: AuditParts, host: string, pid: number | undefined): UserSighting | undefined {
    const login = textField(record, 'acct=');
    if (login !== undefined) {
      // sshd writes "(unknown)" and "(invalid user)" where there is no account.
      if (login.startsWith('(')) return undefined;
      this.remember(`${host} pid ${pid}`, login);
      return { login };
    }
    const subject = record.type.includes('GR') ? undefined : userField(record, 'id=', 'ID=');
    if (subject && record.type === 'USER_LOGIN') {
      subject.login ??= this.names.get(`${host} pid ${pid}`);
      if (subject.login !== undefined) this.remember(`${host} uid ${subject.id}`, subject.login);
    }
    if (subject || record.type === 'USER_LOGIN') return subject;
    return record.type === 'USER_CMD' ? this.actorOf(record, host) : userField(record, 'uid=', 'UID=');
  }

  private actorOf(record: AuditParts, host: string): UserSighting | undefined {
    const user = userField(record, 'uid=', 'UID=');
    if (user) user.login ??= user.id === '0' ? 'root' : this.names.get(`${host} uid ${user.id}`);
    return user;
  }

  private remember(key: string, name: string): void {
    if (this.names.size >= MAX_REMEMBERED) this.names.clear();
    this.names.set(key, detach(name));
  }
}
