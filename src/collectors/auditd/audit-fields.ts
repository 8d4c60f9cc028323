/** Reads single fields of an audit record, which is far cheaper than splitting all of them. */
import type { UserSighting } from '../../entities/log-event.ts';
import type { AuditParts } from '../../formats/auditd.ts';

const QUOTE = 34;
const APOSTROPHE = 39;
const UNSET_ID = '4294967295';
const decoder = new TextDecoder();

/** A space, the 0x1D before enriched fields, or the end of `msg='…'`. NaN is the end of the text. */
const endsValue = (code: number): boolean => !(code > 32) || code === APOSTROPHE;

/** Where the value of `label` (a name with its `=`) begins, or -1. */
function valueStart({ text, bodyStart }: AuditParts, label: string): number {
  for (let at = text.indexOf(label, bodyStart); at >= 0; at = text.indexOf(label, at + 1)) {
    const before = text.charCodeAt(at - 1);
    if (endsValue(before) || before === 40) return at + label.length;
  }
  return -1;
}

function valueEnd(text: string, start: number): number {
  if (text.charCodeAt(start) === QUOTE) return text.indexOf('"', start + 1) + 1 || text.length;
  let end = start;
  while (!endsValue(text.charCodeAt(end))) end++;
  return end;
}

/** A value as written, quotes included. */
function written(parts: AuditParts, label: string): string | undefined {
  const start = valueStart(parts, label);
  return start < 0 ? undefined : parts.text.slice(start, valueEnd(parts.text, start));
}

const unquote = (value: string): string => value.slice(1, value.endsWith('"') ? -1 : undefined);
const isHex = (value: string): boolean => value.length % 2 === 0 && /^[\dA-F]+$/.test(value);
const isAbsent = (value: string): boolean => value === '' || value === '?' || value === '(null)';

export function hexBytes(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length >> 1);
  const digit = (at: number): number => (hex.charCodeAt(at) & 15) + (hex.charCodeAt(at) > 64 ? 9 : 0);
  for (let at = 0; at < bytes.length; at++) bytes[at] = digit(2 * at) * 16 + digit(2 * at + 1);
  return bytes;
}

/** A quoted string is literal and an unquoted one is hex. */
function decode(value: string): string {
  if (value.charCodeAt(0) === QUOTE) return unquote(value);
  return isHex(value) ? decoder.decode(hexBytes(value)) : value;
}

/** A field that is never hex-encoded. */
export function wordField(parts: AuditParts, label: string): string | undefined {
  const value = written(parts, label);
  if (value === undefined) return undefined;
  // Old PAM records write "(hostname=?, addr=?, terminal=cron res=success)".
  const last = value.charCodeAt(value.length - 1);
  const isListed = last === 44 || (last === 41 && value.charCodeAt(0) !== 40);
  const word = value.charCodeAt(0) === QUOTE ? unquote(value) : isListed ? value.slice(0, -1) : value;
  return isAbsent(word) ? undefined : word;
}

export function textField(parts: AuditParts, label: string): string | undefined {
  const value = written(parts, label);
  return value === undefined || isAbsent(value) ? undefined : decode(value) || undefined;
}

export function numberField(parts: AuditParts, label: string): number | undefined {
  const number = Number(wordField(parts, label));
  return Number.isNaN(number) ? undefined : number;
}

/** The account with the id in one field; an enriched record has its name in another. */
export function userField(parts: AuditParts, idLabel: string, nameLabel: string): UserSighting | undefined {
  const id = wordField(parts, idLabel);
  if (id === undefined || id === UNSET_ID || id === '-1') return undefined;
  const name = wordField(parts, nameLabel);
  return { login: name?.startsWith('unknown(') ? undefined : name, id };
}

/** The arguments in an event's EXECVE records. A long one comes in pieces: `a1[0]`, `a1[1]`… */
export function commandLineOf(records: readonly AuditParts[]): string | undefined {
  const values: string[] = [];
  for (const { type, text, bodyStart } of records) {
    if (type !== 'EXECVE') continue;
    for (let at = bodyStart, equals; (equals = text.indexOf('=', at)) >= 0;) {
      while (text.charCodeAt(at) === 32) at++;
      const end = valueEnd(text, equals + 1);
      const last = text.charCodeAt(equals - 1);
      const isPiece = last === 93;
      if (text.charCodeAt(at) === 97 && (isPiece || (last >= 48 && last <= 57))) {
        const value = text.slice(equals + 1, end);
        if (isPiece && values.length > 0 && !text.startsWith('[0]', equals - 3)) {
          // Joined before decoding, because a piece can end inside a character.
          const head = values.pop()!;
          values.push(value.startsWith('"') ? head.slice(0, -1) + value.slice(1) : head + value);
        } else {
          values.push(value);
        }
      }
      at = end + 1;
    }
  }
  return values.length === 0 ? undefined : values.map(decode).join(' ');
}
