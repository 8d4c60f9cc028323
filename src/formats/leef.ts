import { addPair, defineApplianceFormat, splitPairs } from './appliance.ts';
import type { Fields } from './record.ts';

/** Version 2 may name its delimiter, as a character or in hex, in one more header field. */
const DELIMITER_FIELD = /^(?:0?x([\da-f]{2,4})|([^|]?))\|/i;
const KEY = String.raw`([A-Za-z_][\w.-]{0,127})=`;
/** Products also put a plain space, or a tab that syslog has escaped, where the tab should be. */
const AFTER_WHITE_SPACE = new RegExp(String.raw`(?:^|\s|#011)${KEY}`, 'g');
const AT_START = new RegExp(`^ *${KEY}`, 'g');

/** LEEF has no escapes, but some products use CEF's. A lone backslash shows that this one does not. */
function unescape(value: string): string {
  return value.replace(/\\[\\=]/g, '').includes('\\') ? value : value.replace(/\\([\\=])/g, '$1');
}

function readPairs(text: string, fields: Fields): void {
  const add = (key: string, value: string): void =>
    addPair(fields, key, unescape(value.replace(/#011$/, '')));
  const named = fields.leefVersion === '1.0' ? null : DELIMITER_FIELD.exec(text);
  const pairs = text.slice(named?.[0].length);
  const delimiter = named?.[1] ? String.fromCharCode(parseInt(named[1], 16)) : named?.[2] || '\t';
  if (!pairs.includes(delimiter) || delimiter === ' ') {
    const isBarred = !pairs.includes('#011') && /^\w+=[^|]*\|\w+=/.test(pairs);
    if (isBarred) for (const pair of pairs.split('|')) splitPairs(pair, AT_START, add);
    else splitPairs(pairs, AFTER_WHITE_SPACE, add);
    return;
  }
  for (const pair of pairs.split(delimiter)) {
    // Free text may hold `word=`, which is then no key.
    const isFreeText =
      delimiter !== '\t' || /^(?:msg|desc|description|cmd|command\w*|url|request)=/i.test(pair);
    splitPairs(pair, isFreeText ? AT_START : AFTER_WHITE_SPACE, add);
  }
}

export const leefFormat = defineApplianceFormat({
  name: 'leef',
  samples: [
    'LEEF:1.0|Example|Gateway|2.1|100|devTime=Mar 03 2025 08:15:02 UTC\tsrc=192.0.2.10\tdstPort=443\tusrName=deploy',
    '<134>Mar  3 08:15:03 gate LEEF:2.0|Example|Gateway|2.1|101|^|src=192.0.2.11^dst=198.51.100.7',
  ],
  marker: /LEEF: ?(?=\d[\d.]{0,4}\|)/,
  headerNames: ['leefVersion', 'deviceVendor', 'deviceProduct', 'deviceVersion', 'deviceEventClassId'],
  readPairs,
});
