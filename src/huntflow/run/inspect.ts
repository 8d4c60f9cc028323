import { allPaths, TYPE_PATH, uniquePaths } from '../compile/attributes.ts';
import { joinedFieldColumns, type Context, type Frame } from '../compile/frame.ts';
import { readRows } from '../compile/rows.ts';
import { MAX_EXPORTED_CELLS } from '../limits.ts';
import type { Value } from '../output.ts';
import type { Definition } from './definition.ts';

export function info(context: Context, frame: Frame, definition: Definition): Record<string, unknown> {
  const names = allPaths(context, frame).map(({ text }) => text);
  const isCustom = (name: string): boolean => name.startsWith('x_');
  const isIndirect = (name: string): boolean => !isCustom(name) && /_refs?(\.|\[|$)/.test(name);
  const types = [
    ...(frame.hasEntities && !frame.projection ? [frame.type] : []),
    ...joinedFieldColumns(frame).flatMap(({ fieldsOf }) => fieldsOf ?? []),
  ];
  const fields = frame.size > 0 ? context.catalog.originalFields(types) : [];
  return {
    'Entity Type': definition.type,
    'Number of Entities': definition.entities,
    'Number of Records': definition.records,
    'Entity Attributes': names.filter((name) => !isCustom(name) && !isIndirect(name)),
    'Indirect Attributes': names.filter(isIndirect),
    'Customized Attributes': [...new Set([...names.filter(isCustom), ...fields])],
    'Birth Command': definition.command,
    'Associated Datasource': definition.datasource,
    'Dependent Variables': [...definition.inputNames],
  };
}

/** Every row with every attribute and the type, as SAVE writes them. */
export function wholeTable(
  context: Context,
  frame: Frame,
  isFlattened: boolean,
): { columns: string[]; rows: Value[][] } {
  const paths = uniquePaths([...allPaths(context, frame, isFlattened), TYPE_PATH]);
  if (frame.size * paths.length > MAX_EXPORTED_CELLS) {
    const limit = MAX_EXPORTED_CELLS.toLocaleString('en');
    throw new Error(
      `At most ${limit} values can leave a hunt at once. Narrow the variable with WHERE or ATTR.`,
    );
  }
  return { columns: paths.map(({ text }) => text), rows: readRows(context, frame, paths).rows };
}
