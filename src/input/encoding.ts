import { BlobBuilder, hasMagic, readBytes, readChunks } from './chunks.ts';

export interface Encoding {
  /** A label that `TextDecoder` knows. */
  name: string;
  /** The file does not mark its encoding, and other code pages would fit too. */
  isGuess: boolean;
}

const HEAD_BYTES = 64 * 1024;
/** A larger file is searched for stray bytes in evenly spread parts. */
const SEARCHED_BYTES = 8 * 2 ** 20;
const SEARCHED_PARTS = 16;
const ENOUGH_EVIDENCE = 8192;

function utf16Order(head: Uint8Array): string | undefined {
  if (hasMagic(head, '\xff\xfe')) return 'utf-16le';
  if (hasMagic(head, '\xfe\xff')) return 'utf-16be';
  let [little, big, units] = [0, 0, 0];
  const isPlain = (byte: number): boolean => (byte >= 32 && byte < 127) || (byte >= 9 && byte <= 13);
  for (let at = 0; at + 1 < head.length; at += 2) {
    const [first, second] = [head[at]!, head[at + 1]!];
    if (first || second) units++;
    if (second === 0 && isPlain(first)) little++;
    if (first === 0 && isPlain(second)) big++;
  }
  if (Math.max(little, big) <= units * 0.4 || Math.min(little, big) > units * 0.1) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

function isBinary(head: Uint8Array): boolean {
  let [controls, filled] = [0, 0];
  for (let at = 0; at < head.length; at++) {
    const byte = head[at]!;
    // A run of NULs counts once, since it may be padding in a text file.
    if (byte === 0 && head[at - 1] === 0) continue;
    filled++;
    if (byte < 7 || (byte > 13 && byte < 27)) controls++;
  }
  return controls > 2 && controls > filled * 0.03;
}

/** The runs of bytes that are not ASCII, each with the byte after it, which may belong to it. */
async function foreignRuns(blob: Blob): Promise<Uint8Array[]> {
  const parts = blob.size <= SEARCHED_BYTES ? 1 : SEARCHED_PARTS;
  const partBytes = parts === 1 ? blob.size : HEAD_BYTES;
  const runs: Uint8Array[] = [];
  const reads = Array.from({ length: parts }, (_, part) => {
    const start = part && Math.floor((part * (blob.size - partBytes)) / (parts - 1));
    return readBytes(blob, start, start + partBytes);
  });
  for (const bytes of await Promise.all(reads)) {
    for (let at = 0; at < bytes.length && runs.length < ENOUGH_EVIDENCE; at++) {
      if (bytes[at]! < 128) continue;
      const from = at;
      // In Shift_JIS, GBK and Big5, a character's second byte can be an ASCII letter.
      while (at < bytes.length && (bytes[at]! >= 128 || (bytes[at]! >= 64 && bytes[at + 1]! >= 128))) at++;
      const mayBeCut = parts > 1 && (from === 0 || at === bytes.length);
      if (!mayBeCut) runs.push(bytes.subarray(from, Math.min(at + 1, from + HEAD_BYTES)));
    }
  }
  return runs;
}

function isKnown(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

async function guessCodePage(runs: Uint8Array[]): Promise<string> {
  // Accents stand alone among ASCII letters; other scripts fill whole words.
  const counts = runs.map((run) => run.filter((byte) => byte >= 128).length);
  const wordBytes = counts.reduce((sum, count) => sum + (count >= 4 ? count : 0), 0);
  if (wordBytes < 6 || wordBytes * 3 < counts.reduce((sum, count) => sum + count)) return 'windows-1252';
  const { analyse } = await import('chardet');
  const evidence = await readBytes(new Blob(runs.flatMap((run) => [run.slice(), ' '])), 0, HEAD_BYTES);
  const fits = (name: string): boolean =>
    !/^(?:UTF|ASCII|ISO-2022|ISO-8859-[129]$|windows-125[0247])/.test(name) &&
    isKnown(name) &&
    new TextDecoder(name).decode(evidence).split('\ufffd').length <= 1 + runs.length / 20;
  const best = analyse(evidence).find(({ name }) => fits(name));
  return new TextDecoder(best?.name ?? 'windows-1251').encoding;
}

/** How the text is encoded; nothing for binary content. */
export async function findEncoding(blob: Blob): Promise<Encoding | undefined> {
  const head = await readBytes(blob, 0, HEAD_BYTES);
  if (hasMagic(head, '\xff\xfe\0\0')) return undefined;
  const marked = hasMagic(head, '\xef\xbb\xbf') ? 'utf-8' : utf16Order(head);
  if (marked) return { name: marked, isGuess: false };
  if (isBinary(head)) return undefined;
  const runs = await foreignRuns(blob);
  const decoder = new TextDecoder();
  const invalid = runs.filter(
    (run) => decoder.decode(run).includes('\ufffd') && !hasMagic(run, '\xef\xbf\xbd'),
  );
  // Legacy text is seldom valid UTF-8 by chance, so a few bad bytes among good ones are damage.
  if (invalid.length * 2 <= runs.length) return { name: 'utf-8', isGuess: false };
  return { name: await guessCodePage(runs), isGuess: true };
}

/** The text as UTF-8 with LF in its line ends. It is the same blob when it already is that. */
export async function toUtf8(blob: Blob, encoding: string): Promise<Blob> {
  if (!isKnown(encoding)) {
    throw new RangeError(
      `"${encoding}" is not an encoding. Use a name such as utf-8, utf-16le or windows-1252.`,
    );
  }
  const head = new TextDecoder(encoding).decode(await readBytes(blob, 0, HEAD_BYTES));
  const endsLinesWithReturn = /\r[^\r\n]/.test(head) && !head.trimEnd().includes('\n');
  const decoder = new TextDecoder(encoding);
  if (decoder.encoding === 'utf-8' && !endsLinesWithReturn) return blob;
  const encoder = new TextEncoder();
  const builder = new BlobBuilder();
  for await (const chunk of readChunks(blob)) {
    const text = decoder.decode(chunk, { stream: true });
    builder.append(encoder.encode(endsLinesWithReturn ? text.replaceAll('\r', '\n') : text));
  }
  builder.append(encoder.encode(decoder.decode()));
  return builder.finish();
}
