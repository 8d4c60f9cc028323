import type { FieldValue } from '../formats/record.ts';
import { stixTime } from '../formats/stix.ts';
import { AnalyticError, type AnalyticInput } from '../huntflow/apply-contract.ts';
import { didYouMean, listWords } from '../huntflow/errors.ts';
import { nearNames } from '../huntflow/suggest.ts';
import type { AnalyticContext } from './analytic.ts';

export type PathsByType = ReadonlyMap<string, readonly string[]>;

export const isPresent = (value: FieldValue | undefined): boolean =>
  value !== null && value !== undefined && value !== '';

/** How a value reads as a label or a key. */
export const textOf = (value: FieldValue | undefined): string =>
  value === null || value === undefined
    ? ''
    : typeof value === 'object'
      ? JSON.stringify(value)
      : String(value);

/** Epoch milliseconds, or NaN. */
export const timeOf = stixTime;

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;

export const rounded = (value: number): number => Math.round(value * 1000) / 1000;

/** The column that an argument names. One that no row has is a mistake, not an empty answer. */
export async function namedColumn(
  input: AnalyticInput,
  path: string,
  argument: string,
): Promise<FieldValue[]> {
  const column = await input.column(path);
  if (input.size === 0 || column.some((value) => value !== null)) return column;
  const near = nearNames(path, await input.attributes());
  throw new AnalyticError(`No row of ${input.name} has the attribute ${path}.${didYouMean(near)}`, {
    argument,
  });
}

/** For each row, the first of these attributes that it has. Later ones are read only while there are gaps. */
export async function firstPresent(input: AnalyticInput, paths: readonly string[]): Promise<FieldValue[]> {
  let merged = new Array<FieldValue>(input.size).fill(null);
  for (const path of paths) {
    if (merged.every(isPresent)) break;
    const column = await input.column(path);
    merged = merged.map((value, row) => (isPresent(value) ? value : (column[row] ?? null)));
  }
  return merged;
}

/** Where an analytic looks in an entity of the input's type, when no `attribute` argument says. */
export function defaultPaths(input: AnalyticInput, byType: PathsByType): readonly string[] {
  const paths = byType.get(input.type);
  if (paths) return paths;
  throw new AnalyticError(
    `${input.name} holds ${input.type}, and this analytic takes ${listWords([...byType.keys()], 'or')}. ` +
      'For another type, say what to read: WITH attribute=name.',
    { input: input.name },
  );
}

/** The column named by the `attribute` argument, else the usual one for the type. */
export async function subjectColumn(
  input: AnalyticInput,
  context: AnalyticContext,
  byType: PathsByType,
): Promise<FieldValue[]> {
  const named = context.arguments.text('attribute');
  if (named !== undefined) return namedColumn(input, named, 'attribute');
  const paths = defaultPaths(input, byType);
  const column = await firstPresent(input, paths);
  if (input.size > 0 && !column.some(isPresent)) {
    context.warn(`No row of ${input.name} has ${listWords(paths, 'or')}, so nothing was examined.`);
  }
  return column;
}

const MAX_REMEMBERED = 100_000;

/** Logs repeat themselves, so most values need to be worked out only once. */
export function remembering<Result>(compute: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    if (known.has(text)) return known.get(text) as Result;
    const result = compute(text);
    if (known.size < MAX_REMEMBERED) known.set(text, result);
    return result;
  };
}

export function addTo<Key>(totals: Map<Key, number>, key: Key, amount = 1): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

export function pushTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
