import { raw, sql, type Sql } from '../sql/fragment.ts';
import type { EntityReader } from './entity-reader.ts';
import type { Context } from './frame.ts';
import { isLogEvent, type Scope } from './scope.ts';

export function hasBundles({ catalog }: Context, scope?: Scope): boolean {
  const isInScope = (id: number): boolean => scope?.some(({ sources }) => sources.includes(id)) ?? true;
  return catalog.logs().some(({ id, format }) => format === 'stix' && isInScope(id));
}

/**
 * A pattern is tested record by record, and in STIX 2.0 a reference cannot leave its record. The
 * store merges what all records say of an entity, so this hides the references that others gave.
 * Those of logs, and those to objects with an id of their own, hold wherever the entity is seen.
 */
export class SameRecord {
  private held: Sql | undefined;

  constructor(private readonly context: Context) {}

  reader(entity: EntityReader, observation: Sql): EntityReader {
    if (!hasBundles(this.context)) return entity;
    return entity.narrowed(
      (target) => sql`(SELECT h.id FROM logs.entity h WHERE h.id = ${target} AND (${isLogEvent(observation)}
        OR EXISTS (SELECT 1 FROM ${this.heldEntities()} WHERE holder = +${observation} AND held = +h.id)
        OR h._extra ->> '$.id' NOT NULL))`,
    );
  }

  private heldEntities(): Sql {
    if (this.held) return this.held;
    const { db } = this.context;
    const table = db.table('(holder, held, PRIMARY KEY (holder, held)) WITHOUT ROWID');
    db.run(sql`INSERT OR IGNORE INTO ${table}
      SELECT observation, entity FROM logs.sighting WHERE NOT ${isLogEvent(raw('observation'))}`);
    return (this.held = table);
  }
}
