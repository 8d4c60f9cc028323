import { defaultAttribute } from '../../entities/identity.ts';
import type { Catalog } from '../catalog.ts';
import { didYouMean, Mistake } from '../errors.ts';
import { MAX_COLUMNS } from '../limits.ts';
import { joined, sql } from '../sql/fragment.ts';
import { nearNames } from '../suggest.ts';
import { dataPath, type Path } from '../syntax/path.ts';
import { columnPaths, FrameReader, isWithin, type Context, type Frame } from './frame.ts';

const SAMPLE_ROWS = 100;
const PATHS_PER_QUERY = 200;
const MAX_FLATTENED_HOPS = 3;

export const ID_PATH = dataPath('id');
export const TYPE_PATH = dataPath('type');

function withValuesIn({ db, catalog }: Context, frame: Frame, paths: Path[]): Path[] {
  const found: Path[] = [];
  for (let start = 0; start < paths.length; start += PATHS_PER_QUERY) {
    const batch = paths.slice(start, start + PATHS_PER_QUERY);
    const reader = new FrameReader(catalog, frame);
    const counts = batch.map((path) => sql`count(${reader.attribute(path).sql})`);
    const [row = []] = db.all(sql`SELECT ${joined(counts)} FROM ${reader.from}`);
    found.push(...batch.filter((_, index) => row[index] !== 0));
  }
  return found;
}

/** The paths for which some row has a value. Most show in the first rows, which spares the rest. */
export function withValues(context: Context, frame: Frame, paths: Path[]): Path[] {
  if (frame.size <= SAMPLE_ROWS) return withValuesIn(context, frame, paths);
  const sample = { ...frame, table: sql`(SELECT * FROM ${frame.table} LIMIT ${SAMPLE_ROWS})` };
  const early = withValuesIn(context, sample, paths);
  const unseen = paths.filter((path) => !early.includes(path));
  const found = new Set([...early, ...withValuesIn(context, frame, unseen)]);
  return paths.filter((path) => found.has(path));
}

/** The naming attribute first, then plain ones, references and custom ones. */
function inReadingOrder(catalog: Catalog, types: string[]): string[] {
  const leading = types.flatMap((type) =>
    type === 'x-oca-event' ? ['created', 'action'] : defaultAttribute(type),
  );
  const rank = (name: string): number =>
    leading.includes(name) ? 0 : name.startsWith('x_') ? 3 : /_refs?$/.test(name) ? 2 : 1;
  return catalog.attributes(types).toSorted((a, b) => rank(a) - rank(b));
}

/** The stored attributes that occur, with each reference replaced by those of its target if asked. */
function entityPaths(context: Context, frame: Frame, isFlattened: boolean): Path[] {
  const { catalog } = context;
  const walk = (types: string[], prefix: string, trail: string[], hops: number): Path[] => {
    const paths = inReadingOrder(catalog, types).map((name) => dataPath(prefix + name));
    return withValues(context, frame, paths).flatMap((path) => {
      const targets = catalog.targets(types, path.key.slice(prefix.length));
      if (targets.length === 0 || !isFlattened) return [path];
      if (path.key.endsWith('_refs')) {
        if (hops > 0) return [];
        const hasValue = catalog.attributes(targets).includes('value');
        return [hasValue ? { ...dataPath(`${path.key}.value`), text: `${path.text}[*].value` } : path];
      }
      if (hops >= MAX_FLATTENED_HOPS || (hops > 0 && targets.some((type) => trail.includes(type)))) return [];
      return walk(targets, `${path.key}.`, [...trail, ...targets], hops + 1);
    });
  };
  return frame.hasEntities ? walk([frame.type], '', [frame.type], 0) : [];
}

export const uniquePaths = (paths: Path[]): Path[] => [
  ...new Map(paths.map((path) => [path.key, path])).values(),
];

/** Every attribute of a variable, as DISP and SAVE show them when no ATTR chooses. */
export function allPaths(context: Context, frame: Frame, isFlattened = true): Path[] {
  if (frame.projection) return frame.projection;
  const paths = uniquePaths([
    ...frame.columns.filter(({ isLeading }) => isLeading).map(({ path }) => path),
    ...entityPaths(context, frame, isFlattened),
    ...columnPaths(frame),
    ...(frame.hasEntities ? [ID_PATH] : []),
  ]);
  if (paths.length > MAX_COLUMNS) {
    throw new Error(`The variable has more than ${MAX_COLUMNS} attributes. Choose some with ATTR.`);
  }
  return paths;
}

/** Whether the attribute can occur in the variable, even if no row has it. */
export function isKnown(context: Context, frame: Frame, path: Path): boolean {
  const isDeclared = frame.projection
    ? frame.projection.some(({ key }) => key === path.key)
    : frame.columns.some((column) => column.path.key === path.key) ||
      (frame.hasEntities && context.catalog.knows(frame.type, path));
  return frame.size === 0 || isDeclared || withValues(context, frame, [path]).length > 0;
}

export function nearPaths({ catalog }: Context, frame: Frame, path: Path): string[] {
  const own = (frame.projection ?? columnPaths(frame)).map(({ text }) => text);
  if (frame.projection || !frame.hasEntities) return nearNames(path.text, own);
  return catalog.knows(frame.type, path) ? [] : catalog.nearPaths(frame.type, path, own);
}

export function requireKnown(context: Context, frame: Frame, variable: string, path: Path): void {
  if (isKnown(context, frame, path)) return;
  throw new Mistake(
    `"${variable}" has no attribute "${path.text}".`,
    path.span,
    nearPaths(context, frame, path),
  );
}

/** Warns of each attribute that no row has. */
export function warnOfMissing(context: Context, frame: Frame, variable: string, paths: Path[]): void {
  if (frame.size === 0) return;
  // A column that an APPLY or a file gave is no slip, even when it is empty.
  const reader = new FrameReader(context.catalog, frame);
  const doubted = paths.filter(
    (path) => !reader.offers(path) || !frame.columns.some((own) => own.path.key === path.key),
  );
  const present = withValues(context, frame, doubted);
  for (const path of doubted.filter((each) => !present.includes(each))) {
    const isTime = !frame.isPerRecord && path.key === 'first_observed';
    const inner = frame.columns.filter(
      (column) => column.path.key !== path.key && isWithin(column.path, path),
    );
    const near = inner.length > 0 ? inner.map((column) => column.path.text) : nearPaths(context, frame, path);
    const advice = isTime && frame.hasEntities ? ` TIMESTAMPED(${variable}) adds it.` : didYouMean(near);
    context.warn(`No entity of "${variable}" has "${path.text}".${advice}`);
  }
}
