/**
 * Reads one message of OpenSSH. A client chooses its user name and may put " from 192.0.2.1" in
 * it, so a name is matched greedily and the address is the last one in the line.
 */

import { plainAddress } from '../../formats/scan.ts';

export type SshdLineKind =
  | 'accepted'
  | 'failed'
  /** PAM refused a keyboard-interactive answer. A `failed` line may follow for the same attempt. */
  | 'refused'
  /** Always the first line of its connection. */
  | 'connected'
  | 'invalid-user'
  /** pam_unix's note of a failure, which sshd logs too. */
  | 'pam-failure'
  /** Another module's note of a failure, or PAM's count of them after the end. */
  | 'pam-summary'
  | 'ended'
  | 'child-pid'
  /** From the listening daemon, which has no connection. */
  | 'daemon'
  | 'other';

export interface SshdLine {
  kind: SshdLineKind;
  user: string | undefined;
  address: string | undefined;
  port: number | undefined;
  method: string | undefined;
}

const ATTEMPT =
  /^\w+ (\S+) for (?:i(?:nvalid|llegal) user )?(.*) from (\S+) port (\d+)(?: ssh\d?)?(?:: .*| ?)$/s;
const ATTEMPT_WITHOUT_PORT = /^\w+ (\S+) for (?:i(?:nvalid|llegal) user )?(.*) from (\S+)(?: ssh\d?)?$/s;
const INVALID_USER = /^\w+ user (.*) from (\S+)(?: port (\d+))? ?$/s;
const CLOSED =
  /^(?:Connection (?:closed|reset) by|Disconnected from|Disconnecting) (?:(?:invalid |authenticating )?user (.*) )?(\S+) port (\d+)(?:: .*)?(?: \[preauth\])?$/s;
const REFUSED =
  /^error: PAM: (?:Authentication fail\w+|authentication error|User not known.*?) for (?:i(?:nvalid|llegal) user )?(.*) from (\S+)$/s;
const NOT_ALLOWED = /^User (.*) from (\S+) not allowed /s;
const CONNECTED = /^Connection from (\S+) port (\d+)/;
const PAM_FAILURE = / rhost=(\S*)(?: +user=(.*\S))?/s;
const ENDED =
  /^(?:error: )?(?:Received disconnect|Disconnect|Connection (?:closed|reset)|fatal: |Did not receive ident|Bad protocol version|Unable to negotiate|banner exchange|Closing connection|Read error from remote|Timeout, client not|ssh_dispatch_run_fatal|kex_exchange_identification|refused connect)/;
const DAEMON =
  /^(?:error: |fatal: )?(?:Server listening|Received (?:signal|SIGHUP)|Bind to port|Cannot bind|(?:beginning|exited|in) MaxStartups|drop connection|srclimit_|Timeout before authentication for connection|Could not load host key|Unable to load host key|Exiting on signal|\/\S+ line \d+: )/;
const PEER =
  /\b(?:from|by|with|to|host|UNKNOWN) (\d+\.\d+\.\d+\.\d+|[\da-f]*:[\da-f]*:[\da-f:.]*[\da-f])(?: port (\d+))?/;
/** Lines that are no attempt, but may be all that a file has of a peer. */
const NAMES_PEER =
  /^(?:reverse mapping checking getaddrinfo for \S+ \[(\S+)\]|Address (\S+) maps to |(?:Postponed|Partial|error: maximum authentication attempts) .* from (\S+) port (\d+)(?: ssh2)?(?: \[preauth\])?$)/s;
const OTHER_PAM_FAILURE = /^(?:pam_\w+\(sshd:auth\):|PAM \d+ more|\d+ more) authentication failures?;/;
const NAMED_USER =
  /^(?:subsystem request for \S+ by user |pam_unix\(sshd:session\): session \w+ for user |input_userauth_request: invalid user |Starting session: .* for |Close session: user )([^\s(]+)/;

const line = (
  kind: SshdLineKind,
  user?: string,
  address?: string,
  port?: string,
  method?: string,
): SshdLine => ({
  kind,
  user: user || undefined,
  address: !address || address === 'UNKNOWN' ? undefined : plainAddress(address),
  port: port === undefined ? undefined : Number(port),
  method,
});

function readUsual(message: string): SshdLine | undefined {
  let match;
  switch (message.charAt(0)) {
    case 'A':
    case 'F': {
      const kind = message.startsWith('Failed ')
        ? 'failed'
        : message.startsWith('Accepted ')
          ? 'accepted'
          : undefined;
      match = kind && (ATTEMPT.exec(message) ?? ATTEMPT_WITHOUT_PORT.exec(message));
      return match ? line(kind!, match[2], match[3], match[4], match[1]) : undefined;
    }
    case 'I':
      match = INVALID_USER.exec(message);
      return match ? line('invalid-user', match[1], match[2], match[3]) : undefined;
    case 'C':
    case 'D':
      match = CLOSED.exec(message);
      return match ? line('ended', match[1], match[2], match[3]) : undefined;
    case 'p':
      return message.startsWith('pam_unix(sshd:auth): authentication failure') ? PAM_FAILURE_LINE : undefined;
    default:
      return undefined;
  }
}

/** Its details are read only when no other line gives them. */
const PAM_FAILURE_LINE = line('pam-failure');
const PAM_SUMMARY_LINE = line('pam-summary');

export function readPamFailure(message: string): SshdLine {
  const match = PAM_FAILURE.exec(message);
  return line('pam-failure', match?.[2], match?.[1]);
}

export function readSshdLine(message: string): SshdLine {
  const usual = readUsual(message);
  if (usual) return usual;
  // Relays add spaces, and rsyslog writes the CR of a CRLF as #015.
  const trimmed = message.trim().replace(/(?:#015){1,4}$/, '');
  return (trimmed !== message && readUsual(trimmed)) || readUnusual(trimmed);
}

function readUnusual(message: string): SshdLine {
  if (message.includes(' rhost=') && OTHER_PAM_FAILURE.test(message)) return PAM_SUMMARY_LINE;
  if (message.startsWith('pam_')) {
    const isEnd = message.startsWith('pam_unix(sshd:session): session closed');
    return line(isEnd ? 'ended' : 'other', NAMED_USER.exec(message)?.[1]);
  }
  let match;
  if ((match = CONNECTED.exec(message))) return line('connected', undefined, match[1], match[2]);
  if ((match = REFUSED.exec(message)))
    return line('refused', match[1], match[2], undefined, 'keyboard-interactive/pam');
  if ((match = NOT_ALLOWED.exec(message))) return line('invalid-user', match[1], match[2]);
  if (message.startsWith('User child is on pid ')) return line('child-pid');
  if (DAEMON.test(message)) return line('daemon');
  if ((match = NAMES_PEER.exec(message)))
    return line('other', undefined, match[1] ?? match[2] ?? match[3], match[4]);
  const user = NAMED_USER.exec(message)?.[1];
  if (!ENDED.test(message)) return line('other', user);
  // What follows the colon of a disconnect is the client's own text.
  const peer = PEER.exec(
    message.startsWith('Bad protocol') ? message.slice(message.lastIndexOf("' from ")) : message,
  );
  return line('ended', user, peer?.[1], peer?.[2]);
}

/** The peer that a line outside any connection names. */
export function peerOf(message: string): { address: string; port: number | undefined } | undefined {
  const match = /^drop connection #\d+ from \[([^\]]+)\]:(\d+)/.exec(message) ?? PEER.exec(message);
  return match
    ? { address: plainAddress(match[1]!), port: match[2] === undefined ? undefined : Number(match[2]) }
    : undefined;
}
