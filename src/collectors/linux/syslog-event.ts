import type { LogEvent } from '../../entities/log-event.ts';
import { parseAccess } from '../../formats/access.ts';
import type { SyslogParts } from '../../formats/syslog.ts';
import type { RecordMapper } from '../collector.ts';
import { httpOutcome, isAddress } from '../network/sightings.ts';
import { describePostfixLine, isPostfix } from '../postfix/postfix-line.ts';
import { peerOf } from '../sshd/sshd-line.ts';
import { isSshd } from '../sshd/sshd.ts';
import { describeAccountChange } from './accounts.ts';
import { isCron } from './cron.ts';
import { describePacket } from './netfilter.ts';
import { repeatOf } from './repeats.ts';
import { SignIns } from './sign-ins.ts';
import { commandProcess, isSudo, sudoEvent } from './sudo.ts';

const WEB_SERVER = /^(?:nginx|apache|httpd)/;
const CRON_COMMAND = /^\((\S+)\) CMD \((.*?)\)?$/s;
const DNS_QUERY = /^(?:\d+ \S+ )?query\[(\w+)\] (\S+) from (\S+)$/;
const BIND_QUERY = /client (?:@\S+ )?([^\s#]+)#(\d+).*?: query: (\S+) IN (\w+)/;
const MAIL_CLIENT = /\brip=([\da-f.:]+)(?:, lip=([\da-f.:]+))?/;

function describeCron(event: LogEvent, message: string): boolean {
  const [, login, command] = CRON_COMMAND.exec(message) ?? [];
  if (command === undefined) return false;
  event.action = 'cron';
  event.user = { login };
  event.process = commandProcess(command.trim(), login);
  return true;
}

function describeKernel(event: LogEvent, message: string): boolean {
  if (!/^(?:\[ *0\.0+\] )?Linux version \d/.test(message)) return false;
  event.action = 'boot';
  event.isBoot = true;
  return true;
}

function describeLookup(event: LogEvent, program: string, message: string): boolean {
  let type, name, source, port;
  if (program === 'named') [, source, port, name, type] = BIND_QUERY.exec(message.slice(0, 1024)) ?? [];
  else [, type, name, source] = DNS_QUERY.exec(message) ?? [];
  if (name === undefined) return false;
  event.action = 'dns-query';
  event.code = type;
  event.domain = name;
  event.network = { source, sourcePort: port === undefined ? undefined : Number(port), protocols: ['dns'] };
  return true;
}

function describeMailClient(event: LogEvent, message: string): boolean {
  const [, source, destination] = MAIL_CLIENT.exec(message) ?? [];
  if (source === undefined || !isAddress(source)) return false;
  event.network = { source, destination };
  const login = /\buser=<([^>]+)>/.exec(message)?.[1];
  if (login !== undefined) event.user = { login };
  const isSuccess = /^\w+-login: (?:Login|Logged in): /.test(message);
  if (isSuccess || message.includes('(auth failed')) {
    event.action = 'mail-login';
    event.outcome = isSuccess ? 'success' : 'failure';
  }
  return true;
}

/** A web server that sends its access log to syslog. */
function describeRequest(event: LogEvent, message: string): boolean {
  const line = parseAccess(message);
  if (!line) return false;
  const { client, user, url, status, bytes } = line;
  event.action = 'http-request';
  event.outcome = httpOutcome(status);
  event.code = status;
  event.url = url;
  if (user !== undefined) event.user = { login: user };
  event.network = { source: client, protocols: ['tcp', 'http'], destinationBytes: bytes };
  return true;
}

function describeByProgram(event: LogEvent, { program, message }: SyslogParts): boolean {
  if (isPostfix(program)) return describePostfixLine(event, program, message);
  if (program === 'kernel') return describeKernel(event, message);
  if (program === 'dovecot') return describeMailClient(event, message);
  if (program === 'dnsmasq' || program === 'named') return describeLookup(event, program, message);
  if (WEB_SERVER.test(program)) return describeRequest(event, message);
  if (isCron(program)) return describeCron(event, message);
  if (!isSshd(program)) return describeAccountChange(event, program, message);
  const peer = peerOf(message);
  if (peer) event.network = { source: peer.address, sourcePort: peer.port, protocols: ['tcp', 'ssh'] };
  return peer !== undefined;
}

/** The mapper of syslog and journald records for one replay. */
export function createSyslogMapper(): RecordMapper {
  const signIns = new SignIns();

  function eventOf(time: number, host: string | undefined, parts: SyslogParts): LogEvent {
    const sudo = isSudo(parts.program) ? sudoEvent(time, host, parts.message) : undefined;
    if (sudo) return sudo;
    const event: LogEvent = { time, host, provider: parts.program || undefined };
    if (!describeByProgram(event, parts) && !signIns.describe(event, parts))
      describePacket(event, parts.message);
    return event;
  }

  return ({ time, host, parts: given }) => {
    const parts = given as SyslogParts | undefined;
    if (!parts) return { time, host };
    const repeat = repeatOf(parts.message);
    if (!repeat) return eventOf(time, host, parts);
    const event = eventOf(time, host, { ...parts, message: repeat.message ?? '' });
    return { ...event, extra: { ...event.extra, x_repeat_count: repeat.count } };
  };
}
