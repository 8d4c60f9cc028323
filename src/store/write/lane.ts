import type { Attributes } from '../../entities/log-event.ts';
import type { FieldValue } from '../../formats/record.ts';
import type { Run } from '../derived-index.ts';
import { COLUMN, EntityRow, hasColumn } from '../entity-row.ts';
import { CaseTooLargeError } from '../limits.ts';
import { type ChunkOutlet, ChunkWriter } from '../pages/chunks.ts';
import { LeafWriter } from '../pages/leaves.ts';
import { RowArena } from '../pages/row-arena.ts';
import { RowEncoder } from '../pages/row-codec.ts';
import { ENTITY_COLUMNS, IDS_PER_TYPE, type TableName, typeCodeOf } from '../schema.ts';

/** A type's ids are two lanes, so that two writers can each keep their rows in order. */
export const IDS_PER_LANE = IDS_PER_TYPE / 2;
export const lowerLane = (code: number): number => code * IDS_PER_TYPE;
export const upperLane = (code: number): number => code * IDS_PER_TYPE + IDS_PER_LANE;

/** Attribute names come from the data, so only this many are remembered for completion. */
const MAX_NOTED_ATTRIBUTES = 2000;
const ROWS_BETWEEN_PAUSES = 4096;

/**
 * Writes one run. Fill `row`, then either `append` it, or `place` it under an id from `reserve`;
 * placed rows wait in memory and can be amended. A lane takes one way or the other, never both.
 */
export class Lane {
  readonly row = new RowEncoder();
  private readonly chunks: ChunkWriter;
  private leaves: LeafWriter | undefined;
  private readonly arena = new RowArena();
  private hasPlacedRows = false;
  private readonly attributes = new Map<string, Set<number>>();
  /** For each column, a bit for each fixed type that it referred to. */
  private readonly targetBits = new Int32Array(ENTITY_COLUMNS.length);
  private nextId: number;

  constructor(
    private readonly table: TableName,
    private readonly lane: number,
    readonly firstId: number,
    outlet: ChunkOutlet,
  ) {
    this.chunks = new ChunkWriter(outlet);
    this.nextId = firstId;
  }

  reserve(): number {
    if (this.nextId - this.lane >= IDS_PER_LANE)
      throw new CaseTooLargeError(IDS_PER_LANE, 'rows of one kind');
    return this.nextId++;
  }

  append(id = this.reserve()): number {
    const { row } = this;
    (this.leaves ??= new LeafWriter(this.chunks)).add(id, row.view, row.start, row.end);
    return id;
  }

  place(id: number, row: DataView = this.row.view, start = this.row.start, end = this.row.end): number {
    this.arena.put(id - this.firstId, row, start, end);
    this.hasPlacedRows = true;
    return id;
  }

  placed(id: number): EntityRow {
    return new EntityRow(this.arena.get(id - this.firstId));
  }

  /** Makes `entity` the finished `row`. */
  encode(entity: EntityRow): this {
    for (const [name, value] of entity.extra) this.noteValue(name, value);
    entity.encode(this.row);
    return this;
  }

  /** Adds a reference to an entity of a fixed type to `row`. */
  reference(column: number, id: number | undefined): void {
    if (id === undefined) return;
    this.row.number(column, id);
    this.targetBits[column]! |= 1 << typeCodeOf(id);
  }

  /** Finishes `row` with the attributes that have no place of their own in a sighting. */
  finishRow(extra?: Attributes): this {
    const names = extra && Object.keys(extra);
    if (!extra || !names?.length) this.row.finish();
    else if (names.some(hasColumn)) this.encode(new EntityRow(this.row.finish().payload).setAll(extra));
    else {
      for (const name of names) this.noteValue(name, extra[name]);
      this.row.text(COLUMN._extra, JSON.stringify(extra));
      this.row.finish();
    }
    return this;
  }

  note(attribute: string, targetCode?: number): void {
    let targets = this.attributes.get(attribute);
    if (!targets && this.attributes.size < MAX_NOTED_ATTRIBUTES)
      this.attributes.set(attribute, (targets = new Set()));
    if (targetCode !== undefined) targets?.add(targetCode);
  }

  /** Awaits `pause` between stretches of placed rows. Gives nothing for an empty lane. */
  async finish(pause: () => Promise<void>): Promise<Run[]> {
    const leaves = this.leaves ?? new LeafWriter(this.chunks);
    for (let id = this.firstId; this.hasPlacedRows && id < this.nextId; id += ROWS_BETWEEN_PAUSES) {
      this.arena.copyTo(leaves, this.firstId, id - this.firstId, ROWS_BETWEEN_PAUSES);
      await pause();
    }
    const written = leaves.finish();
    this.chunks.flush();
    if (written.pages.length === 0) return [];
    if (this.table === 'entity') this.noteColumns();
    const attributes: Run['attributes'] = Array.from(this.attributes, ([name, codes]) => [name, [...codes]]);
    return [{ table: this.table, lane: this.lane, slots: this.chunks.slots, attributes, ...written }];
  }

  private noteValue(name: string, value: FieldValue | undefined, depth = 0): void {
    if (value === undefined || value === null) return;
    if (typeof value !== 'object' || Array.isArray(value) || depth === 4) this.note(name);
    else for (const [key, inner] of Object.entries(value)) this.noteValue(`${name}.${key}`, inner, depth + 1);
  }

  private noteColumns(): void {
    ENTITY_COLUMNS.forEach((name, column) => {
      if (!this.row.usedColumns[column] || !hasColumn(name)) return;
      if (!this.attributes.has(name)) this.attributes.set(name, new Set());
      for (let code = 0; code < 31; code++) if (this.targetBits[column]! & (1 << code)) this.note(name, code);
    });
  }
}
