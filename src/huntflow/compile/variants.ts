/** An entity whose records disagree is stored as several rows, which share `VARIANT_KEY`. */
import { VARIANT_KEY } from '../../entities/identity.ts';
import { raw, sql, type Sql } from '../sql/fragment.ts';
import type { Context, Frame } from './frame.ts';
import { isIn, isOfType } from './scope.ts';

const KEY = sql`_extra ->> ${`$.${VARIANT_KEY}`}`;

const hasVariants = ({ catalog }: Context, type: string): boolean =>
  catalog.store.attributesOf(type).includes(VARIANT_KEY);

/** An id set of the rows that `ids` lacks of its entities. Undefined when there are none. */
export function otherVariants(context: Context, type: string, ids: Sql): Sql | undefined {
  if (!hasVariants(context, type)) return undefined;
  const { db, catalog } = context;
  const others = db.idSet();
  const count =
    db.run(sql`INSERT INTO ${others} SELECT id FROM logs.entity WHERE ${isOfType(catalog, type, 'id')}
    AND ${KEY} IN (SELECT ${KEY} FROM logs.entity WHERE ${isIn(raw('id'), ids)}) AND NOT ${isIn(raw('id'), ids)}`);
  return count > 0 ? others : undefined;
}

/** How many more stored rows than entities the frame holds. */
export function surplusVariants(context: Context, { type, table }: Frame): number {
  if (!hasVariants(context, type)) return 0;
  return context.db.number(
    sql`SELECT count(${KEY}) - count(DISTINCT ${KEY}) FROM logs.entity WHERE ${isIn(raw('id'), table)}`,
  );
}
