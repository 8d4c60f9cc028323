import { RECORD_FLAGS } from '../../store/schema.ts';
import { NO_TIME, RecordIndex } from './record-index.ts';
import type { Scope, TimeRange } from './scope.ts';
import { inStrides, type Snapshot } from './snapshot.ts';

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const ROUND_WIDTHS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
];

export interface Histogram {
  /** What the bars cover. A range that the user chose may cut the first and last bar. */
  range: TimeRange;
  /** Where the first bar would start if it were whole. */
  start: number;
  barMs: number;
  /** Busiest source first. */
  series: { sourceId: number; total: number; counts: Uint32Array }[];
  /** Records of the shown sources that no bar holds: without a time, and stray ones far from the rest. */
  timeless: number;
  strays: number;
}

const roundWidth = (leastMs: number): number =>
  ROUND_WIDTHS.find((width) => width >= leastMs) ?? Math.ceil(leastMs / DAY) * DAY;

/** From the first to the last record of these sources. One misdated line must not flatten the chart. */
function extent(index: RecordIndex, mask: Uint8Array): TimeRange | undefined {
  const timed = index.order.subarray(0, index.rankOfTime(NO_TIME));
  const counts = (position: number): boolean =>
    mask[index.sourceIds[position]!] === 1 && !(index.flags[position]! & RECORD_FLAGS.outlier);
  const [first, last] = [timed.find(counts), timed.findLast(counts)];
  if (first === undefined || last === undefined) return undefined;
  return { from: Math.floor(index.times[first]!), to: Math.floor(index.times[last]!) + 1 };
}

/**
 * Counts the scope's records, or `only` those positions. Bars start at round times of the zone.
 * Null when no record of the scope's sources has a time.
 */
export async function histogram(
  snapshot: Snapshot,
  scope: Scope,
  only: Uint32Array | undefined,
  mostBars: number,
  zoneOffsetMs: number,
): Promise<Histogram | null> {
  const index = await snapshot.once(RecordIndex.build);
  const { sourceIds, times } = index;
  const mask = index.sourceMask(scope);
  const wanted = scope.range ?? extent(index, mask);
  if (!wanted) return null;
  const barMs = roundWidth((wanted.to - wanted.from) / mostBars);
  const start = Math.floor((wanted.from + zoneOffsetMs) / barMs) * barMs - zoneOffsetMs;
  const barCount = Math.ceil((wanted.to - start) / barMs);
  const range = scope.range ?? { from: start, to: start + barCount * barMs };
  const bySource: (Uint32Array | undefined)[] = Array.from(mask, () => undefined);
  let timeless = 0;
  let outside = 0;
  await inStrides(0, only?.length ?? index.count, snapshot.pause, (from, to) => {
    for (let at = from; at < to; at++) {
      const position = only ? only[at]! : at;
      const sourceId = sourceIds[position]!;
      const time = times[position]!;
      if (!mask[sourceId]) continue;
      if (time === NO_TIME) timeless++;
      else if (time < range.from || time >= range.to) outside++;
      else (bySource[sourceId] ??= new Uint32Array(barCount))[Math.floor((time - start) / barMs)]!++;
    }
  });
  const series = bySource
    .flatMap((counts, sourceId) =>
      counts ? [{ sourceId, counts, total: counts.reduce((a, b) => a + b) }] : [],
    )
    .sort((a, b) => b.total - a.total);
  return { range, start, barMs, series, timeless, strays: scope.range ? 0 : outside };
}
