import type { FieldValue } from '../formats/record.ts';
import type { Analytic } from './analytic.ts';
import { base64Text } from './base64.ts';
import { defaultPaths, isPresent, namedColumn, textOf, type PathsByType } from './columns.ts';

const TEXT_PATHS: PathsByType = new Map([
  ['url', ['value']],
  ['artifact', ['payload_bin']],
  ['network-traffic', ['src_payload_ref.payload_bin', 'dst_payload_ref.payload_bin']],
  ['x-oca-event', ['url_ref.value', 'original_ref.payload_bin', 'x_raw']],
  ['x-session', ['x_raw']],
  ['process', ['command_line']],
]);
const REQUEST_ATTRIBUTE = /request_header|request_value|user_?agent|referr?er/i;

const MAX_DEPTH = 200;
const MAX_DECODINGS = 4;
const ESCAPE = /%([\da-f]{2})|\\x([\da-f]{2})|[\\%]u([\da-f]{4})/gi;

function unescaped(text: string): string {
  let current = text;
  for (let round = 0; round < MAX_DECODINGS; round++) {
    const next = current
      .replace(/%c4%b1/gi, 'ı')
      .replace(ESCAPE, (_, a?: string, b?: string, c?: string) =>
        String.fromCharCode(parseInt(a ?? b ?? c ?? '', 16)),
      );
    if (next === current) break;
    current = next;
  }
  return current;
}

// Upper-casing first turns a dotless i into an I, as Java does.
const isJndi = (body: string): boolean => body.slice(0, 5).toUpperCase() === 'JNDI:';

/** What Log4j puts in place of `${body}`. A lookup that depends on the victim stays as it is. */
function substitute(body: string): string {
  const fallback = body.indexOf(':-');
  const lookup = fallback < 0 ? body : body.slice(0, fallback);
  const colon = lookup.indexOf(':');
  const [prefix, key] = [lookup.slice(0, Math.max(0, colon)).toLowerCase(), lookup.slice(colon + 1)];
  if (prefix === 'lower') return key.toLowerCase();
  if (prefix === 'upper') return key.toUpperCase();
  if (prefix === 'date' && /^'[^']*'$/.test(key)) return key.slice(1, -1);
  if (prefix === 'base64') return base64Text(key) ?? '';
  return fallback < 0 ? `\${${body}}` : body.slice(fallback + 2);
}

/** The first JNDI lookup in the text, with the lookups nested in it resolved. */
function findExploit(text: string, canRescan = true): string | undefined {
  if (!text.includes('${')) return undefined;
  const outer: string[] = [];
  let current = '';
  const exploit = (end: string): string => `\${jndi:${current.slice(5)}${end}`;
  for (const piece of text.split(/(\$\{|\})/)) {
    if (piece === '${') {
      // No honest text nests this deep, so it is reported although it is not resolved.
      if (outer.length === MAX_DEPTH) return text.slice(text.indexOf('${')).slice(0, 200);
      outer.push(current);
      current = '';
    } else if (piece === '}' && outer.length > 0) {
      if (isJndi(current)) return exploit('}');
      current = (outer.pop() ?? '') + substitute(current);
    } else current += piece;
  }
  // A log may cut the line before the closing brace.
  while (outer.length > 0) {
    if (isJndi(current)) return exploit('');
    current = `${outer.pop() ?? ''}\${${current}`;
  }
  // A lookup's result can itself spell a lookup.
  return canRescan && current !== text ? findExploit(current, false) : undefined;
}

export const log4shell: Analytic = {
  name: 'log4shell-deobfuscation-and-detection',
  aliases: ['log4shell'],
  description: 'Adds exploit, a JNDI lookup with its disguise removed, and original, the text that held it.',
  arguments: [
    {
      name: 'attribute',
      description: 'The text to search; by default URLs, headers and payloads.',
      isAttribute: true,
    },
  ],

  async run(input, context) {
    const named = context.arguments.text('attribute');
    const paths = named === undefined ? [...defaultPaths(input, TEXT_PATHS)] : [named];
    if (named === undefined)
      paths.push(...(await input.attributes()).filter((path) => REQUEST_ATTRIBUTE.test(path)));
    const exploit = new Array<FieldValue>(input.size).fill(null);
    const original = new Array<FieldValue>(input.size).fill(null);
    let hasText = input.size === 0;
    for (const path of paths) {
      const column = await (named === undefined ? input.column(path) : namedColumn(input, path, 'attribute'));
      const isPayload = path.endsWith('payload_bin');
      column.forEach((value, row) => {
        if (!isPresent(value) || exploit[row] !== null) return;
        hasText = true;
        const text = (isPayload ? base64Text(textOf(value)) : undefined) ?? textOf(value);
        exploit[row] = findExploit(unescaped(text)) ?? null;
        if (exploit[row] !== null || path === 'payload_bin') original[row] = text;
      });
    }
    if (!hasText) {
      context.warn(
        `${input.name} has no URL, header or payload to search. In logs, these are on the x-oca-event.`,
      );
    }
    return { added: { exploit, original } };
  },
};
