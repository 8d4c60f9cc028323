import type { Value } from '../output.ts';
import { sql } from '../sql/fragment.ts';
import type { Path } from '../syntax/path.ts';
import { decode } from './expression.ts';
import { FrameReader, type Context, type Frame } from './frame.ts';

export function describe({ db, catalog }: Context, frame: Frame, path: Path): Record<string, Value> {
  const reader = new FrameReader(catalog, frame);
  const { sql: value, kind } = reader.attribute(path);
  const tally = db.table('(value, n)');
  const unique = db.run(sql`INSERT INTO ${tally}
    SELECT * FROM (SELECT ${value} AS described, count(*) FROM ${reader.from} GROUP BY 1) WHERE described NOT NULL`);
  if (unique === 0) return { count: 0, unique: 0, top: null, freq: null };

  const number = kind === 'field' ? sql`number_of(value)` : sql`iif(value < '', value, NULL)`;
  const [[count = null, numbers, mean = null, min = null, max = null] = []] = db.all(sql`
    SELECT sum(n), count(x), total(x * 1.0 * n) / sum(n), min(x), max(x) FROM (SELECT ${number} AS x, n FROM ${tally})`);
  if (numbers === unique && (kind === 'plain' || kind === 'field')) {
    return { count: Number(count), mean: Number(mean), min: Number(min), max: Number(max) };
  }
  const [[top = null, freq] = []] = db.all(sql`SELECT value, n FROM ${tally} ORDER BY n DESC, value LIMIT 1`);
  return { count: Number(count), unique, top: decode(catalog.store, top, kind), freq: Number(freq) };
}
