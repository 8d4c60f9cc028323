import { addPair, defineApplianceFormat, splitPairs } from './appliance.ts';

/** An escaped `=` is no key's, since a key cannot end in a backslash. */
const KEY = /(?:^|\s)([A-Za-z_][\w.[\]-]{0,127})=/g;
const ESCAPES: Readonly<Partial<Record<string, string>>> = { n: '\n', r: '\r' };
/** A backslash that escapes nothing shows a product that does not escape them, as in `C:\Users\new`. */
const RAW_BACKSLASH = /\\[^\\=|nr"\]]/;

/** These hold no line break, so in `CORP\root` the backslash is raw too. */
const NAME_KEY = /(?:user|name|path|proc)$/i;

function unescape(key: string, value: string): string {
  if (!value.includes('\\')) return value;
  const unpaired = value.replaceAll('\\\\', '');
  if (RAW_BACKSLASH.test(unpaired) || (NAME_KEY.test(key) && /\\[nr]/.test(unpaired)))
    return value.replaceAll('\\=', '=');
  return value.replace(/\\(.)/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
}

/** A quoted value may hold what looks like further pairs. */
function readPairs(text: string, add: (key: string, value: string) => void): void {
  let rest = 0;
  for (const quoted of text.matchAll(
    /(?:^|\s)([A-Za-z_][\w.-]{0,127})="((?:[^"\\]|\\.){0,65536})"(?=\s+[\w.-]{1,128}=|\s*$)/g,
  )) {
    splitPairs(text.slice(rest, quoted.index), KEY, add);
    add(quoted[1]!, quoted[2]!);
    rest = quoted.index + quoted[0].length;
  }
  splitPairs(text.slice(rest), KEY, add);
}

export const cefFormat = defineApplianceFormat({
  name: 'cef',
  samples: [
    'CEF:0|Example|Gateway|2.1|100|Connection blocked|5|rt=1740989702000 src=192.0.2.10 dst=198.51.100.7 dpt=443 act=block',
    '<134>Mar  3 08:15:03 gate CEF:0|Example|Gateway|2.1|101|Rule changed|Low|suser=deploy msg=Set limit\\=5 for all',
  ],
  // Some relays take `CEF:` for the program's name and drop it.
  marker: /CEF: ?(?=\d[\d.]{0,4}\|)|(?:^|: )(?=[01]\|(?:(?:[^|=\\]|\\.){0,200}\|){5}[\w -]{1,12}\| ?\w+=)/,
  headerNames: [
    'cefVersion',
    'deviceVendor',
    'deviceProduct',
    'deviceVersion',
    'deviceEventClassId',
    'name',
    'severity',
  ],
  readPairs: (text, fields) => readPairs(text, (key, value) => addPair(fields, key, unescape(key, value))),
});
