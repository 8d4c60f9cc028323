import { defaultAttribute, identityKey } from '../../entities/identity.ts';
import { listWords } from '../errors.ts';
import type { Value } from '../output.ts';
import { isDictionary } from '../sql/values.ts';
import { parsePath, spellPath, type Path } from '../syntax/path.ts';
import type { Context, Frame } from './frame.ts';
import { frameFromRows } from './rows.ts';

type Cells = Map<string, Value>;

/** Items from NEW, LOAD or a program. */
export interface Given {
  items: readonly Value[];
  type: string;
  /** Tells rows with no identity from those of every other variable. */
  originPrefix: string;
  /** A file may hold one entity at several times, so its differing rows all stay. */
  keepsDifferingRows: boolean;
}

/** The one type of the items: their own `type`, else the stated one. `howToState` completes the advice. */
export function typeOfItems(items: readonly Value[], stated: string | undefined, howToState: string): string {
  const own = items.map((item) => (isDictionary(item) ? item.type : undefined));
  const types = new Set(
    own.flatMap((type) => (typeof type === 'string' && type !== '' ? type : (stated ?? []))),
  );
  if (types.size > 1)
    throw new Error(`A variable holds one type, but the data has ${listWords([...types], 'and')}.`);
  const [type = stated] = types;
  if (type === undefined) throw new Error(`The data has no "type". ${howToState}`);
  return type;
}

/** Flattens an item into cells by path key, and notes each new column. */
function cellsOf(item: Value, position: number, type: string, columns: Map<string, Path>): Cells {
  if (item === null || Array.isArray(item) || typeof item === 'boolean') {
    throw new Error(
      `Item ${position} is ${JSON.stringify(item).slice(0, 40)}, but must be a string or an object.`,
    );
  }
  const cells: Cells = new Map();
  const add = (name: string, value: Value): void => {
    if (isDictionary(value) && Object.keys(value).length > 0) {
      for (const [key, inner] of Object.entries(value))
        add(`${name}.${/['.]/.test(key) ? key : spellKey(key)}`, inner);
      return;
    }
    const path = columns.get(name) ?? parsePath(name);
    columns.set(name, path);
    cells.set(path.key, value);
  };
  if (!isDictionary(item)) add(defaultAttribute(type), item);
  else for (const [name, value] of Object.entries(item)) if (name !== 'type') add(name, value);
  return cells;
}

const spellKey = (key: string): string => spellPath(`_.${key}`).slice('_.'.length);

const disagree = (a: Cells, b: Cells): boolean =>
  [...b].some(([key, value]) => {
    const other = a.get(key) ?? null;
    return value !== null && other !== null && JSON.stringify(value) !== JSON.stringify(other);
  });

export function frameFromItems(
  context: Context,
  { items, type, originPrefix, keepsDifferingRows }: Given,
): Frame {
  const paths = new Map<string, Path>();
  const rows: { origin: string; cells: Cells }[] = [];
  const firstRows = new Map<string, Cells>();
  items.forEach((item, index) => {
    const cells = cellsOf(item, index + 1, type, paths);
    const origin = identityKey(type, Object.fromEntries(cells)) ?? `${originPrefix}${index}`;
    const same = firstRows.get(origin);
    const differs = same !== undefined && disagree(same, cells);
    if (!same) firstRows.set(origin, cells);
    if (!same || (differs && keepsDifferingRows)) return void rows.push({ origin, cells });
    if (differs)
      context.warn('Some items are the same entity but differ in an attribute. The later value was kept.');
    for (const [key, value] of cells) if (value !== null) same.set(key, value);
  });
  const columns = [...new Map([...paths.values()].map((path) => [path.key, path])).values()];
  return frameFromRows(
    context,
    type,
    columns.map((path) => ({ path, kind: 'plain' })),
    rows.map(({ origin, cells }) => [origin, ...columns.map(({ key }) => cells.get(key) ?? null)]),
  );
}
