import { sql, type Sql } from '../sql/fragment.ts';
import type { Scratch } from '../sql/scratch.ts';
import type { FrameReader } from './frame.ts';

/** The ids of so many rows cross from SQLite as one text. */
const WINDOW_IDS = 2 ** 17;
const BLOCK_IDS = 4096;
const COMMA = 44;

/** Counts by entity id, in arrays, which are several times faster than a `Map` of ids. */
class IdCounts {
  total = 0;
  private readonly blocks = new Map<number, Uint32Array>();

  addAll(commaSeparated: string): void {
    for (let at = 0; at < commaSeparated.length; at++) {
      let id = 0;
      for (let code; (code = commaSeparated.charCodeAt(at)) > COMMA; at++) id = id * 10 + code - 48;
      this.add(id);
    }
  }

  /** As members of a JSON object. */
  members(): string[] {
    const members: string[] = [];
    this.blocks.forEach((counts, block) =>
      counts.forEach((count, index) => count > 0 && members.push(`"${block * BLOCK_IDS + index}":${count}`)),
    );
    return members;
  }

  private add(id: number): void {
    const block = Math.floor(id / BLOCK_IDS);
    let counts = this.blocks.get(block);
    if (!counts) this.blocks.set(block, (counts = new Uint32Array(BLOCK_IDS)));
    counts[id - block * BLOCK_IDS]!++;
    this.total++;
  }
}

/**
 * A table of how many rows of an id set refer to each entity: its id as text in `key`, which is 0
 * for the rows that refer to none, and the count in `value`. This takes half the time of an upsert.
 */
export function tallyReferences(db: Scratch, reader: FrameReader, reference: Sql): Sql {
  const counts = new IdCounts();
  const firstFrom = (id: number): number =>
    db.number(sql`SELECT min(entity) FROM ${reader.frame.table} WHERE entity >= ${id}`);
  for (let first = firstFrom(0); first > 0; first = firstFrom(first + WINDOW_IDS)) {
    const [[ids] = []] = db.all(sql`SELECT group_concat(${reference}) FROM ${reader.from}
      WHERE ${reader.entity} BETWEEN ${first} AND ${first + WINDOW_IDS - 1} AND typeof(${reference}) = 'integer' AND ${reference} > 0`);
    if (typeof ids === 'string') counts.addAll(ids);
  }
  const members = counts.members();
  if (counts.total < reader.frame.size) members.push(`"0":${reader.frame.size - counts.total}`);
  return sql`json_each(${`{${members.join()}}`})`;
}
