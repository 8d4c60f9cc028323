import { findEncoding } from './encoding.ts';

/** A small file's text, whatever its encoding, with its line ends untouched; undefined when it is binary. */
export async function decodeWholeText(blob: Blob): Promise<string | undefined> {
  const encoding = await findEncoding(blob);
  return encoding && new TextDecoder(encoding.name).decode(await blob.arrayBuffer());
}
