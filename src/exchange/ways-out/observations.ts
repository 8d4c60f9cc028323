import {
  IDS_PER_TYPE,
  LOG_EVENT_CODE,
  OBSERVED_DATA_CODE,
  SIGHTING_COLUMNS,
  typeCodeOf,
} from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';

export interface Observation {
  id: number;
  /** The entities that it holds. A log's event holds itself. */
  members: number[];
}

const OWN_SIGHTINGS = Object.values(SIGHTING_COLUMNS).join(', ');

/** Every log event and `observed-data`, with what each holds. */
export class Observations implements Iterable<Observation> {
  readonly ids: Float64Array;
  /** The members of `ids[i]` are `members[starts[i]]` up to `members[starts[i + 1]]`. */
  private readonly starts: Uint32Array;
  private readonly members: Float64Array;

  /** The sighting table has no index, so it is put in order here, by counting. */
  constructor(private readonly store: Store) {
    const { sql } = store;
    const ranges = [LOG_EVENT_CODE, OBSERVED_DATA_CODE].map(
      (code) =>
        `SELECT id FROM logs.entity WHERE id BETWEEN ${code * IDS_PER_TYPE} AND ${(code + 1) * IDS_PER_TYPE - 1}`,
    );
    const ids: number[] = [];
    for (const range of ranges) sql.each(`${range} ORDER BY id`, [], ([id]) => void ids.push(Number(id)));
    this.ids = Float64Array.from(ids);

    const starts = (this.starts = new Uint32Array(ids.length + 1));
    sql.each(
      'SELECT observation FROM logs.sighting',
      [],
      ([id]) => void starts[this.indexOf(Number(id)) + 1]!++,
    );
    for (let index = 1; index < starts.length; index++) starts[index]! += starts[index - 1]!;
    const next = starts.slice();
    this.members = new Float64Array(starts.at(-1) ?? 0);
    sql.each('SELECT observation, entity FROM logs.sighting', [], ([id, entity]) => {
      this.members[next[this.indexOf(Number(id))]!++] = Number(entity);
    });
  }

  *[Symbol.iterator](): Iterator<Observation> {
    for (const [index, id] of this.ids.entries()) {
      const sighted = [...this.members.subarray(this.starts[index], this.starts[index + 1])];
      if (typeCodeOf(id) === LOG_EVENT_CODE) {
        const [own = []] = this.store.sql.all(`SELECT ${OWN_SIGHTINGS} FROM logs.entity WHERE id = ?`, [id]);
        sighted.unshift(id, ...own.filter((member) => typeof member === 'number'));
      }
      yield { id, members: [...new Set(sighted)] };
    }
  }

  private indexOf(id: number): number {
    let [low, high] = [0, this.ids.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.ids[middle]! < id) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
