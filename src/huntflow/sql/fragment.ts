import type { SqlValue } from '../../store/connection.ts';
import type { Value } from '../output.ts';

/** A test that SQL cannot express. It is bound as a handle, for the function `satisfies`. */
export type Test = (value: Value) => boolean;

type Parameter = SqlValue | Test;
type Part = string | Sql | { parameter: Parameter } | { later: () => Sql };

/** A piece of a query. Text gets into one only from this program; all else is a parameter. */
export class Sql {
  constructor(private readonly parts: readonly Part[]) {}

  render(parameters: Parameter[]): string {
    let text = '';
    for (const part of this.parts) {
      if (typeof part === 'string') text += part;
      else if (part instanceof Sql) text += part.render(parameters);
      else if ('later' in part) text += part.later().render(parameters);
      else {
        parameters.push(part.parameter);
        text += '?';
      }
    }
    return text;
  }
}

export function sql(texts: TemplateStringsArray, ...values: (Sql | Parameter)[]): Sql {
  const inserted = values.map((value) => (value instanceof Sql ? value : { parameter: value }));
  return new Sql(texts.flatMap((text, index) => [text, inserted[index] ?? '']));
}

/** Only for names and numbers that the compiler made. */
export const raw = (text: string | number): Sql => new Sql([String(text)]);

/** A piece that is not complete until the query runs. */
export const later = (build: () => Sql): Sql => new Sql([{ later: build }]);

export const EMPTY = raw('');
export const NULL = raw('NULL');

export function joined(pieces: readonly Sql[], separator = ', '): Sql {
  return new Sql(pieces.flatMap((piece, index) => (index === 0 ? [piece] : [separator, piece])));
}

export function allOf(conditions: readonly (Sql | undefined)[]): Sql {
  const present = conditions.filter((condition) => condition !== undefined);
  return present.length > 0 ? sql`(${joined(present, ' AND ')})` : raw(1);
}

export const anyOf = (conditions: readonly Sql[]): Sql =>
  conditions.length > 0 ? sql`(${joined(conditions, ' OR ')})` : raw(0);

export const unionAll = (queries: readonly Sql[]): Sql => joined(queries, ' UNION ALL ');

const MAX_LISTED_PARAMETERS = 16;

/** The right side of IN. */
export function valueList(values: readonly (string | number)[]): Sql {
  if (values.length > MAX_LISTED_PARAMETERS)
    return sql`(SELECT value FROM json_each(${JSON.stringify(values)}))`;
  return sql`(${joined(values.map((value) => sql`${value}`))})`;
}
