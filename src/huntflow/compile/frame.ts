import { originalFieldOf, type Catalog } from '../catalog.ts';
import { MAX_COLUMNS } from '../limits.ts';
import { joined, NULL, raw, sql, type Sql } from '../sql/fragment.ts';
import type { Scratch } from '../sql/scratch.ts';
import type { Path } from '../syntax/path.ts';
import { EntityReader, inside, Joins } from './entity-reader.ts';
import { MISSING, shown, shownKind, type Expression, type Kind } from './expression.ts';
import type { Scope } from './scope.ts';

/** What the stages of the compiler work with. */
export interface Context {
  db: Scratch;
  catalog: Catalog;
  /** The rows of a variable that the statement names. */
  frameOf(variable: string): Frame;
  warn(message: string): void;
}

/** An attribute that a frame holds itself. The nth is the column `c<n>`. */
export interface Column {
  path: Path;
  kind: Kind;
  /** It came from a transform, and is shown before the entity's attributes. */
  isLeading?: boolean;
  /** Only some rows were given it, so the others take their entity's attribute. */
  isPartial?: boolean;
  /** It is no attribute, but holds a joined entity of this type, whose original fields the row offers. */
  fieldsOf?: string;
}

/**
 * The rows of a variable: a scratch table, in rowid order. An id set has only `entity`, as its
 * rowid. Any other has `entity`, `observation`, `origin` and its columns. A row without an entity
 * is plain values, and equal origins make two such rows one entity.
 */
export interface Frame {
  type: string;
  table: Sql;
  size: number;
  isIdSet: boolean;
  columns: Column[];
  hasEntities: boolean;
  hasValueRows: boolean;
  /** Each row has its `observation`. */
  isPerRecord: boolean;
  /** An entity may have several rows. */
  hasRepeats: boolean;
  /** The only attributes left by an ATTR. */
  projection?: Path[];
  /** The keys in `projection` that an earlier ATTR had already taken away. */
  emptied?: string[];
  /** Where the records of its entities lie. */
  scope: Scope;
  /** After a merge of variables with different scopes, the id set of each. */
  parts?: { ids: Sql; scope: Scope }[];
  /** A JOIN came after the ATTR, so `projection` does not limit the original fields that it brought. */
  offersJoinedFields?: boolean;
}

/** The paths of the attributes that a frame holds itself. */
export const columnPaths = ({ columns }: Frame): Path[] =>
  columns.filter(({ fieldsOf }) => !fieldsOf).map(({ path }) => path);

export const hasJoinedFields = ({ columns }: Frame): boolean => columns.some(({ fieldsOf }) => fieldsOf);

/** The columns of the joined entities whose original fields no ATTR has taken away. */
export const joinedFieldColumns = (frame: Frame): Column[] =>
  frame.projection && !frame.offersJoinedFields ? [] : frame.columns.filter(({ fieldsOf }) => fieldsOf);

export const FIXED_COLUMNS = ['entity', 'observation', 'origin'];

export function listTable(db: Scratch, columnCount: number, constraint = ''): Sql {
  if (columnCount > MAX_COLUMNS) throw new Error(`A variable may have at most ${MAX_COLUMNS} columns.`);
  const columns = Array.from({ length: columnCount }, (_, index) => `c${index}`);
  return db.table(`(${[...FIXED_COLUMNS, ...columns].join(', ')}${constraint})`);
}

export const entityFrame = (type: string, table: Sql, size: number, scope: Scope): Frame => ({
  type,
  table,
  size,
  scope,
  isIdSet: true,
  columns: [],
  hasEntities: true,
  hasValueRows: false,
  isPerRecord: false,
  hasRepeats: false,
});

export const valueFrame = (type: string, table: Sql, size: number, columns: Column[]): Frame => ({
  ...entityFrame(type, table, size, []),
  columns,
  isIdSet: false,
  hasEntities: false,
  hasValueRows: true,
});

export const isWithin = (path: Path, outer: Path): boolean =>
  path.key === outer.key || path.key.startsWith(`${outer.key}.`);

/** Compiles the attributes of a frame's rows, for one query. */
export class FrameReader {
  readonly rowid: Sql;
  readonly entity: Sql;
  readonly observation: Sql;
  readonly origin: Sql;
  /** Equal for the rows of one entity. */
  readonly identity: Sql;
  readonly table: Sql;
  /** The table with every lookup that the query needs. */
  readonly from: Sql;
  readonly entities: EntityReader;
  private readonly alias: Sql;

  constructor(
    private readonly catalog: Catalog,
    readonly frame: Frame,
    alias = 't',
    readonly joins = new Joins(),
  ) {
    this.alias = raw(alias);
    this.rowid = sql`${this.alias}.rowid`;
    this.entity = sql`${this.alias}.entity`;
    this.observation = frame.isIdSet ? NULL : sql`${this.alias}.observation`;
    this.origin = frame.isIdSet ? NULL : sql`${this.alias}.origin`;
    this.identity = sql`coalesce(${this.entity}, ${this.origin})`;
    this.table = sql`${frame.table} ${this.alias}`;
    this.from = sql`${this.table} ${joins.sql}`;
    this.entities = new EntityReader(catalog, joins, this.entity, [frame.type]);
  }

  cell(column: Column): Sql {
    return sql`${this.alias}.${raw(`c${this.frame.columns.indexOf(column)}`)}`;
  }

  /** The stored values of a row, for copying it to a list table. */
  row(columns = this.frame.columns, observation = this.observation): Sql {
    return joined([this.entity, observation, this.origin, ...columns.map((column) => this.cell(column))]);
  }

  /** False for an attribute that an ATTR took away. */
  offers(path: Path): boolean {
    const { projection, emptied } = this.frame;
    if (!projection || path.key === 'id' || path.key === 'type') return true;
    if (this.frame.offersJoinedFields && originalFieldOf(path.steps)) return true;
    return projection.some((kept) => isWithin(path, kept) && !emptied?.includes(kept.key));
  }

  attribute(path: Path): Expression {
    const { columns, hasEntities, type } = this.frame;
    const column =
      columns.find((each) => each.path.key === path.key) ?? columns.find((each) => isWithin(path, each.path));
    if (!column && path.key === 'type') return { sql: sql`${type}`, kind: 'plain', isCheap: true };
    if (!this.offers(path)) return MISSING;
    if (!column) return this.orJoinedField(path, hasEntities ? this.entities.attribute(path.steps) : MISSING);

    const own: Expression =
      column.path.key === path.key
        ? { sql: this.cell(column), kind: column.kind, isCheap: true }
        : inside(this.cell(column), path.steps.slice(column.path.steps.length));
    if (!column.isPartial || !hasEntities) return own;
    const stored = this.entities.attribute(path.steps);
    return {
      sql: sql`coalesce(${shown(own)}, ${shown(stored)})`,
      kind: shownKind(stored.kind),
      isCheap: false,
    };
  }

  private orJoinedField({ steps }: Path, own: Expression): Expression {
    if (!originalFieldOf(steps) || !hasJoinedFields(this.frame)) return own;
    const fields = this.frame.columns.flatMap((column) =>
      column.fieldsOf
        ? new EntityReader(this.catalog, this.joins, this.cell(column), [column.fieldsOf]).attribute(steps)
        : [],
    );
    return { sql: sql`coalesce(${joined([own, ...fields].map(shown))})`, kind: 'field', isCheap: false };
  }
}
