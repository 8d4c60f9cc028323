import { readLines } from '../lines.ts';
import type { Fields, Format, Sample } from '../record.ts';
import { sampleOf } from '../sample.ts';
import { SourceClock } from '../time/clock.ts';
import { epochTime, type Stamp, stampAt } from '../time/stamp.ts';
import { addPairs } from './logfmt.ts';
import { guessRoles, roleValue } from './roles.ts';
import { quietly, settleRoles } from './timed-records.ts';
import { apacheErrorFields, nginxErrorFields } from './web-errors.ts';

interface Found {
  start: number;
  end: number;
  /** Absent for an epoch. */
  stamp?: Stamp;
}

const SAMPLED_LINES = 400;
const LEADING_EPOCH = /1\d{9}(?:\d{3}){0,3}(?:\.\d+)?(?=[\s\]:,])/y;
const WORD_START = /(?<=[\s[(|:=>"])[\dA-Z]/g;
const LONGEST_PREFIX = 80;
const LEVEL = /\b(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|SEVERE|CRITICAL|FATAL|ALERT|EMERGENCY)\b/;

function leadingStamp(line: string): Found | undefined {
  const start = /^[[(<"]/.test(line) ? 1 : 0;
  const stamp = stampAt(line, start);
  if (stamp) return { start, end: stamp.end, stamp };
  LEADING_EPOCH.lastIndex = start;
  return LEADING_EPOCH.test(line) ? { start, end: LEADING_EPOCH.lastIndex } : undefined;
}

/** Also a stamp that follows a level, a pid or a name. An indented line continues an entry. */
function earlyStamp(line: string): Found | undefined {
  const leading = leadingStamp(line);
  if (leading || /^\s/.test(line)) return leading;
  for (const { index } of line.slice(0, LONGEST_PREFIX).matchAll(WORD_START)) {
    const stamp = stampAt(line, index);
    if (stamp) return { start: index, end: stamp.end, stamp };
  }
  return undefined;
}

/** Where entries start with their stamp, a date further into a line is only part of a message. */
function stampFinder(lines: string[]): (line: string) => Found | undefined {
  return lines.filter(leadingStamp).length * 4 >= lines.filter(earlyStamp).length ? leadingStamp : earlyStamp;
}

function fieldsOf(text: string): Fields {
  const found = earlyStamp(text);
  if (!found) return { message: text };
  const timestamp = text.slice(found.start, found.end);
  const rest = text.slice(found.end).replace(/^[\])>"]?[:,]?\s*(?:[-|] )?/, '');
  const isApache = found.start === 1 && /^[A-Z][a-z]{2} [A-Z]/.test(timestamp);
  const known = isApache ? apacheErrorFields(rest) : nginxErrorFields(rest);
  if (known) return { timestamp, ...known };
  const level = LEVEL.exec(text.slice(0, found.end + 60))?.[0];
  return {
    ...(level && { level }),
    ...addPairs(rest, {}),
    timestamp,
    message: found.start > 1 ? text : rest,
  };
}

function detect(sample: Sample): number {
  const lines = sample.lines.slice(0, SAMPLED_LINES);
  const find = stampFinder(lines);
  const share = lines.filter(find).length / lines.length;
  const startsWithEntry = lines[0] !== undefined && find(lines[0]) !== undefined;
  if (find === leadingStamp) return startsWithEntry || share >= 0.05 ? 0.3 : 0;
  // A lone date within a document or a piece of markup does not make it a log.
  const isData = /^\s*(?:<[?!a-zA-Z]|[[\s]*\{)/.test(lines[0] ?? '');
  return !isData && share >= (startsWithEntry ? 0.1 : 0.5) ? 0.2 : 0;
}

/** Any text whose entries have a stamp. A line without one continues the entry before it. */
export const textFormat: Format = {
  name: 'text',
  samples: [
    '2025-03-03 08:15:02,120 ERROR job failed user=deploy\nTraceback (most recent call last):\n  File "job.py", line 3\n2025-03-03 08:15:04,007 INFO retrying',
    '[Mon Mar 03 08:15:02.120331 2025] [authz_core:error] [pid 812:tid 1401] [client 192.0.2.10:50122] AH01630: client denied by server configuration: /srv/private',
    '2025/03/03 08:15:02 [error] 77#77: *5 open() "/srv/x" failed (2: No such file or directory), client: 192.0.2.10, server: example.org, request: "GET /x HTTP/1.1", host: "example.org"',
    'INFO  [main] 2025-03-03 08:15:02,120 Starting\nWARN  [main] 2025-03-03 08:15:03,500 Low on disk',
  ],
  detect,
  async *read(context) {
    const lines = (await sampleOf(context.origin.name, context.content)).lines.slice(0, SAMPLED_LINES);
    const find = stampFinder(lines);
    const sampled = lines.filter(find).map(fieldsOf);
    // A web server's first errors are about its start, and name no client.
    const isWebServer =
      sampled.some((fields) => 'tid' in fields || 'module' in fields || 'client' in fields) ||
      /^\[\w{3} \w{3} /.test(lines[0] ?? '');
    const guessed = {
      ...(isWebServer && { sourceAddress: 'client' }),
      ...guessRoles(sampled).roles,
      time: 'timestamp',
    };
    // In free text, host= mostly names a peer rather than the machine that wrote the line.
    delete guessed.host;
    const roles = settleRoles(context, guessed);

    async function* stamps(): AsyncGenerator<(Stamp | undefined)[]> {
      for await (const batch of readLines(quietly(context), () => undefined))
        yield batch.map(({ text }) => find(text)?.stamp);
    }
    const clock = await SourceClock.survey(context, lines.some((line) => find(line)?.stamp) ? stamps() : []);

    let isInEntry = false;
    yield* readLines(context, (record) => {
      const found = find(record.text);
      if (!found) {
        record.isParsed = isInEntry;
        return;
      }
      if (roles.time !== 'timestamp') record.time = clock.parse(roleValue(record.fields, roles.time));
      else
        record.time = found.stamp
          ? clock.resolve(found.stamp)
          : epochTime(record.text.slice(found.start, found.end));
      if (roles.host) record.host = roleValue(record.fields, roles.host)?.toString();
      record.isParsed = isInEntry = !Number.isNaN(record.time);
    });
  },
  fieldsOf,
};
