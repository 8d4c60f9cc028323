import type { Histogram } from '../../hunt/explore/histogram.ts';
import { SERIES_COLOURS, seriesColour } from '../kit/format.ts';

/** One colour of the stacked bars: a source, or all the smaller ones together. */
export interface Stack {
  sourceIds: number[];
  colour: string;
  total: number;
  /** By bar: where this stack begins and ends, counted in records from the axis. */
  bottoms: number[];
  tops: number[];
}

/** A source keeps the colour that it has elsewhere, unless a busier one has taken it. */
export function stacksOf(series: Histogram['series'], positionOf: (sourceId: number) => number): Stack[] {
  const groups = series.slice(0, SERIES_COLOURS).map((one) => [one]);
  if (series.length > SERIES_COLOURS) groups.push(series.slice(SERIES_COLOURS));
  const taken = new Set<number>();
  let tops = Array.from(series[0]?.counts ?? [], () => 0);
  return groups.map((group, rank) => {
    const sourceIds = group.map(({ sourceId }) => sourceId);
    let colour = positionOf(sourceIds[0]!) % SERIES_COLOURS;
    while (rank < SERIES_COLOURS && taken.has(colour)) colour = (colour + 1) % SERIES_COLOURS;
    taken.add(colour);
    const bottoms = tops;
    tops = bottoms.map((bottom, bar) => group.reduce((sum, { counts }) => sum + counts[bar]!, bottom));
    return {
      sourceIds,
      colour: rank < SERIES_COLOURS ? seriesColour(colour) : 'var(--series-other)',
      total: group.reduce((sum, { total }) => sum + total, 0),
      bottoms,
      tops,
    };
  });
}

/** The least even, round number that is not below `count`, so that half of it is whole too. */
export function roundCeiling(count: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(1, count)));
  const candidates = [1, 1.2, 1.6, 2, 3, 4, 6, 8, 10].map((factor) => factor * magnitude);
  return candidates.find((top) => top >= count && top % 2 === 0) ?? 10 * magnitude;
}
