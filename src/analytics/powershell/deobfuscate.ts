import { base64Bytes } from '../base64.ts';
import { foldStrings } from './fold-strings.ts';

export const MAX_SCRIPT_CHARACTERS = 200_000;
const MAX_LAYERS = 5;

/** PowerShell takes any prefix of a switch, after a slash or any kind of dash. */
const ENCODED_SWITCH =
  /(?<=^|[\s"'])(?:--?|[/\u2013\u2014\u2015])(e[a-z]{0,13})\s+(["']?)([A-Za-z\d+/]{4,}={0,2})\2/gi;
const POWERSHELL =
  /powershell|pwsh|\biex\b|invoke-|new-object|\[char(\[\])?\]|frombase64string|[&.]\s*\(\s*["'(]/i;
const utf16 = new TextDecoder('utf-16le');

function isMostlyAscii(text: string): boolean {
  return text.length > 0 && text.replace(/[\t\n\r -~]/g, '').length <= text.length / 2;
}

/** The text with each `-EncodedCommand` spelled out as `-Command`; undefined when it has none. */
export function decodeEncodedCommand(text: string): string | undefined {
  const plain = text.replaceAll('^', '');
  const decoded = plain.replace(ENCODED_SWITCH, (whole, name: string, _quote, base64: string) => {
    const isSwitch = 'encodedcommand'.startsWith(name.toLowerCase()) || name.toLowerCase() === 'ec';
    const bytes = isSwitch ? base64Bytes(base64) : undefined;
    // Other programs have an -e too, and its value is all but never UTF-16 text.
    const script = bytes && bytes.length % 2 === 0 ? utf16.decode(bytes) : '';
    return isMostlyAscii(script) ? `-Command ${script}` : whole;
  });
  return decoded === plain ? undefined : decoded;
}

/** Undefined for text that is not PowerShell or hides nothing. It only rewrites text. */
export function deobfuscate(text: string, isKnownPowerShell = false): string | undefined {
  if (text.length > MAX_SCRIPT_CHARACTERS) return undefined;
  let current = text;
  for (let layer = 0; layer < MAX_LAYERS; layer++) {
    const decoded = decodeEncodedCommand(current);
    const isPowerShell =
      isKnownPowerShell ||
      layer > 0 ||
      decoded !== undefined ||
      POWERSHELL.test(current.replace(/[`^]/g, ''));
    const next = isPowerShell ? foldStrings(decoded ?? current) : current;
    if (next === current) break;
    current = next;
  }
  return current === text ? undefined : current;
}
