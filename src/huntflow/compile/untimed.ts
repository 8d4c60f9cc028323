import { listWords } from '../errors.ts';
import { raw, sql, valueList } from '../sql/fragment.ts';
import type { Context } from './frame.ts';
import { hasBundles } from './same-record.ts';
import { isLogEvent, isOfType, type Scope } from './scope.ts';

/** By source, its `observed-data` without a time that hold an entity of the type. */
function untimedInBundles({ db, catalog }: Context, type: string, sources: number[]): [number, number][] {
  return db.all(sql`SELECT o._source, count(DISTINCT o.id)
    FROM logs.sighting s CROSS JOIN logs.entity o ON o.id = s.observation
    WHERE ${isOfType(catalog, type, 's.id')} AND NOT ${isLogEvent(raw('s.observation'))}
      AND o.first_observed IS NULL AND o._source IN ${valueList(sources)} GROUP BY 1`) as [number, number][];
}

/** A record without a time lies in no range, which would otherwise look like an absence of matches. */
export function warnOfUntimed(context: Context, type: string, scope: Scope): void {
  const ranged = scope.filter(({ range }) => range);
  const ids = ranged.flatMap(({ sources }) => sources);
  const inBundles = new Map(hasBundles(context, ranged) ? untimedInBundles(context, type, ids) : []);
  const untimed = context.catalog.logs().flatMap(({ id, name, format, first, records, unparsed }) => {
    const count =
      format === 'stix' ? inBundles.get(id) : first === null && ids.includes(id) && records - unparsed;
    return count ? `${count.toLocaleString('en')} in ${name}` : [];
  });
  if (untimed.length === 0) return;
  context.warn(
    `The time range leaves out the records that have no time: ${listWords(untimed, 'and')}. Search without a range to include them.`,
  );
}
