import { firstPassing, IdRuns, IntegerList } from './lists.ts';
import { EVERY_ID, scanNumbers } from './scan.ts';
import type { Scope, TimeRange } from './scope.ts';
import { inStrides, type Pause, type Snapshot } from './snapshot.ts';

/** The time of a record that has none, which puts it after all others and outside every range. */
export const NO_TIME = Infinity;

/** Each record's source, line, time and flags, by its position among the case's records in id order. */
export class RecordIndex {
  readonly sourceIds: Uint32Array;
  readonly lines: Uint32Array;
  readonly times: Float64Array;
  readonly flags: Uint8Array;
  /** Positions by time; equal times keep the order of the replay. */
  readonly order: Uint32Array;
  readonly ids = new IdRuns();
  private lastSourceId = 0;

  private constructor(readonly count: number) {
    this.sourceIds = new Uint32Array(count);
    this.lines = new Uint32Array(count);
    this.times = new Float64Array(count);
    this.flags = new Uint8Array(count);
    this.order = new Uint32Array(count);
  }

  static readonly build = async (snapshot: Snapshot): Promise<RecordIndex> => {
    const sources = snapshot.store.sources();
    const index = new RecordIndex(sources.reduce((sum, source) => sum + source.records, 0));
    index.lastSourceId = sources.reduce((last, source) => Math.max(last, source.id), 0);
    await scanNumbers(snapshot, 'record', EVERY_ID, ['source', 'time', 'line'], (id, values) => {
      const position = index.ids.push(id);
      index.sourceIds[position] = values[0]!;
      index.times[position] = Number.isNaN(values[1]) ? NO_TIME : values[1]!;
      index.lines[position] = values[2]!;
      index.order[position] = position;
    });
    if (index.ids.length !== index.count) {
      throw new Error(
        `The sources count ${index.count} records, but the case's database holds ${index.ids.length}.`,
      );
    }
    await scanNumbers(snapshot, 'record_flag', EVERY_ID, ['flags'], (id, values) => {
      index.flags[index.ids.positionOf(id)] = values[0]!;
    });
    await sortByTime(index.order, index.times, snapshot.pause);
    return index;
  };

  /** Where in `positions`, which are in time order, the first record at or after the time is. */
  rankOfTime(time: number, positions = this.order): number {
    return firstPassing(positions.length, (rank) => this.times[positions[rank]!]! >= time);
  }

  /** The part of `order` that lies in the range. */
  during(range: TimeRange | undefined): Uint32Array {
    return range ? this.order.subarray(this.rankOfTime(range.from), this.rankOfTime(range.to)) : this.order;
  }

  /** By source id: 1 for those that the scope shows. */
  sourceMask({ sourceIds }: Scope): Uint8Array {
    const mask = new Uint8Array(this.lastSourceId + 1).fill(sourceIds ? 0 : 1);
    for (const id of sourceIds ?? []) mask[id] = 1;
    return mask;
  }

  /** The positions of a source's records on one line. A JSON array may have all of its own on one. */
  onLine(sourceId: number, line: number): number[] {
    const positions: number[] = [];
    for (let at = this.lines.indexOf(line); at >= 0; at = this.lines.indexOf(line, at + 1)) {
      if (this.sourceIds[at] === sourceId) positions.push(at);
    }
    return positions;
  }

  /** The first positions of a source. */
  positionsOf(sourceId: number, limit: number): Uint32Array {
    const positions = new IntegerList();
    for (let position = 0; position < this.count && positions.length < limit; position++) {
      if (this.sourceIds[position] === sourceId) positions.push(position);
    }
    return positions.finish();
  }
}

/** A stable merge sort that passes over halves already in order, as most of a log is. */
export async function sortByTime(order: Uint32Array, times: Float64Array, pause: Pause): Promise<void> {
  const spare = new Uint32Array(order.length);
  const merge = (start: number, middle: number, end: number): void => {
    if (times[order[middle - 1]!]! <= times[order[middle]!]!) return;
    for (let at = start; at < middle; at++) spare[at] = order[at]!;
    for (let left = start, right = middle, at = start; left < middle; at++) {
      const takesRight = right < end && times[order[right]!]! < times[spare[left]!]!;
      order[at] = takesRight ? order[right++]! : spare[left++]!;
    }
  };
  for (let width = 1; width < order.length; width *= 2) {
    await inStrides(0, Math.ceil((order.length - width) / (2 * width)), pause, (firstPair, endPair) => {
      for (let start = firstPair * 2 * width; start < endPair * 2 * width; start += 2 * width) {
        merge(start, start + width, Math.min(order.length, start + 2 * width));
      }
    });
  }
}
