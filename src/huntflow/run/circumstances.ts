import type { Catalog } from '../catalog.ts';
import { variableSource } from '../check/shapes.ts';
import { ALL_SOURCES, resolveSource, schemeOf } from '../check/sources.ts';
import type { Area, TimeRange } from '../compile/scope.ts';
import { at } from '../errors.ts';
import type { HuntflowHost } from '../host.ts';
import { inputsOf, itemsOf, referencesOf, type Name, type Range, type Statement } from '../syntax/ast.ts';
import { MAX_INSTANT } from '../time.ts';
import type { Circumstances } from './definition.ts';
import type { Inputs } from './frames.ts';
import type { SymbolTable } from './symbol-table.ts';

/** The variables that a statement names, its main input first. */
export function inputsNamed(statement: Statement, variables: Inputs): Inputs {
  const source = statement.command === 'get' ? variableSource(statement, variables) : undefined;
  const items =
    statement.command === 'apply' ? statement.arguments.flatMap(({ value }) => itemsOf(value)) : [];
  const names = [
    ...(source ? [source] : inputsOf(statement)).map(({ text }) => text),
    ...[...referencesOf(statement), ...items].map((item) =>
      item.kind === 'reference' ? item.variable.text : String(item.value),
    ),
  ];
  return new Map(
    names.flatMap((name) => {
      const definition = variables.get(name);
      return definition ? [[name, definition]] : [];
    }),
  );
}

/** The sources that a GET searches. Undefined for any other statement, and for a GET on a variable. */
export function sourcesNamed(
  statement: Statement,
  { variables, lastSources }: SymbolTable,
): Name[] | undefined {
  if (statement.command !== 'get' || variableSource(statement, variables)) return undefined;
  if (statement.sources.length > 0) {
    // In `scheme://a,b` the scheme is that of both.
    const scheme = schemeOf(statement.sources[0]?.text ?? '');
    return statement.sources.map((name) =>
      scheme && !schemeOf(name.text) ? { ...name, text: `${scheme}://${name.text}` } : name,
    );
  }
  return (lastSources.length > 0 ? lastSources : [ALL_SOURCES]).map((text) => ({
    text,
    span: statement.span,
  }));
}

function fixRange(range: Range | undefined): TimeRange | undefined {
  if (!range || 'start' in range) return range && { start: range.start, stop: range.stop };
  const now = Date.now();
  return { start: Math.max(now - range.lastMilliseconds, -MAX_INSTANT), stop: now };
}

/** Resolves names and the present time. A program's own data source is fetched here. */
export async function settle(
  catalog: Catalog,
  host: HuntflowHost,
  symbols: SymbolTable,
  statement: Statement,
): Promise<Circumstances> {
  const sources = sourcesNamed(statement, symbols);
  const areas: Area[] = [];
  for (const name of sources ?? []) {
    const fetched = await at(name.span, () => host.fetchSource?.(name.text));
    areas.push(fetched ? { sources: fetched } : resolveSource(catalog, name, [...symbols.variables.keys()]));
  }
  const hasRange = (statement.command === 'get' && sources) || statement.command === 'find';
  return {
    loaded: catalog.logIds(),
    areas: sources && areas,
    range: hasRange ? fixRange(statement.range) : undefined,
  };
}
