import { IDENTITY_PATHS, identityKey } from '../../entities/identity.ts';
import type { Sql } from '../sql/fragment.ts';
import { dataPath } from '../syntax/path.ts';
import type { Context, Frame } from './frame.ts';
import { readRows } from './rows.ts';

/** A table that gives, for the origin of a row of plain values, the same `entity` in one of the frames. */
export function entitiesByOrigin(context: Context, frames: readonly Frame[]): Sql {
  const table = context.db.table('(origin PRIMARY KEY, entity) WITHOUT ROWID');
  for (const frame of frames.filter(({ hasEntities }) => hasEntities)) {
    const names = IDENTITY_PATHS.get(frame.type) ?? [];
    const { rows, entityIds } = readRows(context, { ...frame, projection: undefined }, names.map(dataPath));
    const pairs = rows.flatMap((row, position) => {
      const key = identityKey(
        frame.type,
        Object.fromEntries(names.map((name, index) => [name, row[index] ?? null])),
      );
      const entity = entityIds[position] ?? null;
      return key === undefined || entity === null ? [] : [[key, entity]];
    });
    context.db.insertAll(table, 2, pairs);
  }
  return table;
}
