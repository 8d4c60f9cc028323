/** PAM, su and login lines. Several of them tell of one happening, and only the first counts. */
import type { LogEvent } from '../../entities/log-event.ts';
import type { SyslogParts } from '../../formats/syslog.ts';
import { inNewWording } from './old-pam.ts';

interface SignIn {
  action: string;
  outcome?: 'success' | 'failure';
  user?: string;
  target?: string;
  peer?: string;
  /** Which of the lines about one happening this is. */
  wording: string;
}

const PAM_SESSION =
  /^pam_unix\(([^:)]+):session\): session (opened|closed) for user ([^\s(]+)(?:\(uid=\d+\))?(?: by ([^\s(]*)(?:\(uid=(\d+)\))?)?/;
const PAM_FAILURE = /^pam_unix\(([^:)]+):auth\): authentication failure;/;
const SIGN_IN_SERVICE =
  /^(?:login|remote|gdm3?|gdm-(?!launch)[\w-]+|(?:lightdm|sddm)(?:-autologin)?|[kx]dm|lxdm|slim|greetd|xrdp-sesman|cockpit)$/;
const SU_SERVICE = /^su(?:-l)?$/;
const CRON_SERVICE = /^(?:crond?|atd)$/;

const SU_LINES: [RegExp, 'success' | 'failure'][] = [
  [/^Successful su for (?<target>\S+) by (?<user>\S+)/, 'success'],
  [/^FAILED su for (?<target>\S+) by (?<user>\S+)/, 'failure'],
  [/^\(to (?<target>\S+)\) (?<user>\S+) on /, 'success'],
  [/^FAILED SU \(to (?<target>\S+)\) (?<user>\S+) on /, 'failure'],
  [/^\+ \S+ (?<user>[^\s:]+):(?<target>\S+)$/, 'success'],
  [/^- \S+ (?<user>[^\s:]+):(?<target>\S+)$/, 'failure'],
  [/^BAD SU (?<user>\S+) to (?<target>\S+) on /, 'failure'],
  [/^(?<user>\S+) to (?<target>\S+) on \//, 'success'],
];
const LOGIN_LINES: [RegExp, 'success' | 'failure'][] = [
  [/^LOGIN ON \S+ BY (?<user>\S+)(?: FROM (?<peer>\S+))?/, 'success'],
  [/^(?<user>ROOT) LOGIN +(?:ON|on) \S+(?: (?:FROM|from) '?(?<peer>[^\s']+))?/, 'success'],
  [/^FAILED LOGIN (?:\(\d+\) on \S+(?: from '[^']*')?|\S+ FROM \S+) FOR '?(?<user>[^',]*)/, 'failure'],
];
const SAME_HAPPENING_MS = 10_000;
const MAX_REMEMBERED = 1000;

function readPam(message: string): SignIn | undefined {
  const [, service, verb, user, by, byId] = PAM_SESSION.exec(message) ?? [];
  const wording = 'pam';
  if (service !== undefined) {
    if (verb === 'closed') return { action: 'session-end', user, wording };
    const outcome = 'success';
    if (SU_SERVICE.test(service)) {
      return {
        action: 'su',
        outcome,
        user: by || (byId === '0' ? 'root' : undefined),
        target: user,
        wording,
      };
    }
    if (CRON_SERVICE.test(service)) return { action: 'cron', user, wording };
    return { action: SIGN_IN_SERVICE.test(service) ? 'login' : 'session-start', outcome, user, wording };
  }
  const failed = PAM_FAILURE.exec(message)?.[1];
  if (failed === undefined) return undefined;
  const setting = (name: string): string | undefined => new RegExp(` ${name}=(\\S+)`).exec(message)?.[1];
  const found = { outcome: 'failure', user: setting('user'), peer: setting('rhost'), wording } as const;
  if (SU_SERVICE.test(failed)) {
    return { ...found, action: 'su', user: setting('ruser') ?? setting('logname'), target: found.user };
  }
  return { ...found, action: SIGN_IN_SERVICE.test(failed) ? 'login' : 'credential-check' };
}

function readOwnLine(program: string, message: string): SignIn | undefined {
  const lines = program === 'su' ? SU_LINES : program === 'login' ? LOGIN_LINES : [];
  for (const [index, [pattern, outcome]] of lines.entries()) {
    const found = pattern.exec(message)?.groups;
    if (!found) continue;
    const user = found.user === 'ROOT' ? 'root' : found.user === 'UNKNOWN' ? undefined : found.user;
    return { action: program, outcome, user, target: found.target, peer: found.peer, wording: String(index) };
  }
  return undefined;
}

export class SignIns {
  private readonly told = new Map<string, { time: number; wordings: string[] }>();

  /** False when the line is of another kind. */
  describe(event: LogEvent, parts: SyslogParts): boolean {
    const { program, pid } = parts;
    const said = inNewWording(parts);
    const signIn = said.startsWith('pam_unix(') ? readPam(said) : readOwnLine(program, said);
    if (!signIn) return false;
    const { action, outcome, user, target, peer, wording } = signIn;
    if (user) event.user = { login: user };
    if (target) event.extra = { x_target_user: target };
    if (peer) event.network = { source: peer };
    const hasEchoes = action === 'su' || action === 'login';
    if (hasEchoes && this.isEcho(`${event.host} ${action} ${pid} ${outcome} ${target}`, wording, event.time))
      return true;
    event.action = action;
    event.outcome = outcome;
    return true;
  }

  /** A wording that comes round again tells of a new happening. */
  private isEcho(key: string, wording: string, time: number): boolean {
    const earlier = this.told.get(key);
    if (
      earlier &&
      Math.abs(time - earlier.time) <= SAME_HAPPENING_MS &&
      !earlier.wordings.includes(wording)
    ) {
      earlier.wordings.push(wording);
      return true;
    }
    if (this.told.size >= MAX_REMEMBERED) this.told.clear();
    this.told.set(key, { time, wordings: [wording] });
    return false;
  }
}
