import { isKnown, warnOfMissing } from '../compile/attributes.ts';
import { find } from '../compile/find.ts';
import type { Context, Frame } from '../compile/frame.ts';
import { group } from '../compile/group.ts';
import { join } from '../compile/join.ts';
import { merge } from '../compile/merge.ts';
import { search } from '../compile/search.ts';
import { centeredPaths, filter, view } from '../compile/view.ts';
import type { Statement, StatementOf } from '../syntax/ast.ts';
import type { Circumstances } from './definition.ts';

/** Tells the rows of plain values that one definition makes from those of all others. */
export const originPrefix = (definitionId: number): string => `${definitionId}:`;

function get(context: Context, statement: StatementOf<'get'>, { areas, range }: Circumstances): Frame {
  const { where, limit } = statement;
  const type = statement.type.text;
  if (areas) return search(context, { type, scope: areas.map((area) => ({ ...area, range })), where, limit });
  const name = statement.sources[0]?.text ?? '';
  const frame = context.frameOf(name);
  warnOfMissing(
    context,
    frame,
    name,
    centeredPaths(where, type).filter((path) => !isKnown(context, frame, path)),
  );
  return filter(context, frame, where, { limit });
}

/** The rows that a statement gives, where they follow from the store and its variables alone. */
export function evaluate(
  context: Context,
  statement: Statement,
  circumstances: Circumstances,
  id: number,
): Frame {
  switch (statement.command) {
    case 'get':
      return get(context, statement, circumstances);
    case 'find':
      return find(context, statement, circumstances.loaded, circumstances.range);
    case 'sort':
    case 'assign':
      return view(context, statement);
    case 'group':
      return group(context, statement, originPrefix(id));
    case 'join':
      return join(context, statement);
    case 'merge':
      return merge(
        context,
        statement.inputs.map(({ text }) => context.frameOf(text)),
      );
    default:
      throw new Error(`${statement.command.toUpperCase()} cannot be run again from its text.`);
  }
}
