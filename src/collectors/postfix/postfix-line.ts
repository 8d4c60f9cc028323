import type { LogEvent } from '../../entities/log-event.ts';
import { isAddress } from '../network/sightings.ts';

/** A short id is hex. A long one has no vowels, and a `z` between its time and its inode. */
const QUEUE_ID =
  /^([\dA-F]{6,20}|[\dB-DF-HJ-NP-TV-Zb-df-hj-np-tv-z]{10,}z[\dB-DF-HJ-NP-TV-Zb-df-hj-np-tv-y]+): /;
const PEER = /(?:^|\s|client=|relay=)(?:[\w.-]*)\[([\da-fA-F.:]+)\](?::(\d+))?/;
const RECIPIENT = /^\w+: to=<(.*?)>, /;
const STATUS = /, (?:dsn=([\d.]+), )?status=(\w+)/;
const SMTP = ['tcp', 'smtp'];

export const isPostfix = (program: string): boolean => program.includes('postfix');

/** Milters log under the id of the mail that they check. */
export const isMilter = (program: string): boolean => program === 'opendkim' || program === 'opendmarc';

export const queueIdOf = (message: string): string | undefined => QUEUE_ID.exec(message)?.[1];
export const recipientOf = (message: string): string | undefined => RECIPIENT.exec(message)?.[1];
export const statusOf = (message: string): string | undefined => STATUS.exec(message)?.[2];

/** The first `name[address]:port` of a line. */
export function peerOf(message: string): { address: string; port: number | undefined } | undefined {
  const [, address, port] = PEER.exec(message.slice(0, 1024)) ?? [];
  if (address === undefined || !isAddress(address)) return undefined;
  return { address, port: port === undefined ? undefined : Number(port) };
}

export function describePostfixLine(event: LogEvent, program: string, message: string): boolean {
  const recipient = recipientOf(message);
  const peer = peerOf(recipient === undefined ? message : message.replace(/ status=.*/s, ''));
  if (peer && /\/[sl]mtp$/.test(program)) {
    event.network = { destination: peer.address, destinationPort: peer.port, protocols: SMTP };
  } else if (peer && /\/(?:smtpd|postscreen)$/.test(program)) {
    event.network = { source: peer.address, sourcePort: peer.port, protocols: SMTP };
  }

  if (recipient !== undefined) {
    const [, code, status] = STATUS.exec(message) ?? [];
    event.action = 'mail-delivery';
    event.code = code;
    event.outcome =
      status === undefined ? undefined : /^(sent|deliverable)$/.test(status) ? 'success' : 'failure';
    event.extra = { x_recipient: recipient, ...(status && { x_status: status }) };
  } else if (/^\w+: (?:milter-)?reject: /.test(message)) {
    const [, sender, to] = /[;,] from=<([^>]*)>(?:,? to=<([^>]*)>)?/.exec(message) ?? [];
    event.action = 'mail-reject';
    event.outcome = 'failure';
    event.extra = { ...(sender && { x_sender: sender }), ...(to && { x_recipient: to }) };
  } else if (/^warning: \S+ SASL \S+ authentication failed/.test(message)) {
    event.action = 'mail-login';
    event.outcome = 'failure';
  }
  const login = /, sasl_username=([^\s,]+)/.exec(message)?.[1];
  if (login !== undefined && !login.startsWith('(')) event.user = { login };
  return true;
}
