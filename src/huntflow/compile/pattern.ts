import { Mistake } from '../errors.ts';
import { allOf, anyOf, raw, sql, type Sql } from '../sql/fragment.ts';
import { scalarsOf } from '../sql/values.ts';
import {
  comparisonsOf,
  itemsOf,
  type Comparison,
  type Literal,
  type Pattern,
  type Scalar,
} from '../syntax/ast.ts';
import type { Path } from '../syntax/path.ts';
import { compare } from './comparison.ts';
import { EntityReader, Joins } from './entity-reader.ts';
import { isMissing, type Expression } from './expression.ts';
import type { Context } from './frame.ts';
import { distinctValues } from './rows.ts';
import { hasBundles, SameRecord } from './same-record.ts';
import { isIn, isOfType, sightingsWhere } from './scope.ts';

/** The row that a pattern is tested on. */
export interface Subject {
  attribute(path: Path): Expression;
  /** The id of the record in which extended comparisons look. */
  observation: Sql;
}

export const entitySubject = (entity: EntityReader, observation: Sql): Subject => ({
  attribute: (path) => entity.attribute(path.steps),
  observation,
});

export const isExtended = (comparison: Comparison, type: string): boolean =>
  comparison.type !== undefined && comparison.type.text !== type;

export const hasExtended = (pattern: Pattern | undefined, type: string): boolean =>
  comparisonsOf(pattern).some((comparison) => isExtended(comparison, type));

export const conjunctsOf = (pattern: Pattern | undefined): Pattern[] =>
  pattern?.kind === 'AND' ? pattern.parts.flatMap(conjunctsOf) : pattern ? [pattern] : [];

export const followsReferences = ({ catalog }: Context, pattern: Pattern, type: string): boolean =>
  comparisonsOf(pattern).some(({ path }) => Boolean(catalog.firstHop([type], path.steps)?.rest.length));

const isEquality = ({ operator }: Comparison): boolean => operator === '=' || operator === 'IN';

/** Reading an original field parses its line again, so such tests go last. */
const cost = (pattern: Pattern): number =>
  Number(comparisonsOf(pattern).some(({ path }) => path.steps.some((step) => step.startsWith('x_'))));

/** `0.50` is also looked for as written, since a log may hold it as text. */
function literalValues({ value, text }: Literal, comparison: Comparison): Scalar[] {
  if (typeof value !== 'number' || text === String(value)) return [value];
  return isEquality(comparison) ? [value, text] : [/^[<>]/.test(comparison.operator) ? value : text];
}

/** Compiles the patterns of one statement. What does not depend on the row is worked out once. */
export class PatternCompiler {
  private readonly operands = new Map<Comparison, Scalar[]>();
  private readonly observations = new Map<Comparison, Sql>();
  readonly sameRecord: SameRecord;

  constructor(
    private readonly context: Context,
    private readonly type: string,
  ) {
    this.sameRecord = new SameRecord(context);
  }

  /** The conditions that must all hold, cheapest first. */
  conditions(patterns: readonly Pattern[], subject: Subject): Sql[] {
    return patterns.toSorted((a, b) => cost(a) - cost(b)).map((pattern) => this.condition(pattern, subject));
  }

  private condition(pattern: Pattern, subject: Subject): Sql {
    if (pattern.kind !== 'comparison') {
      return (pattern.kind === 'AND' ? allOf : anyOf)(this.conditions(pattern.parts, subject));
    }
    if (isExtended(pattern, this.type)) return isIn(subject.observation, this.observationsWith(pattern));
    return this.test(pattern, subject.attribute(pattern.path));
  }

  private test(comparison: Comparison, expression: Expression): Sql {
    const { operator, isNegated, operand, path } = comparison;
    if (operator === 'IS NULL') return isNegated ? sql`NOT ${isMissing(expression)}` : isMissing(expression);
    const operands = this.operandsOf(comparison);
    const span = operand?.span ?? path.span;
    if (!isEquality(comparison) && operands.length > 1) {
      throw new Mistake(
        `${operator} needs one value, but this has ${operands.length}. Only =, != and IN take many.`,
        span,
      );
    }
    if (!isEquality(comparison) && operands.length === 0) return raw(0);
    try {
      return compare(expression, operator, isNegated, operands);
    } catch (error) {
      throw new Mistake((error as Error).message, span);
    }
  }

  private operandsOf(comparison: Comparison): Scalar[] {
    const operands =
      this.operands.get(comparison) ??
      itemsOf(comparison.operand).flatMap((item) => {
        if (item.kind === 'literal') return literalValues(item, comparison);
        return [
          ...new Set(
            scalarsOf(distinctValues(this.context, this.context.frameOf(item.variable.text), item.path)),
          ),
        ];
      });
    this.operands.set(comparison, operands);
    return operands;
  }

  /** An id set of the records in which some entity passes an extended comparison. */
  private observationsWith(comparison: Comparison): Sql {
    const known = this.observations.get(comparison);
    if (known) return known;
    const { db, catalog } = this.context;
    const type = comparison.type?.text ?? this.type;
    const passes = (entity: EntityReader): Sql =>
      this.test(comparison, entity.attribute(comparison.path.steps));
    const isByRecord = hasBundles(this.context) && followsReferences(this.context, comparison, type);
    const [passing, observations] = [db.idSet(), db.idSet()];
    if (!isByRecord) {
      const joins = new Joins();
      db.run(sql`INSERT INTO ${passing} SELECT e.id FROM logs.entity e ${joins.sql} WHERE ${isOfType(catalog, type, 'e.id')}
        AND ${passes(new EntityReader(catalog, joins, raw('e.id'), [type], raw('e')))}`);
    }
    const pairs = sightingsWhere(catalog, type, undefined, ({ entity, observation }) => [
      isByRecord ? passes(this.sameRecord.reader(entity, observation.id)) : isIn(entity.id, passing),
    ]);
    db.run(sql`INSERT OR IGNORE INTO ${observations} SELECT observation FROM (${pairs})`);
    this.observations.set(comparison, observations);
    return observations;
  }
}
