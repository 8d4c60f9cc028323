import { defaultAttribute } from '../../entities/identity.ts';
import { linksFor } from '../../entities/relations.ts';
import { raw, sql, type Sql } from '../sql/fragment.ts';
import type { StatementOf } from '../syntax/ast.ts';
import { EntityReader, Joins } from './entity-reader.ts';
import { entityFrame, type Context, type Frame } from './frame.ts';
import { entitiesByOrigin } from './identities.ts';
import { recordsOf } from './records.ts';
import { isIn, isOfType, sightingsWhere, type Scope, type TimeRange } from './scope.ts';
import { search } from './search.ts';
import { otherVariants } from './variants.ts';

/** The input as an id set. A row from NEW or LOAD stands for the entity that has its identity. */
function storedEntities(context: Context, input: Frame, name: string, scope: Scope): Frame {
  if (input.isIdSet) return input;
  const { db } = context;
  const { type, table } = input;
  const ids = db.idSet();
  let size = db.run(sql`INSERT OR IGNORE INTO ${ids} SELECT entity FROM ${table} WHERE entity NOT NULL`);
  if (input.hasValueRows && input.size > 0) {
    const known = entitiesByOrigin(context, [search(context, { type, scope })]);
    size += db.run(
      sql`INSERT OR IGNORE INTO ${ids} SELECT k.entity FROM ${table} CROSS JOIN ${known} k USING (origin)`,
    );
    const attribute = input.columns[0]?.path.text ?? defaultAttribute(type);
    const advice = `To match by an attribute, start from GET ${type} WHERE ${attribute} = ${name}.${attribute}`;
    if (size === 0) context.warn(`No row of "${name}" is an entity of the sources. ${advice}`);
  }
  return entityFrame(type, ids, size, scope);
}

/** What any record says of an entity leads on, even if a filter kept only one of its rows. */
function withAllVariants(context: Context, input: Frame): Frame {
  const ids = otherVariants(context, input.type, input.table);
  if (!ids) return input;
  context.db.run(sql`INSERT INTO ${ids} SELECT entity FROM ${input.table}`);
  return { ...input, table: ids, size: context.db.number(sql`SELECT count(*) FROM ${ids}`) };
}

/** The id or ids that a reference attribute holds, for a query over `joins`. */
function referencedBy(holder: EntityReader, joins: Joins, attribute: string): Sql {
  if (!attribute.endsWith('_refs')) return holder.attribute([attribute]).sql;
  const elements = holder.elements([attribute]);
  return sql`${joins.add((alias) => sql`CROSS JOIN ${elements} ${alias}`)}.value`;
}

function addRelated(context: Context, statement: StatementOf<'find'>, input: Frame, related: Sql): void {
  const { db, catalog } = context;
  const type = statement.type.text;
  for (const link of linksFor(type, statement.relation, statement.isReversed, input.type)) {
    const isHeldByInput = (link.holder === 'subject') === statement.isReversed;
    const [holderType, targetType] = isHeldByInput ? [input.type, type] : [type, input.type];
    for (const attribute of link.attributes) {
      if (!catalog.targets([holderType], attribute).includes(targetType)) continue;
      const joins = new Joins();
      const holder = new EntityReader(catalog, joins, raw('e.id'), [holderType], raw('e'));
      const target = referencedBy(holder, joins, attribute);
      const query = isHeldByInput
        ? sql`SELECT ${target} FROM ${input.table} t CROSS JOIN logs.entity e ON e.id = t.entity ${joins.sql}
            WHERE ${target} < ''`
        : sql`SELECT e.id FROM logs.entity e ${joins.sql}
            WHERE ${isOfType(catalog, type, 'e.id')} AND ${isIn(target, input.table)}`;
      db.run(sql`INSERT OR IGNORE INTO ${related} ${query}`);
    }
  }
}

/** `loaded` lists the sources that the case had when the statement first ran. */
export function find(
  context: Context,
  statement: StatementOf<'find'>,
  loaded: number[],
  range?: TimeRange,
): Frame {
  const { db, catalog } = context;
  const { where, limit } = statement;
  const type = statement.type.text;
  const given = context.frameOf(statement.input.text);
  const areas = given.scope.length > 0 ? given.scope : [{ sources: loaded, isOpen: true }];
  const atAnyTime = areas.map((area) => ({
    ...area,
    sources: area.isOpen ? loaded : area.sources,
    range: undefined,
  }));
  const scope = atAnyTime.map((area) => ({ ...area, range }));
  const input = withAllVariants(context, storedEntities(context, given, statement.input.text, atAnyTime));

  const among = db.idSet();
  if (statement.relation !== 'linked') {
    addRelated(context, statement, input, among);
    return search(context, { type, scope, where, limit, among });
  }
  const within = db.idSet();
  db.run(sql`INSERT OR IGNORE INTO ${within} SELECT observation FROM (${recordsOf(context, input, scope)})`);
  const pairs = sightingsWhere(catalog, type, undefined, ({ observation }) => [isIn(observation.id, within)]);
  db.run(sql`INSERT OR IGNORE INTO ${among} SELECT entity FROM (${pairs})`);
  return search(context, { type, scope, where, limit, among, within });
}
