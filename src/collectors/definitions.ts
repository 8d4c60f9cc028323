/** Which collectors a case has: the built-in ones, as its definitions edit, replace and add to them. */
import type { FormatName } from '../formats/record.ts';
import { BUILT_IN_COLLECTORS } from './built-ins.ts';
import type { BuiltInCollector, Collector, UserContext } from './collector.ts';
import type { CollectorDefinition, CollectorParams } from './contract.ts';
import { CollectorError } from './errors.ts';
import { readRecipe, recipeFormats } from './recipes/recipe-document.ts';

/** The built-in that a definition edits; none when it brings a script or recipe of its own. */
export function builtInOf({ name, script, recipe }: CollectorDefinition): BuiltInCollector | undefined {
  if (script !== undefined || recipe !== undefined) return undefined;
  return BUILT_IN_COLLECTORS.find((builtIn) => builtIn.name === name);
}

/** Built-ins first, then the user's by name, so that the order of adding them does not matter. */
export function allDefinitions(given: readonly CollectorDefinition[]): CollectorDefinition[] {
  const byName = new Map<string, CollectorDefinition>(
    BUILT_IN_COLLECTORS.map(({ name }) => [name, { name }]),
  );
  for (const definition of given.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    byName.set(definition.name, definition);
  }
  return [...byName.values()];
}

/** The formats that a collector reads from sources that name no collector. */
export function collectorFormats(definition: CollectorDefinition): readonly FormatName[] | 'all' {
  if (definition.recipe === undefined) return builtInOf(definition)?.formats ?? 'all';
  try {
    return recipeFormats(readRecipe(definition.name, definition.recipe));
  } catch {
    // The mistake is reported when the collector starts.
    return 'all';
  }
}

export const paramsOf = (definition: CollectorDefinition): CollectorParams => ({
  ...builtInOf(definition)?.params,
  ...definition.params,
});

function checkShape(definition: CollectorDefinition): void {
  const {
    name,
    script,
    recipe,
    params = {},
  } = definition as Partial<Record<keyof CollectorDefinition, unknown>>;
  if (typeof name !== 'string' || name.trim() === '')
    throw new CollectorError('', 'a collector needs a name.');
  const fail = (reason: string): never => {
    throw new CollectorError(name, reason);
  };
  if (script !== undefined && recipe !== undefined) fail('give a script or a recipe, not both.');
  if (script !== undefined && typeof script !== 'string') fail('the script must be text.');
  if (typeof params !== 'object' || params === null) return fail('params must be an object.');

  const builtIn = builtInOf(definition);
  if (!builtIn && script === undefined && recipe === undefined) {
    const names = BUILT_IN_COLLECTORS.map((known) => known.name).join(', ');
    fail(`give a script or a recipe, or name a built-in collector (${names}).`);
  }
  for (const [param, value] of Object.entries(builtIn ? params : {})) {
    const known = builtIn!.params;
    if (!Object.hasOwn(known, param)) {
      fail(`there is no parameter "${param}". It has: ${Object.keys(known).join(', ') || 'none'}.`);
    }
    if (typeof value !== typeof known[param]) fail(`${param} must be a ${typeof known[param]}.`);
    if (typeof value === 'number' && !(value > 0 && value < Infinity)) fail(`${param} must be above zero.`);
  }
}

/** Rejects with a `CollectorError` when the definition has a mistake. */
export async function startCollector(
  definition: CollectorDefinition,
  context: UserContext,
): Promise<Collector> {
  checkShape(definition);
  const { script, recipe } = definition;
  if (script !== undefined)
    return (await import('./scripts/script-collector.ts')).startScript(script, context);
  if (recipe !== undefined)
    return (await import('./recipes/recipe-collector.ts')).startRecipe(recipe, context);
  return builtInOf(definition)!.start(context);
}
