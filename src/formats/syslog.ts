import { defineLineFormat } from './line-format.ts';
import { probeLines } from './lines.ts';
import type { Fields, Format, LogRecord } from './record.ts';
import { withRunOnLines } from './run-on-lines.ts';
import { addField, digitsAt, nameAt, presentFields, typedValue } from './scan.ts';
import { SourceClock } from './time/clock.ts';
import { monthAt, type Stamp, stampAt } from './time/stamp.ts';

/** The `parts` of syslog and journald records. */
export interface SyslogParts {
  /** As logged, such as `sshd` or `postfix/smtpd`. Empty when the line names none. */
  program: string;
  pid: number | undefined;
  message: string;
  /** The message goes on in the next records, which have no `parts`. */
  runsOn?: boolean;
}

export interface SyslogLine extends SyslogParts {
  priority: number | undefined;
  /** Absent where RFC 5424 gives `-`. */
  stamp: Stamp | undefined;
  stampText: string;
  host: string | undefined;
  messageId?: string;
  structuredData?: string;
}

const PRIORITY = /^(?:\d{1,5} )?<(\d{1,3})>(1 )? ?/;
const RFC_5424 = / (\S+) (\S+) (\S+) (\S+)(?: |$)/y;
const STRUCTURED_ELEMENT = /\[[^\s\]="]+(?: [^\s\]="]+="(?:[^"\\]|\\.){0,65536}")* ?\]/y;
const FACILITY_AND_LEVEL = String.raw`(?:[a-z]+\d?\.(?:emerg|alert|crit|err|error|warn|warning|notice|info|debug) |<[a-z\d]+\.[a-z]+> |[a-z\d|]+:(?:emerg|alert|crit|err|warn|notice|info|debug)(?:\|[a-z]+)? )?`;
const HOST = String.raw`(?:(?!(?:--- )?last message repeated)([^\s[\]]*[^\s:[\]]|[\da-f:]+::)(?: +|$))?`;
/** GDM writes a stray bracket after its name. */
const TAG = String.raw`(?:([^\s:[\]]+|[A-Z][\w.]*(?: [A-Z][\w.]*){1,3}(?=\[\d))\]?(?:\[(\d{1,10})\]:?|\[[^\s\]]*\]:|:(?= |$)) ?)?`;
const RFC_3164 = new RegExp(`:? +${FACILITY_AND_LEVEL}${HOST}${FACILITY_AND_LEVEL}${TAG}`, 'y');
const LEVEL_WORD =
  /^(?:trace|debug|info|notice|warn|warning|error|err|severe|fatal|critical|crit|stdout|stderr)$/i;

const SOLARIS_ID = /\[ID \d{1,10} \w+\.\w+\] /y;

function messageFrom(text: string, start: number): string {
  if (text.charCodeAt(start) === 91) {
    SOLARIS_ID.lastIndex = start;
    if (SOLARIS_ID.test(text)) start = SOLARIS_ID.lastIndex;
  }
  return text.charCodeAt(text.length - 1) > 32 ? text.slice(start) : text.slice(start).trimEnd();
}

/** Any syslog line: RFC 3164, RFC 5424, or either with another kind of stamp. */
export function parseSyslog(text: string): SyslogLine | undefined {
  const prefix = PRIORITY.exec(text);
  const start = prefix?.[0].length ?? 0;
  const stamp = stampAt(text, start);
  const isRfc5424 = prefix?.[2] !== undefined;
  if (!stamp && !(isRfc5424 && text[start] === '-')) return undefined;
  const end = stamp?.end ?? start + 1;
  const line: SyslogLine = {
    priority: prefix ? Number(prefix[1]) : undefined,
    stamp,
    stampText: text.slice(start, end),
    host: undefined,
    program: '',
    pid: undefined,
    message: '',
  };
  return (isRfc5424 && readRfc5424(text, end, line)) || readRfc3164(text, end, line) ? line : undefined;
}

function readRfc3164(text: string, at: number, line: SyslogLine): boolean {
  RFC_3164.lastIndex = at;
  const header = RFC_3164.exec(text);
  if (!header) return false;
  line.host = header[1];
  line.program = header[2] ?? '';
  line.pid = header[3] === undefined ? undefined : Number(header[3]);
  line.message = messageFrom(text, RFC_3164.lastIndex);
  return true;
}

function readRfc5424(text: string, at: number, line: SyslogLine): boolean {
  RFC_5424.lastIndex = at;
  const header = RFC_5424.exec(text);
  if (!header) return false;
  const [, host, program, pid, messageId] = header.map((value) => (value === '-' ? undefined : value));
  let end = RFC_5424.lastIndex;
  STRUCTURED_ELEMENT.lastIndex = end;
  while (STRUCTURED_ELEMENT.test(text)) end = STRUCTURED_ELEMENT.lastIndex;
  line.host = host;
  // Relays put a whole BSD tag where the name belongs.
  const [, name = program, tagPid = pid] = /^(.+)\[(\d+)\]:?$/.exec(program ?? '') ?? [];
  line.program = name ?? '';
  line.pid = tagPid && /^\d{1,10}$/.test(tagPid) ? Number(tagPid) : undefined;
  line.messageId = messageId;
  line.structuredData = text.slice(RFC_5424.lastIndex, end);
  line.message = messageFrom(text, end).replace(/^(?:-(?= |$))? *\ufeff?/, '');
  return true;
}

const USUAL_HEADER =
  /[A-Z][a-z]{2} [ \d]\d [0-2]\d:[0-5]\d:[0-5]\d [a-zA-Z][\w.-]* [\w/.-]+(?:\[\d{1,10}\])?: /y;
const USUAL_TAIL = / [a-zA-Z][\w.-]* [\w/.-]+(?:\[\d{1,10}\])?: /y;

/** Reads ` host program[pid]: message` from `at`, where the header is known to end at `messageStart`. */
function readUsualTail(record: LogRecord<SyslogParts>, at: number, messageStart: number): void {
  const { text } = record;
  const hostEnd = text.indexOf(' ', at + 1);
  let programEnd = messageStart - 2;
  let pid: number | undefined;
  if (text.charCodeAt(programEnd - 1) === 93) {
    const digitsEnd = programEnd - 1;
    for (programEnd = digitsEnd - 2; text.charCodeAt(programEnd) !== 91;) programEnd--;
    pid = digitsAt(text, programEnd + 1, digitsEnd - programEnd - 1);
  }
  record.host = nameAt(text, at + 1, hostEnd);
  record.parts = {
    program: nameAt(text, hostEnd + 1, programEnd),
    pid,
    message: messageFrom(text, messageStart),
  };
}

function readSyslog(record: LogRecord<SyslogParts>, clock: SourceClock): void {
  const { text } = record;
  USUAL_HEADER.lastIndex = 0;
  const month = USUAL_HEADER.test(text) ? monthAt(text, 0) : undefined;
  if (month !== undefined) {
    const day = text.charCodeAt(4) === 32 ? digitsAt(text, 5, 1) : digitsAt(text, 4, 2);
    const second = (digitsAt(text, 7, 2) * 60 + digitsAt(text, 10, 2)) * 60 + digitsAt(text, 13, 2);
    record.time = clock.fromLocal(clock.yearlessDay(month, day) + second * 1000);
    return readUsualTail(record, 15, USUAL_HEADER.lastIndex);
  }
  const stamp = stampAt(text);
  USUAL_TAIL.lastIndex = stamp?.end ?? 0;
  if (stamp?.offsetMinutes !== undefined && USUAL_TAIL.test(text)) {
    record.time = clock.resolve(stamp);
    return readUsualTail(record, stamp.end, USUAL_TAIL.lastIndex);
  }
  const line = parseSyslog(text);
  if (!line) {
    record.isParsed = false;
    return;
  }
  const { host, program, pid, message } = line;
  if (line.stamp) record.time = clock.resolve(line.stamp);
  record.host = host && nameAt(host, 0, host.length);
  record.parts = { program: nameAt(program, 0, program.length), pid, message };
}

function fieldsOf(text: string): Fields {
  const line = parseSyslog(text);
  if (!line) return { message: text };
  const { priority } = line;
  const fields = presentFields({
    timestamp: line.stampText,
    host: line.host,
    program: line.program || undefined,
    pid: line.pid,
    facility: priority === undefined ? undefined : priority >> 3,
    severity: priority === undefined ? undefined : priority & 7,
    msgid: line.messageId,
    message: line.message,
  });
  let element = '';
  const pieces = line.structuredData?.matchAll(/\[([^\s\]]+)| ([^=]+)="((?:[^"\\]|\\.)*)"/g) ?? [];
  for (const [, id, name, value = ''] of pieces) {
    if (id) element = id;
    else addField(fields, `${element}.${name}`, typedValue(value.replace(/\\(["\\\]])/g, '$1')));
  }
  return fields;
}

function recognises(text: string): boolean {
  const line = parseSyslog(text);
  if (!line) return false;
  if (line.priority !== undefined) return true;
  if (LEVEL_WORD.test(line.host ?? '') || LEVEL_WORD.test(line.program)) return false;
  if (line.host !== undefined && !/^\w[\w.:-]*$/.test(line.host)) return false;
  // Many applications start a line with a stamp, so any but the BSD one needs a host and a tag too.
  const isBsd = /^[A-Z][a-z]{2} [ \d]?\d \d\d:/.test(text);
  return isBsd || (line.program !== '' && (line.pid !== undefined || (!!line.host && /^\S+T/.test(text))));
}

const syslogLines = defineLineFormat<SyslogParts>({
  name: 'syslog',
  samples: [
    'Mar  3 08:15:02 web1 sshd[4121]: Accepted publickey for deploy from 192.0.2.10 port 50122 ssh2',
    'Mar  3 08:15:09 web1 sudo:   deploy : TTY=pts/0 ; PWD=/srv ; USER=root ; COMMAND=/usr/bin/id',
    'Mar  3 08:15:10 last message repeated 2 times',
    '2025-03-03T08:16:00.250113+01:00 web1.example.org systemd[1]: Started Daily clean-up.',
    '<38>1 2025-03-03T08:17:00Z gate sshd 991 - [origin ip="192.0.2.1"] Invalid user test from 192.0.2.77',
  ],
  confidence: 0.7,
  recognises,
  async openClock(context) {
    const lines = await probeLines(context.content);
    // Runs of lines from one day say no more than their first.
    const dayChanges = lines.filter(
      (line, index) => !lines[index - 1]?.startsWith(line.slice(0, 7)) || !monthAt(line, 0),
    );
    return SourceClock.survey(context, [
      dayChanges.map((line) => stampAt(line, PRIORITY.exec(line)?.[0].length)),
    ]);
  },
  reader: (clock) => (record) => readSyslog(record, clock),
  fieldsOf,
});

export const syslogFormat: Format = {
  ...syslogLines,
  read: (context) => withRunOnLines(syslogLines.read(context)),
};
