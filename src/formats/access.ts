import { defineLineFormat } from './line-format.ts';
import type { Fields } from './record.ts';
import { digitsAt, plainAddress, presentFields } from './scan.ts';
import { stampAt } from './time/stamp.ts';

/** A line of a common or combined access log. Values are as logged; `-` becomes `undefined`. */
export interface AccessParts {
  /** An address, or a name where the server looks them up. */
  client: string;
  user: string | undefined;
  /** Absent, with `url`, when the client sent something that is not a request. */
  method: string | undefined;
  url: string | undefined;
  status: number | undefined;
  bytes: number | undefined;
  referrer: string | undefined;
  userAgent: string | undefined;
  /** From a `vhost:port` prefix. */
  virtualHost: string | undefined;
  port: number | undefined;
}

export interface AccessLine extends AccessParts {
  stampText: string;
  ident: string | undefined;
  forwardedFor: string | undefined;
  request: string;
  protocol: string | undefined;
  rest: string;
}

const HEAD =
  /^(?:([^\s,]+?)(?::(\d{1,5}))? (?=[\da-fA-F]*[.:]\S* \S+ \S+ \[|\S+ - \S+ \[))?([^\s,]+)((?:, ?[^\s,]+){0,20}) (?:- \[\S+\] (?=- ))?(\S+) (.{1,256}?) \[([^\]]{15,40})\] +"/;
const STATUS_AND_SIZE = /" {1,4}(\d{3}|-)(?: {1,4}(\d+|-))?(?= |$)/g;

function present(value: string | undefined): string | undefined {
  return value === '-' || value === '' ? undefined : value;
}

function isEscaped(text: string, at: number): boolean {
  let start = at;
  while (text.charCodeAt(start - 1) === 92) start--;
  return (at - start) % 2 === 1;
}

/** The end of the quoted value that opens at `at`. Old servers do not escape the quotes within. */
function closingQuote(text: string, at: number): number {
  for (let end = text.indexOf('"', at + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    if ((text[end + 1] ?? ' ') === ' ' && !isEscaped(text, end)) return end;
  }
  return text.length;
}

export function parseAccess(text: string): AccessLine | undefined {
  const head = HEAD.exec(text);
  // Behind a syslog header or another prefix, the real client would end up within the user's name.
  if (!head || (head[5] !== '-' && head[6]!.includes(' '))) return undefined;
  STATUS_AND_SIZE.lastIndex = head[0].length;
  let result = STATUS_AND_SIZE.exec(text);
  while (result && isEscaped(text, result.index)) result = STATUS_AND_SIZE.exec(text);
  if (!result) return undefined;
  const request = text.slice(head[0].length, result.index);
  const [, method, target] = /^([A-Za-z][\w-]*) (.+)$/s.exec(request) ?? [];
  const protocol = target && / ([A-Z]+\/[\d.]+)$/.exec(target)?.[1];
  let at = STATUS_AND_SIZE.lastIndex;
  const [referrer, userAgent] = [0, 1].map(() => {
    if (!text.startsWith(' "', at)) return undefined;
    const start = at + 2;
    at = closingQuote(text, at + 1) + 1;
    return present(text.slice(start, at - 1));
  });
  return {
    client: plainAddress(head[3] ?? ''),
    user: head[6] === '""' ? undefined : present(head[6]),
    method,
    url: protocol ? target.slice(0, -protocol.length - 1) : target,
    status: present(result[1]) === undefined ? undefined : Number(result[1]),
    bytes: present(result[2]) === undefined ? undefined : Number(result[2]),
    referrer,
    userAgent,
    virtualHost: present(head[1]),
    port: head[2] === undefined ? undefined : Number(head[2]),
    stampText: head[7] ?? '',
    ident: present(head[5]),
    forwardedFor: present(head[4]?.slice(1).trim()),
    request,
    protocol,
    rest: text.slice(at).trim(),
  };
}

function fieldsOf(text: string): Fields {
  const line = parseAccess(text);
  if (!line) return { message: text };
  return presentFields({
    vhost: line.virtualHost,
    port: line.port,
    client: line.client,
    proxies: line.forwardedFor,
    ident: line.ident,
    user: line.user,
    timestamp: line.stampText,
    request: line.request,
    method: line.method,
    url: line.url,
    protocol: line.protocol,
    status: line.status,
    bytes: line.bytes,
    referrer: line.referrer,
    user_agent: line.userAgent,
    rest: present(line.rest),
  });
}

/** Nearly every line is of this plain kind, which one match reads. */
const USUAL_LINE =
  /^([^ ,:]+|[\da-f]+:[\da-f:]+) - ([^ "]+) \[(\d\d\/\w\w\w\/\d{4}:\d\d:\d\d):[0-5]\d ([+-]\d{4})\] "([A-Z]+) ([^ "]+) HTTP\/[\d.]+" (\d\d\d) (\d+|-)(?:$| "([^"\\]*)" "([^"\\]*)"(?= |$))/;

export const accessFormat = defineLineFormat<AccessParts>({
  name: 'access',
  samples: [
    '192.0.2.10 - - [03/Mar/2025:08:15:02 +0000] "GET /index.html HTTP/1.1" 200 512',
    '2001:db8::7 - deploy [03/Mar/2025:09:15:03 +0100] "POST /login?next=%2F HTTP/2.0" 302 - "https://example.org/" "curl/8.5.0"',
    'shop.example.org:443 192.0.2.11 - - [03/Mar/2025:08:15:04 +0000] "GET /?q="x" HTTP/1.0" 404 90 "-" "probe"',
    String.raw`192.0.2.12 - - [03/Mar/2025:08:15:05 +0000] "\x16\x03\x01" 400 0 "-" "-"`,
  ],
  confidence: 0.9,
  recognises(text) {
    const line = parseAccess(text);
    return line !== undefined && stampAt(line.stampText) !== undefined;
  },
  reader(clock) {
    let minuteText = '';
    let zoneText = '';
    let minuteStart = NaN;
    const timeOf = (text: string): number => {
      const stamp = stampAt(text);
      return stamp ? clock.resolve(stamp) : NaN;
    };
    return (record) => {
      const { text } = record;
      const usual = USUAL_LINE.exec(text);
      if (usual) {
        const client = usual[1]!;
        const user = usual[2]!;
        if (usual[3] !== minuteText || usual[4] !== zoneText) {
          minuteText = usual[3]!;
          zoneText = usual[4]!;
          minuteStart = timeOf(`${minuteText}:00 ${zoneText}`);
        }
        record.time = minuteStart + digitsAt(text, client.length + user.length + 23, 2) * 1000;
        const size = usual[8]!;
        record.parts = {
          client,
          user: present(user),
          method: usual[5],
          url: usual[6],
          status: digitsAt(usual[7]!, 0, 3),
          bytes: size === '-' ? undefined : digitsAt(size, 0, size.length),
          referrer: present(usual[9]),
          userAgent: present(usual[10]),
          virtualHost: undefined,
          port: undefined,
        };
      } else {
        const line = parseAccess(text);
        if (line) record.time = timeOf(line.stampText);
        record.parts = line;
      }
      if (!Number.isNaN(record.time)) return;
      record.isParsed = false;
      record.parts = undefined;
    };
  },
  fieldsOf,
});
