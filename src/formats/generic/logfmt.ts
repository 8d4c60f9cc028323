import { readLines } from '../lines.ts';
import type { Fields, Format, Sample } from '../record.ts';
import { sampleOf } from '../sample.ts';
import { addField, typedValue } from '../scan.ts';
import { guessRoles } from './roles.ts';
import { timedRecords } from './timed-records.ts';

const KEY = /(?<![^\s,;>([])([A-Za-z_@][\w.@/-]{0,99})=/g;
const BARE_VALUE = /\S*/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const SAMPLED_LINES = 200;

function unescape(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(["\\nrt]))/g, (_, code: string | undefined, letter: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter] ?? letter),
  );
}

/** Adds the `key=value` pairs that are anywhere in the text. */
export function addPairs(text: string, fields: Fields): Fields {
  KEY.lastIndex = 0;
  for (let key = KEY.exec(text); key; key = KEY.exec(text)) {
    const start = KEY.lastIndex;
    if (text[start] === '"') {
      let end = start + 1;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      addField(fields, key[1]!, unescape(text.slice(start + 1, end)));
      KEY.lastIndex = end;
    } else {
      BARE_VALUE.lastIndex = start;
      addField(fields, key[1]!, typedValue(BARE_VALUE.exec(text)![0].replace(/[,;]$/, '')));
      KEY.lastIndex = BARE_VALUE.lastIndex;
    }
  }
  return fields;
}

function isLogfmt(line: string): boolean {
  return /^(?:<\d{1,3}>)? *[A-Za-z_@][\w.@/-]*=/.test(line);
}

function fieldsOf(text: string): Fields {
  return isLogfmt(text) ? addPairs(text, {}) : { message: text };
}

function sampleFields(sample: Sample): Fields[] {
  return sample.lines.slice(0, SAMPLED_LINES).filter(isLogfmt).map(fieldsOf);
}

export const logfmtFormat: Format = {
  name: 'logfmt',
  samples: [
    'ts=2025-03-03T08:15:02.120999Z level=warn user=deploy msg="said \\"no\\" twice" took=1.5\nts=2025-03-03T08:15:03Z level=info msg=done',
    'date=2025-03-03 time=08:15:02 devname="edge1" srcip=192.0.2.10 srcport=50122 dstip=198.51.100.4 dstport=443 action="deny"',
  ],
  detect(sample) {
    const records = sampleFields(sample).filter((fields) => Object.keys(fields).length > 1);
    const isMost = records.length * 2 >= Math.min(sample.lines.length, SAMPLED_LINES);
    return isMost && guessRoles(records).roles.time ? 0.5 : 0;
  },
  async *read(context) {
    const sampled = sampleFields(await sampleOf(context.origin.name, context.content));
    yield* timedRecords(context, sampled, (pass) =>
      readLines(pass, (record) => {
        record.isParsed = isLogfmt(record.text);
      }),
    );
  },
  fieldsOf,
};
