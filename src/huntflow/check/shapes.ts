import { defaultAttribute } from '../../entities/identity.ts';
import { TRANSFORM_COLUMNS } from '../compile/view.ts';
import { isDictionary } from '../sql/values.ts';
import type { Name, Statement, StatementOf, View } from '../syntax/ast.ts';
import { typeInData } from '../syntax/syntax-tree.ts';

/** What is known of a variable without its rows. */
export interface Shape {
  type?: string;
  /** The attributes that it has besides those of its entities. */
  columns: string[];
  /** It has the attributes that the case holds for its type. */
  hasStoredAttributes: boolean;
  /** Running a statement may give it more columns than these. */
  isOpen?: boolean;
}

export type Shapes = ReadonlyMap<string, Shape>;

const UNKNOWN: Shape = { columns: [], hasStoredAttributes: false, isOpen: true };

/** The variable that `GET … FROM` names, if it names one. */
export function variableSource(
  { sources }: StatementOf<'get'>,
  names: { has(name: string): boolean },
): Name | undefined {
  const [first] = sources;
  return first && sources.length === 1 && !first.isQuoted && names.has(first.text) ? first : undefined;
}

/** The rows that the clauses of a view see. */
export function viewedShape({ input, transform }: Pick<View, 'input' | 'transform'>, shapes: Shapes): Shape {
  const shape = shapes.get(input.text) ?? UNKNOWN;
  return transform ? { ...shape, columns: [...TRANSFORM_COLUMNS[transform], ...shape.columns] } : shape;
}

function shapeOf(statement: Statement, shapes: Shapes): Shape {
  const of = ({ text }: Name): Shape => shapes.get(text) ?? UNKNOWN;
  switch (statement.command) {
    case 'get':
    case 'find': {
      const variable = statement.command === 'get' && variableSource(statement, shapes);
      return variable ? of(variable) : { type: statement.type.text, columns: [], hasStoredAttributes: true };
    }
    case 'new': {
      const type = typeInData(statement.data) ?? statement.type?.text;
      const names = statement.data.flatMap((item) =>
        isDictionary(item) ? Object.keys(item) : defaultAttribute(type ?? ''),
      );
      return { type, columns: [...new Set(names)], hasStoredAttributes: false };
    }
    case 'sort':
      return of(statement.input);
    case 'assign': {
      const shape = viewedShape(statement, shapes);
      if (!statement.attributes) return shape;
      const leading = statement.transform ? TRANSFORM_COLUMNS[statement.transform] : [];
      const columns = [...leading, ...statement.attributes.map(({ text }) => text)];
      return { type: shape.type, columns, hasStoredAttributes: false, isOpen: true };
    }
    case 'group': {
      const keys = statement.keys.map(({ path, bin }) => path.text + (bin ? '_bin' : ''));
      const columns = [...keys, ...statement.aggregations.map(({ alias }) => alias)];
      return {
        type: of(statement.input).type,
        columns,
        hasStoredAttributes: false,
        isOpen: columns.length === keys.length,
      };
    }
    case 'join':
      return {
        ...of(statement.left),
        columns: [statement.left, statement.right].flatMap((name) => of(name).columns),
        isOpen: true,
      };
    case 'merge': {
      const all = statement.inputs.map(of);
      return {
        type: all[0]?.type,
        columns: [...new Set(all.flatMap(({ columns }) => columns))],
        hasStoredAttributes: all.some((shape) => shape.hasStoredAttributes),
        isOpen: all.some((shape) => shape.isOpen),
      };
    }
    default:
      return UNKNOWN;
  }
}

/** Notes what a statement that has not run would do to the variables. */
export function foresee(statement: Statement, shapes: Map<string, Shape>): void {
  if (statement.command === 'apply') {
    for (const { text } of statement.inputs)
      shapes.set(text, { ...(shapes.get(text) ?? UNKNOWN), isOpen: true });
  }
  if (statement.output === undefined) return;
  const shape = shapeOf(statement, shapes);
  shapes.set(statement.output, shape).set('_', shape);
}
