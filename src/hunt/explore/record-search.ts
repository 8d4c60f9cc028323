import { recordText } from '../../formats/lines.ts';
import type { FormatName } from '../../formats/record.ts';
import { formatNamed } from '../../formats/registry.ts';
import { ByteQueue, readChunks } from '../../input/chunks.ts';
import type { Source } from '../../store/source.ts';
import { IntegerList } from './lists.ts';
import type { Matcher } from './matcher.ts';
import type { RecordIndex } from './record-index.ts';
import { scanNumbers } from './scan.ts';
import { inStrides, type Pause, type Snapshot } from './snapshot.ts';

const BATCH_RECORDS = 20_000;
const CHUNK_BYTES = 2 ** 21;
const RENDERED_PER_PAUSE = 256;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Records of one source that lie close together in its content. */
interface Chunk {
  start: number;
  end: number;
  /** Position, offset and length of each record in turn. */
  places: number[];
}

/** Tests records by reading their sources' content in chunks, never the whole at once. */
class Search {
  readonly matches: Uint8Array;
  private readonly buffer = new ByteQueue();
  private readonly open = new Map<number, Chunk>();
  private readonly full: [sourceId: number, Chunk][] = [];

  constructor(
    private readonly snapshot: Snapshot,
    count: number,
    private readonly matcher: Matcher,
    private readonly pause: Pause,
  ) {
    this.matches = new Uint8Array(count);
  }

  add(position: number, sourceId: number, offset: number, length: number): void {
    let chunk = this.open.get(sourceId);
    // A newest-first export is read backwards, so a chunk grows at either end.
    if (!chunk || Math.max(chunk.end, offset + length) - Math.min(chunk.start, offset) > CHUNK_BYTES) {
      if (chunk) this.full.push([sourceId, chunk]);
      this.open.set(sourceId, (chunk = { start: offset, end: offset, places: [] }));
    }
    chunk.start = Math.min(chunk.start, offset);
    chunk.end = Math.max(chunk.end, offset + length);
    chunk.places.push(position, offset, length);
  }

  async testChunks(isLast: boolean): Promise<void> {
    for (const [sourceId, chunk] of [...this.full.splice(0), ...(isLast ? this.open : [])]) {
      const content = await this.snapshot.store.content(sourceId);
      // Streaming into one buffer is several times faster than asking the blob for a new one.
      this.buffer.length = 0;
      for await (const bytes of readChunks(content.slice(chunk.start, chunk.end))) this.buffer.append(bytes);
      await this.test(chunk, this.buffer.bytes);
    }
  }

  private async test({ places, start: base }: Chunk, bytes: Uint8Array): Promise<void> {
    const { matcher, matches } = this;
    const text = decoder.decode(bytes);
    // With a character for each byte and nothing for the reader to strip, a record is a plain slice.
    const isPlain = text.length === bytes.length && !text.includes('\x1b') && !text.includes('\0');
    await this.pause();
    if (isPlain && !matcher.mayMatchWithin(text)) return;
    for (let at = 0; at < places.length; at += 3) {
      const start = places[at + 1]! - base;
      const end = start + places[at + 2]!;
      const slice = isPlain ? text.slice(start, end) : undefined;
      const line =
        slice === undefined || slice.includes('\r') ? recordText(bytes.subarray(start, end)) : slice;
      if (matcher.test(line)) matches[places[at]!] = 1;
      if (at % 3000 === 0) await this.pause();
    }
  }
}

const isRendered = (source: Source): boolean =>
  source.records > 0 && formatNamed(source.format as FormatName).render !== undefined;

/** Those of `candidates` whose text, as the Records view shows it, matches. They keep their order. */
export async function searchRecords(
  snapshot: Snapshot,
  index: RecordIndex,
  candidates: Uint32Array,
  matcher: Matcher,
  pause: Pause,
  onProgress: (share: number) => void,
): Promise<Uint32Array> {
  const { store } = snapshot;
  const rendered = new Set(store.sources().flatMap((source) => (isRendered(source) ? [source.id] : [])));
  const search = new Search(snapshot, index.count, matcher, pause);
  const isWanted = new Uint8Array(index.count);
  for (const position of candidates) isWanted[position] = 1;
  let takenCount = 0;

  for (let first = isWanted.indexOf(1); first >= 0; first = isWanted.indexOf(1, first + BATCH_RECORDS)) {
    const last = Math.min(index.count, first + BATCH_RECORDS) - 1;
    const ids = [index.ids.idAt(first), index.ids.idAt(last)] as const;
    const toRender: number[] = [];
    let position = first - 1;
    await scanNumbers(snapshot, 'record', ids, ['source', 'offset', 'length'], (_id, values) => {
      if (!isWanted[++position]) return;
      takenCount++;
      if (rendered.has(values[0]!)) toRender.push(position);
      else search.add(position, values[0]!, values[1]!, values[2]!);
    });
    await search.testChunks(false);
    onProgress(takenCount / candidates.length);
    for (const [done, position] of toRender.entries()) {
      if (done % RENDERED_PER_PAUSE === 0) await pause();
      if (matcher.test(store.record(index.ids.idAt(position)).text)) search.matches[position] = 1;
    }
  }
  await search.testChunks(true);
  return keepPositions(candidates, (position) => search.matches[position] === 1, pause);
}

export async function keepPositions(
  positions: Uint32Array,
  keeps: (position: number) => boolean,
  pause: Pause,
): Promise<Uint32Array> {
  const kept = new IntegerList();
  await inStrides(0, positions.length, pause, (start, end) => {
    for (let at = start; at < end; at++) if (keeps(positions[at]!)) kept.push(positions[at]!);
  });
  return kept.finish();
}
