import { hasColumn } from '../../store/entity-row.ts';
import { BUNDLE_EVENT_CODE, IDS_PER_TYPE, TIME_COLUMNS, type EntityColumn } from '../../store/schema.ts';
import { hasOriginalFields, originalFieldOf, type Catalog, type Hop } from '../catalog.ts';
import { joined, later, raw, sql, type Sql } from '../sql/fragment.ts';
import { MISSING, shown, type Expression } from './expression.ts';

/** SQLite joins at most 64 tables. References past this many are read by subqueries. */
const MAX_JOINS = 48;

/** The lookups of one query. Each is a LEFT JOIN by rowid, added when a column is first read. */
export class Joins {
  private readonly clauses: Sql[] = [];
  readonly sql = later(() => joined(this.clauses, ' '));

  constructor(readonly prefix = 'r') {}

  add(clause: (alias: Sql) => Sql): Sql {
    const alias = raw(`${this.prefix}${this.clauses.length}`);
    this.clauses.push(clause(alias));
    return alias;
  }

  lookUp(id: Sql): Sql | undefined {
    if (this.clauses.length >= MAX_JOINS) return undefined;
    return this.add((alias) => sql`LEFT JOIN logs.entity ${alias} ON ${alias}.id = ${id}`);
  }
}

/** Gives the id, or NULL to treat the reference as absent. */
type Narrow = (id: Sql) => Sql;

const jsonPath = (key: string): string => `$.${JSON.stringify(key)}`;

/** Compiles the attributes of the entity whose id an expression gives. */
export class EntityReader {
  private readonly referenced = new Map<string, EntityReader>();

  /** `alias` names the entity's row when the query already has it. */
  constructor(
    private readonly catalog: Catalog,
    private readonly joins: Joins,
    readonly id: Sql,
    private readonly types: readonly string[],
    private alias?: Sql,
    private readonly narrow: Narrow = (id) => id,
  ) {}

  /** The same entity, with every reference passed through `narrow` before it is followed. */
  narrowed(narrow: Narrow): EntityReader {
    return new EntityReader(this.catalog, this.joins, this.id, this.types, this.alias, narrow);
  }

  column(name: EntityColumn): Sql {
    const column = raw(`"${name}"`);
    this.alias ??= this.joins.lookUp(this.id);
    if (this.alias) return sql`${this.alias}.${column}`;
    return sql`(SELECT ${column} FROM logs.entity WHERE id = ${this.id})`;
  }

  attribute(steps: readonly string[]): Expression {
    const key = steps.join('.');
    if (key === 'id') return { sql: this.id, kind: 'id', isCheap: true };
    if (key === 'type') return { sql: sql`type_name(${this.id})`, kind: 'plain', isCheap: false };
    const hop = this.catalog.firstHop(this.types, steps);
    if (!hop) return this.withOriginalField(steps, this.stored(steps));
    if (hop.rest.length === 0) return { ...this.stored(hop.steps), kind: 'id' };
    return hop.isList ? this.throughList(hop) : this.through(hop).attribute(hop.rest);
  }

  /** A table of the elements of a `*_refs` attribute, in its column `value`. */
  elements(steps: readonly string[]): Sql {
    if (steps.length > 1) return sql`json_each(items_of(${this.stored(steps).sql}))`;
    return sql`json_each(${this.column('_extra')} -> ${jsonPath(steps[0] ?? '')})`;
  }

  private stored(steps: readonly string[]): Expression {
    const [first = '', ...rest] = steps;
    if (hasColumn(first)) {
      const column = this.column(first as EntityColumn);
      if (rest.length === 0)
        return { sql: column, kind: TIME_COLUMNS.has(first) ? 'time' : 'plain', isCheap: true };
      return inside(column, rest);
    }
    const extra = this.column('_extra');
    const path = jsonPath(first);
    const value =
      rest.length > 0
        ? sql`dig(${extra}, ${JSON.stringify(steps)})`
        : sql`iif(json_type(${extra}, ${path}) IN ('array', 'object', 'true', 'false'),
            CAST(${extra} -> ${path} AS BLOB), ${extra} ->> ${path})`;
    return { sql: sql`CASE WHEN ${extra} NOT NULL THEN ${value} END`, kind: 'plain', isCheap: false };
  }

  private withOriginalField(steps: readonly string[], stored: Expression): Expression {
    const attribute = originalFieldOf(steps);
    if (attribute === undefined || !hasOriginalFields(this.types)) return stored;
    if (this.catalog.originalFields(this.types).length === 0) return stored;
    const field = sql`CASE WHEN ${this.id} / ${raw(IDS_PER_TYPE)} <> ${raw(BUNDLE_EVENT_CODE)}
      THEN field(${this.column('_records')}, ${attribute}) END`;
    return { sql: sql`coalesce(${stored.sql}, ${field})`, kind: 'field', isCheap: false };
  }

  private target(joins: Joins, id: Sql, types: readonly string[]): EntityReader {
    return new EntityReader(this.catalog, joins, this.narrow(id), types, undefined, this.narrow);
  }

  private through({ steps, targets }: Hop): EntityReader {
    const key = steps.join('.');
    const reader = this.referenced.get(key) ?? this.target(this.joins, this.stored(steps).sql, targets);
    this.referenced.set(key, reader);
    return reader;
  }

  private throughList({ steps, targets, rest }: Hop): Expression {
    const joins = new Joins(`${this.joins.prefix}_`);
    const element = raw(joins.prefix);
    const value = this.target(joins, sql`${element}.value`, targets).attribute(rest);
    const list = sql`(SELECT list_of(group_concat(json_of(${shown(value)})))
      FROM ${this.elements(steps)} ${element} ${joins.sql})`;
    return { sql: list, kind: 'plain', isCheap: false };
  }
}

/** What lies at `steps` inside a column that holds a dictionary or list. */
export function inside(column: Sql, steps: readonly string[]): Expression {
  const value = sql`CASE WHEN typeof(${column}) = 'blob' THEN dig(${column}, ${JSON.stringify(steps)}) END`;
  return { ...MISSING, sql: value, isCheap: false };
}
