import type { LogEvent } from '../../entities/log-event.ts';
import { detach } from '../../formats/record.ts';
import { readPamFailure, type SshdLine } from './sshd-line.ts';

const PROTOCOLS = ['tcp', 'ssh'];

/** What the lines of one ssh connection have said so far. */
export class Connection {
  user: string | undefined = undefined;
  address: string | undefined = undefined;
  port: number | undefined = undefined;
  isAccepted = false;
  childPid: number | undefined = undefined;
  /** The records that are not login attempts, and the time of the first. */
  readonly otherRecordIds: number[] = [];
  otherTime = NaN;

  /** PAM's name for the peer, which may be a host name. It serves when sshd gives no address. */
  private peerName: string | undefined = undefined;
  private hasAttempt = false;
  private hasInvalidUser = false;
  private wasTurnedDown = false;
  private wasJustRefused = false;

  constructor(
    readonly host: string | undefined,
    readonly pid: number,
  ) {}

  /** Whether the line must be of a later connection that got the same pid. */
  isContradictedBy({ kind, address, port }: SshdLine, hasEnded: boolean): boolean {
    if (kind === 'connected' || (kind === 'invalid-user' && this.hasInvalidUser)) return true;
    if (port !== undefined && this.port !== undefined && (port !== this.port || address !== this.address))
      return true;
    if (kind === 'other' || kind === 'child-pid' || kind === 'pam-summary') return false;
    const hasAddress = kind === 'accepted' || kind === 'failed' || kind === 'ended';
    if (hasAddress && address !== undefined && this.address !== undefined && address !== this.address)
      return true;
    if (kind === 'ended') return false;
    return this.isAccepted || (hasEnded && !(kind === 'failed' && port === this.port));
  }

  /** Takes in a line. True when it is a login attempt that no earlier line has told of. */
  learn(line: SshdLine, message: string): boolean {
    const { kind, user, address } = line;
    if (user !== undefined && (this.user === undefined || kind === 'accepted')) this.user = detach(user);
    if (address !== undefined && this.address === undefined) {
      const isCertain = kind !== 'refused' && !message.startsWith('User ');
      if (isCertain) this.address = detach(address);
      else this.peerName = detach(address);
    }
    this.port ??= line.port;

    if (kind === 'invalid-user') this.hasInvalidUser = this.wasTurnedDown = true;
    if (
      kind === 'ended' &&
      !this.hasAttempt &&
      /^\D* (authenticating|invalid) user |Too many auth/.test(message)
    ) {
      this.wasTurnedDown = true;
    }
    if ((kind === 'pam-failure' || kind === 'pam-summary') && this.address === undefined)
      this.learnFromPam(message);
    else if (kind === 'pam-failure') this.wasTurnedDown = true;
    if (kind !== 'accepted' && kind !== 'failed' && kind !== 'refused') return false;

    const isEcho = this.wasJustRefused && kind === 'failed' && line.method === 'keyboard-interactive/pam';
    this.wasJustRefused = kind === 'refused';
    this.isAccepted ||= kind === 'accepted';
    this.hasAttempt = true;
    return !isEcho;
  }

  loginEvent({ kind, user, method }: SshdLine, time: number): LogEvent {
    const event = this.event(time, 'login', kind === 'accepted' ? 'success' : 'failure', method, user);
    // With an audit log of the host, this leads from a login to what it ran.
    if (kind === 'accepted' && this.pid > 0) event.process = { pid: this.pid, name: 'sshd' };
    return event;
  }

  /** For the other lines. A server that takes only keys logs a failed login in no other way. */
  connectionEvent(): LogEvent {
    return this.wasTurnedDown && !this.hasAttempt
      ? this.event(this.otherTime, 'login', 'failure', undefined, this.user)
      : this.event(this.otherTime, 'ssh-connection', undefined, undefined, this.user);
  }

  private learnFromPam(message: string): void {
    const { user, address } = readPamFailure(message);
    this.user ??= user && detach(user);
    this.peerName ??= address && detach(address);
    this.wasTurnedDown = true;
  }

  private event(
    time: number,
    action: string,
    outcome: LogEvent['outcome'],
    code: string | undefined,
    login: string | undefined,
  ): LogEvent {
    const source = this.address ?? this.peerName;
    return {
      time,
      host: this.host,
      provider: 'sshd',
      action,
      outcome,
      code,
      process: undefined,
      user: login === undefined ? undefined : { login },
      network: source === undefined ? undefined : { source, sourcePort: this.port, protocols: PROTOCOLS },
    };
  }
}
