import type { Catalog } from '../catalog.ts';
import { doubtsAbout, doubtsAboutColumns } from '../check/doubts.ts';
import { checkStatement } from '../check/mistakes.ts';
import { foresee, variableSource, type Shapes } from '../check/shapes.ts';
import { resolveSource, schemeOf } from '../check/sources.ts';
import { Mistake } from '../errors.ts';
import type { HuntflowHost } from '../host.ts';
import type { Diagnostic } from '../output.ts';
import type { Statement } from '../syntax/ast.ts';
import { parse } from '../syntax/parse.ts';

/** What an editor's helpers know of a hunt. */
export interface Surroundings {
  catalog: Catalog;
  host: HuntflowHost;
  shapes: Shapes;
}

function orItsMistake(work: () => Diagnostic[]): Diagnostic[] {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const { message, span, suggestions } = error;
    return [{ severity: 'error', message, from: span.from, to: span.to, suggestions }];
  }
}

function diagnoseStatement({ catalog, host, shapes }: Surroundings, statement: Statement): Diagnostic[] {
  checkStatement(statement, shapes);
  if (statement.command === 'get' && !variableSource(statement, shapes)) {
    // What a program's own data source holds is not known until it is fetched.
    if (statement.sources.some(({ text }) => host.sourceSchemes().includes(schemeOf(text) ?? ''))) return [];
    for (const source of statement.sources) resolveSource(catalog, source, [...shapes.keys()]);
  }
  return [...doubtsAbout(catalog, statement, shapes), ...doubtsAboutColumns(catalog, statement, shapes)].map(
    ({ severity, message, from, to, suggestions }) => ({ severity, message, from, to, suggestions }),
  );
}

/** The mistakes and warnings that show without running anything. */
export function diagnose(surroundings: Surroundings, code: string): Diagnostic[] {
  const shapes = new Map(surroundings.shapes);
  return orItsMistake(() =>
    parse(code).flatMap((statement) => {
      const diagnostics = orItsMistake(() => diagnoseStatement({ ...surroundings, shapes }, statement));
      foresee(statement, shapes);
      return diagnostics;
    }),
  );
}
