import { auditTypeName } from './audit-types.ts';
import { defineLineFormat } from './line-format.ts';
import type { Fields } from './record.ts';
import { addField, digitsAt, nameAt, typedValue } from './scan.ts';

export interface AuditParts {
  node: string | undefined;
  /** The record type's name, also where the kernel gave its number. */
  type: string;
  /** The audit stamp in epoch milliseconds. Behind a syslog header it is not the record's time. */
  stamp: number;
  serial: number;
  /** The text that was parsed. Its `name=value` fields start at `bodyStart`. */
  text: string;
  bodyStart: number;
}

const HEADER = /(?:(?:node|host)=[^ ]+ )?type=[^ ]+ (?:msg=)?audit\(\d{1,11}\.\d{3}:\d{1,15}\):?/y;

function parseAuditAt(text: string, start: number): AuditParts | undefined {
  HEADER.lastIndex = start;
  if (!HEADER.test(text)) return undefined;
  const end = HEADER.lastIndex;
  let node: string | undefined;
  if (text.charCodeAt(start) !== 116) {
    const nodeEnd = text.indexOf(' ', start);
    node = nameAt(text, start + 5, nodeEnd);
    start = nodeEnd + 1;
  }
  const typeEnd = text.indexOf(' ', start);
  let type = nameAt(text, start + 5, typeEnd);
  if (type.charCodeAt(0) <= 57 || type.charCodeAt(type.length - 1) === 93) type = auditTypeName(type);
  let at = typeEnd + (text.charCodeAt(typeEnd + 1) === 109 ? 11 : 7);
  let seconds = 0;
  for (let code; (code = text.charCodeAt(at++)) !== 46;) seconds = seconds * 10 + code - 48;
  const stamp = seconds * 1000 + digitsAt(text, at, 3);
  let serial = 0;
  at += 4;
  for (let code; (code = text.charCodeAt(at++)) !== 41;) serial = serial * 10 + code - 48;
  return {
    node,
    type,
    stamp,
    serial,
    text,
    bodyStart: end < text.length && text.charCodeAt(end) === 32 ? end + 1 : end,
  };
}

const PAYLOAD_PREFIX = /^ *(?:\[ *\d+\.\d+\] )?(?:audit: )?/;

/** The audit record in a syslog message, as the kernel or a dispatcher forwards it. */
export function parseAuditPayload(message: string): AuditParts | undefined {
  if (!message.includes('audit(')) return undefined;
  return parseAuditAt(message, PAYLOAD_PREFIX.exec(message)?.[0].length ?? 0);
}

// eslint-disable-next-line no-control-regex -- 0x1D comes before the enriched fields
const FIELD = /(?<![^\s\x1d'({])([\w[\]-]+)=(?!')(?:"([^"]*)"|(\{[^{}]*\}|[^\s\x1d']*))/g;
/** Fields that the kernel writes in hex when they hold a space, a quote or a control character. */
const TEXT_FIELD = /^(?:acct|cmd|comm|cwd|data|dir|exe|file|key|name|ocomm|path|proctitle|watch)$/;
const ARGUMENT = /^a\d+(?:\[\d+\])?$/;
const decoder = new TextDecoder();

function fromHex(hex: string): string {
  const bytes = Uint8Array.from({ length: hex.length / 2 }, (_, at) =>
    parseInt(hex.slice(at * 2, at * 2 + 2), 16),
  );
  return decoder.decode(bytes).replaceAll('\0', ' ');
}

function fieldsOf(text: string): Fields {
  const parts = parseAuditPayload(text);
  if (!parts) return { message: text };
  const { node, type, stamp, serial } = parts;
  const fields: Fields = { ...(node && { node }), type, timestamp: stamp / 1000, serial };
  for (const [, name = '', quoted, bare = ''] of text.slice(parts.bodyStart).matchAll(FIELD)) {
    const isArgument = ARGUMENT.test(name);
    const isText = isArgument ? type === 'EXECVE' : TEXT_FIELD.test(name);
    if (quoted !== undefined) addField(fields, name, quoted);
    else if (isText && bare.length % 2 === 0 && /^[\dA-F]+$/.test(bare))
      addField(fields, name, fromHex(bare));
    // Registers and socket addresses are hex even when they have no letter in them.
    else addField(fields, name, isArgument || name === 'saddr' || name === 'arch' ? bare : typedValue(bare));
  }
  return fields;
}

/** `ausearch -i` writes a local date, and drops the quotes that show where a value ends. */
const INTERPRETED = /^(?:node=\S+ )?type=\S+ msg=audit\(\d+[/.-]\d+[/.-]\d+ /;

/** What `ausearch` prints between events. */
function isSeparator(text: string): boolean {
  return text === '----' || text.startsWith('time->');
}

export const auditdFormat = defineLineFormat<AuditParts>({
  name: 'auditd',
  samples: [
    'type=SYSCALL msg=audit(1740989702.120:811): arch=c000003e syscall=59 success=yes exit=0 ppid=900 pid=912 uid=1001 comm="ls" exe="/usr/bin/ls"\x1dUID="deploy"',
    'type=EXECVE msg=audit(1740989702.120:811): argc=2 a0="ls" a1=6D792066696C6573',
    `node=db1 type=USER_LOGIN msg=audit(1740989710.004:77): pid=640 uid=0 msg='op=login acct="deploy" addr=192.0.2.10 res=failed'`,
    'type=1400 audit(1740989711.500:78): apparmor="DENIED" operation="open" name="/etc/shadow" pid=655',
  ],
  confidence: 0.95,
  recognises: (line) => parseAuditPayload(line) !== undefined || isSeparator(line) || INTERPRETED.test(line),
  reader: (_, context) => {
    let hasWarned = false;
    return (record) => {
      const parts = parseAuditAt(record.text, 0) ?? parseAuditPayload(record.text);
      if (parts) {
        record.parts = parts;
        record.time = parts.stamp;
        record.host = parts.node;
      } else if (isSeparator(record.text)) return 'skip';
      else {
        record.isParsed = false;
        if (!hasWarned && INTERPRETED.test(record.text)) {
          hasWarned = true;
          context.warn(
            `Line ${record.line} is the first that was written by ausearch -i, whose lines are not read. Use the audit log itself, or ausearch --raw.`,
          );
        }
      }
      return undefined;
    };
  },
  fieldsOf,
});
