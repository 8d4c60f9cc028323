/** The files of SAVE and LOAD. The suffix of the name chooses the format. */
import type { Attributes } from '../../entities/log-event.ts';
import type { FieldValue } from '../../formats/record.ts';
import { isDictionary } from '../../formats/stix.ts';
import { streamOf } from '../../input/blob-streams.ts';
import { decodeWholeText } from '../../input/whole-text.ts';
import { readCsv, writeCsv } from './csv.ts';

/** A table is read whole, and takes several times its size in memory. */
const MAX_TABLE_BYTES = 200_000_000;
const TOO_LARGE = 'it is over the limit of 200 MB for LOAD. If it is a log, GET reads it at any size';

function formatOf(name: string): { format: string; isZipped: boolean } {
  const [, format, zipped] = /\.(csv|json|parquet)(\.gz)?$/i.exec(name) ?? [];
  if (!format)
    throw new Error(`The name "${name}" must end in .csv, .json or .parquet, which .gz may follow.`);
  return { format: format.toLowerCase(), isZipped: zipped !== undefined };
}

/** Goes by the content, since many a `.parquet.gz` is plain Parquet with compressed pages. */
async function unzipped(blob: Blob): Promise<Blob> {
  if (blob.size > MAX_TABLE_BYTES) throw new Error(TOO_LARGE);
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  if (first !== 0x1f || second !== 0x8b) return blob;
  const reader = streamOf(blob).pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let bytes = 0; bytes <= MAX_TABLE_BYTES;) {
    const { value } = await reader
      .read()
      .catch(() => Promise.reject(new Error('its gzip data is damaged or cut short')));
    if (!value) return new Blob(chunks);
    chunks.push(value);
    bytes += value.length;
  }
  await reader.cancel();
  throw new Error(TOO_LARGE);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*\{.*\}\s*\n\s*\{/.test(text)) throw error;
  }
  return text.split('\n').flatMap((line, index): unknown[] => {
    try {
      return line.trim() === '' ? [] : [JSON.parse(line)];
    } catch {
      throw new Error(`line ${index + 1} is not valid JSON`);
    }
  });
}

function readJson(text: string): (Attributes | string)[] {
  const parsed = parseJson(text);
  if (isDictionary(parsed) && parsed.type === 'bundle')
    throw new Error('it is a STIX bundle, which GET … FROM reads');
  if (!Array.isArray(parsed)) throw new Error('it must be a list of objects or of strings');
  return parsed.map((item: unknown, index) => {
    if (typeof item === 'string' || isDictionary(item)) return item;
    throw new Error(`item ${index + 1} is neither an object nor a string`);
  });
}

export async function readTable(name: string, blob: Blob): Promise<(Attributes | string)[]> {
  const { format } = formatOf(name);
  try {
    const content = await unzipped(blob);
    if (format === 'parquet')
      return await (await import('./parquet.ts')).readParquet(await content.arrayBuffer());
    const text = await decodeWholeText(content);
    if (text === undefined) throw new Error('it is not text');
    return format === 'csv' ? readCsv(text) : readJson(text);
  } catch (cause) {
    throw new Error(`${name} could not be read: ${cause instanceof Error ? cause.message : String(cause)}.`, {
      cause,
    });
  }
}

function writeJson(columns: string[], rows: FieldValue[][]): string {
  const lines = rows.map((row) =>
    JSON.stringify(Object.fromEntries(columns.map((name, index) => [name, row[index] ?? null]))),
  );
  return `[\n${lines.join(',\n')}\n]\n`;
}

export async function writeTable(name: string, columns: string[], rows: FieldValue[][]): Promise<Blob> {
  const { format, isZipped } = formatOf(name);
  // Readers of Parquet expect a `.parquet.gz` to be compressed inside, not wrapped.
  if (format === 'parquet')
    return new Blob([(await import('./parquet.ts')).writeParquet(columns, rows, isZipped)]);
  const blob = new Blob([format === 'csv' ? writeCsv(columns, rows) : writeJson(columns, rows)]);
  return isZipped ? new Response(streamOf(blob).pipeThrough(new CompressionStream('gzip'))).blob() : blob;
}
