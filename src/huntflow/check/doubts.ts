import { STANDARD_TYPES } from '../../entities/relations.ts';
import type { Catalog } from '../catalog.ts';
import { isWithin } from '../compile/frame.ts';
import { centeredPaths } from '../compile/view.ts';
import { didYouMean } from '../errors.ts';
import type { Diagnostic, Span } from '../output.ts';
import { nearNames } from '../suggest.ts';
import {
  comparisonsOf,
  itemsOf,
  patternOf,
  type Comparison,
  type Name,
  type Statement,
} from '../syntax/ast.ts';
import { parsePath, type Path } from '../syntax/path.ts';
import { variableSource, viewedShape, type Shapes } from './shapes.ts';

/** Something that is allowed but may well find nothing. A `path` may yet turn out to exist. */
export type Doubt = Diagnostic & { path?: Path };

const MAX_QUOTED_CHARACTERS = 100;

const doubt = (message: string, { from, to }: Span, suggestions: string[] = []): Doubt => ({
  severity: 'warning',
  message: message + didYouMean(suggestions),
  from,
  to,
  suggestions,
});

function aboutType(catalog: Catalog, { text, span }: Name): Doubt[] {
  if (catalog.types().includes(text)) return [];
  if (STANDARD_TYPES.includes(text)) return [doubt(`The sources hold no ${text}.`, span)];
  return [
    doubt(
      `The sources hold no type "${text}".`,
      span,
      nearNames(text, [...catalog.types(), ...STANDARD_TYPES]),
    ),
  ];
}

function aboutPath(catalog: Catalog, type: string, path: Path): Doubt[] {
  if (!catalog.types().includes(type) || catalog.knows(type, path)) return [];
  const message = `No ${type} in the sources has "${path.text}".`;
  return [{ ...doubt(message, path.span, catalog.nearPaths(type, path)), path }];
}

function aboutValues({ operator, operand }: Comparison, shapes: Shapes): Doubt[] {
  return itemsOf(operand).flatMap((item) => {
    if (item.kind !== 'literal') return [];
    const { text, span } = item;
    if (/^null$/i.test(text))
      return doubt(`${text} is read as the text '${text}'. Write IS NULL or IS NOT NULL.`, span);
    if (shapes.has(text))
      return doubt(`${text} is read as the text '${text}'. For its values write ${text}.attribute.`, span);
    const unescaped = text.replaceAll('\\\\', '');
    if (
      /^['"]/.test(text) &&
      operator !== 'MATCHES' &&
      /\\[nt]/.test(unescaped) &&
      /:\\|\\[^nt'"]|\\[nt]\w/.test(unescaped)
    ) {
      return doubt(
        `In this string \\t is a tab and \\n a line break. For a Windows path write r${text.length > MAX_QUOTED_CHARACTERS ? "'…'" : text}.`,
        span,
      );
    }
    if (operator === 'LIKE' && /^\*|\*$/.test(String(item.value)) && !text.includes('%')) {
      return doubt('In LIKE, * is an ordinary character, and % stands for any text.', span, [
        text.replaceAll('*', '%'),
      ]);
    }
    return [];
  });
}

function aboutRange(statement: Statement, isOnVariable: boolean): Doubt[] {
  const range = 'range' in statement ? statement.range : undefined;
  if (range && isOnVariable) {
    return [
      doubt('A time range has no effect on a variable. Filter TIMESTAMPED(…) on first_observed.', range.span),
    ];
  }
  return range && 'start' in range && range.start >= range.stop
    ? [doubt('STOP is not after START.', range.span)]
    : [];
}

/** The warnings that need no rows. */
export function doubtsAbout(catalog: Catalog, statement: Statement, shapes: Shapes): Doubt[] {
  const isOnVariable = statement.command === 'get' && variableSource(statement, shapes) !== undefined;
  const searched =
    (statement.command === 'get' || statement.command === 'find') && !isOnVariable
      ? statement.type
      : undefined;
  const viewed = 'input' in statement ? shapes.get(statement.input.text)?.type : undefined;
  const ownType = statement.command === 'get' || statement.command === 'find' ? statement.type.text : viewed;
  return [
    ...(searched ? aboutType(catalog, searched) : []),
    ...comparisonsOf(patternOf(statement)).flatMap((comparison) => {
      const { type, path } = comparison;
      const names =
        type && type.text !== ownType
          ? [...aboutType(catalog, type), ...aboutPath(catalog, type.text, path)]
          : searched
            ? aboutPath(catalog, searched.text, path)
            : [];
      return [...names, ...aboutValues(comparison, shapes)];
    }),
    ...aboutRange(statement, isOnVariable),
  ];
}

function pathsOnInput(statement: Statement, type: string): Path[] {
  switch (statement.command) {
    case 'assign':
    case 'disp':
      return [
        ...centeredPaths(statement.where, type),
        ...(statement.attributes ?? []),
        statement.order?.path ?? [],
      ].flat();
    case 'sort':
      return [statement.order.path];
    case 'group':
      return [...statement.keys, ...statement.aggregations].map(({ path }) => path);
    case 'describe':
      return [statement.path];
    default:
      return [];
  }
}

/** For an editor: the attributes that a variable seems to lack. Running the statement finds out for sure. */
export function doubtsAboutColumns(catalog: Catalog, statement: Statement, shapes: Shapes): Doubt[] {
  if (!('input' in statement)) return [];
  const { type, columns, hasStoredAttributes, isOpen } = viewedShape(statement, shapes);
  if (type === undefined || isOpen || (hasStoredAttributes && !catalog.types().includes(type))) return [];
  const own = [...columns, 'id', 'type'].map((name) => parsePath(name));
  return pathsOnInput(statement, type)
    .filter((path) => !own.some((each) => isWithin(path, each) || isWithin(each, path)))
    .filter((path) => !hasStoredAttributes || !catalog.knows(type, path))
    .map((path) => {
      const near = hasStoredAttributes
        ? catalog.nearPaths(type, path, columns)
        : nearNames(path.text, columns);
      return doubt(`"${statement.input.text}" has no attribute "${path.text}".`, path.span, near);
    });
}
