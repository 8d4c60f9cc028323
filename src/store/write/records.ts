import { RECORD_FLAGS } from '../schema.ts';
import type { Lane } from './lane.ts';
import type { SegmentWriter } from './segment-writer.ts';

/** Ids come from the line and `_nth`, so each record of a line counts its rows from its own start. */
const NTH_STEP = 4096;

/** What a replay found in one source. */
export class SourceTally {
  records = 0;
  unparsed = 0;
  bytesRead = 0;
  firstMs = Infinity;
  lastMs = -Infinity;
  /** The latest record's line, and how many records before it lie on that line too. */
  line = 0;
  earlierOnLine = 0;
  readonly sessions = new Map<string, number>();
  readonly folder: string;

  constructor(
    readonly id: number,
    name: string,
  ) {
    this.folder = name.slice(0, name.lastIndexOf('/') + 1);
  }
}

/** Writes the `record` and `record_flag` tables, and counts what passes. */
export class RecordWriter {
  count = 0;
  private readonly lane: Lane;
  private readonly indexBySource = new Map<number, number>();
  /** By record: its source's index in `tallies`, its flags, and how many rows begin at it. */
  private sourceIndexes = new Uint16Array(1024);
  private flags = new Uint8Array(1024);
  private rowCounts = new Uint32Array(1024);

  constructor(
    private readonly segment: SegmentWriter,
    readonly tallies: readonly SourceTally[],
  ) {
    this.lane = segment.lane('record', 0);
    tallies.forEach((tally, index) => this.indexBySource.set(tally.id, index));
  }

  get firstId(): number {
    return this.lane.firstId;
  }

  /** Gives the record's id. */
  write(
    sourceId: number,
    line: number,
    offset: number,
    length: number,
    time: number,
    fields: string | undefined,
  ): number {
    const index = this.indexBySource.get(sourceId)!;
    const tally = this.tallies[index]!;
    if (this.count === this.flags.length) this.grow();
    if (line === tally.line) this.rowCounts[this.count] = ++tally.earlierOnLine * NTH_STEP;
    else tally.earlierOnLine = 0;
    tally.line = line;
    this.sourceIndexes[this.count++] = index;
    if (time < tally.firstMs) tally.firstMs = time;
    if (time > tally.lastMs) tally.lastMs = time;
    tally.bytesRead += length + 1;
    tally.records++;

    const row = this.lane.row.begin();
    row.number(0, sourceId);
    row.number(1, line);
    row.number(2, offset);
    row.number(3, length);
    row.number(4, time);
    row.text(5, fields);
    row.finish();
    return this.lane.append();
  }

  flag(recordId: number, flag: keyof typeof RECORD_FLAGS): void {
    const at = recordId - this.lane.firstId;
    if (this.flags[at]! & RECORD_FLAGS[flag]) return;
    this.flags[at]! |= RECORD_FLAGS[flag];
    if (flag === 'unparsed') this.sourceOf(recordId).unparsed++;
  }

  sourceOf(recordId: number): SourceTally {
    return this.tallies[this.sourceIndexes[recordId - this.lane.firstId]!]!;
  }

  /** The `_nth` of the next row that begins at this record; the first has none. */
  takeNth(recordId: number): number | undefined {
    return this.rowCounts[recordId - this.lane.firstId]!++ || undefined;
  }

  finish(): void {
    const lane = this.segment.lane('record_flag', 0);
    for (let at = 0; at < this.count; at++) {
      if (this.flags[at] === 0) continue;
      lane.row.begin().number(0, this.flags[at]);
      lane.row.finish();
      lane.append(this.lane.firstId + at);
    }
  }

  private grow(): void {
    const length = Math.ceil(this.count * 1.5);
    const copy = <T extends Uint8Array | Uint16Array | Uint32Array>(larger: T, old: T): T => {
      larger.set(old);
      return larger;
    };
    this.sourceIndexes = copy(new Uint16Array(length), this.sourceIndexes);
    this.flags = copy(new Uint8Array(length), this.flags);
    this.rowCounts = copy(new Uint32Array(length), this.rowCounts);
  }
}
