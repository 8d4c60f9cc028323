/** Checks a recipe and turns it into functions. */
import type { RE2JS } from 're2js';
import { customAttribute, EVENT_PATHS, isEventPath } from '../../entities/event-paths.ts';
import type { FieldValue } from '../../formats/record.ts';
import type { CollectorParams } from '../contract.ts';
import { compileCondition, compilePattern, type Condition } from './conditions.ts';
import { compileMerge, type Merge } from './merges.ts';
import { recipeFormats, type RecipeValue } from './recipe-document.ts';
import { asText, fieldReader, type FieldReader } from './record-view.ts';

const SETTINGS = [
  'description',
  'formats',
  'params',
  'where',
  'pattern',
  'extract',
  'patternField',
  'key',
  'secondKey',
  'startsWhen',
  'onlyAfterStart',
  'endsWhen',
  'maxRecords',
  'wallTimeout',
  'eventTimeout',
  'idleTimeout',
  'merge',
  'event',
];
const SECONDS_PER_UNIT: Record<string, number> = { '': 1, ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 };
const REFERENCE = /\$(?:\{([^}]+)\}|([A-Za-z_@][\w@]*(?:\.[\w@]+)*)|\$)/g;

type Template = (values: ReadonlyMap<string, FieldValue | undefined>) => FieldValue | undefined;

export interface Recipe {
  /** One of these must match, if there are any. */
  patterns: RE2JS[];
  /** Each of these adds its groups where it matches. */
  extracts: RE2JS[];
  patternField: FieldReader;
  where: Condition | undefined;
  /** `where` names no group, so it can turn a record down before any pattern runs. */
  isWhereEarly: boolean;
  key: KeyPart[];
  secondKey: KeyPart[];
  startsWhen: Condition | undefined;
  onlyAfterStart: boolean;
  endsWhen: Condition | undefined;
  maxRecords: number;
  /** In seconds; Infinity when there is none. */
  wallTimeout: number;
  eventTimeout: number;
  idleTimeout: number;
  merges: Merge[];
  event: [path: string, template: Template][];
}

export interface KeyPart {
  read: FieldReader;
  /** Written with a closing `?`: a record that lacks it is still taken. */
  isOptional: boolean;
}

function compileKey(spec: RecipeValue): KeyPart[] {
  return spec.items().map((item) => {
    const name = item.text();
    return { read: fieldReader(name.replace(/\?$/, '')), isOptional: name.endsWith('?') };
  });
}

/** A setting's own text, or that of the parameter that it names as `$name`. */
function resolve(spec: RecipeValue, params: ReadonlyMap<string, FieldValue>): string {
  const text = spec.text();
  if (!text.startsWith('$')) return text;
  return asText(params.get(text.slice(1)) ?? spec.fail(`there is no parameter "${text.slice(1)}".`));
}

function seconds(spec: RecipeValue, params: ReadonlyMap<string, FieldValue>): number {
  if (spec.isAbsent) return Infinity;
  const text = resolve(spec, params);
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?(ms|[smhd]|)$/.exec(text) ?? [];
  const value = Number(amount) * SECONDS_PER_UNIT[unit]!;
  return value > 0
    ? value
    : spec.fail(`"${text}" is not a duration above zero, such as 30, 30s, 5m, 2h or 1d.`);
}

function count(spec: RecipeValue, params: ReadonlyMap<string, FieldValue>): number {
  if (spec.isAbsent) return Infinity;
  const value = Number(resolve(spec, params));
  return Number.isInteger(value) && value > 0 ? value : spec.fail('expected a whole number above zero.');
}

/** `$name` alone keeps its type. Within other text it is spelled out, and `$$` is a dollar sign. */
function compileTemplate(spec: RecipeValue, use: (name: string) => void): Template {
  if (Array.isArray(spec.value)) {
    const items = spec.items().map((item) => compileTemplate(item, use));
    return (values) => items.flatMap((item) => item(values) ?? []);
  }
  const given = spec.scalar();
  if (typeof given !== 'string') return () => given;
  const references = [...given.matchAll(REFERENCE)].filter(([all]) => all !== '$$');
  const names = references.map(([, braced, bare]) => braced ?? bare!);
  names.forEach(use);
  if (references[0]?.[0] === given) return (values) => values.get(names[0]!);
  return (values) =>
    names.some((name) => values.get(name) === undefined)
      ? undefined
      : given.replace(REFERENCE, (_all, braced?: string, bare?: string) =>
          asText(values.get(braced ?? bare ?? '') ?? '$'),
        );
}

function compileEvent(
  recipe: RecipeValue,
  params: ReadonlyMap<string, FieldValue>,
): Pick<Recipe, 'merges' | 'event'> {
  const merges = recipe
    .get('merge')
    .entries()
    .map(([name, spec]) => compileMerge(name, spec));
  const event: Recipe['event'] = merges.map(({ name }) => [
    customAttribute(name),
    (values) => values.get(name),
  ]);
  const use = (name: string): void => {
    if (merges.some((merge) => merge.name === name)) return;
    const param = params.get(name);
    merges.push({ name, strategy: 'first', read: param === undefined ? fieldReader(name) : () => param });
  };
  for (const [path, spec] of recipe.get('event').entries()) {
    if (!isEventPath(path)) {
      const related = EVENT_PATHS.filter((known) => known.startsWith(path.slice(0, 3))).slice(0, 6);
      const hint = related.length > 0 ? `${related.join(', ')} or ` : '';
      spec.fail(`an event has no such attribute. Try ${hint}a name of your own that begins with x_.`);
    }
    event.push([path, compileTemplate(spec, use)]);
  }
  return { merges, event };
}

/** Throws a `CollectorError` at the first mistake. */
export function compileRecipe(recipe: RecipeValue, givenParams: CollectorParams): Recipe {
  for (const [name, spec] of recipe.entries()) {
    if (!SETTINGS.includes(name)) spec.fail(`unknown setting. A recipe has ${SETTINGS.join(', ')}.`);
  }
  recipeFormats(recipe);
  const defaults = recipe.get('params').entries();
  const params = new Map([
    ...defaults.map(([name, spec]) => [name, spec.scalar()] as const),
    ...Object.entries(givenParams),
  ]);

  const key = compileKey(recipe.get('key'));
  if (key.length === 0)
    recipe.get('key').fail('name the field or fields that the records of a session share.');
  const patterns = recipe.get('pattern').items().map(compilePattern);
  const extracts = recipe.get('extract').items().map(compilePattern);
  const groups = [...patterns, ...extracts].flatMap((pattern) => Object.keys(pattern.namedGroups()));
  const where = compileCondition(recipe.get('where'));
  const tested = recipe
    .get('where')
    .items()
    .flatMap((item) => item.entries().flatMap(([names]) => names.split('|')));
  const patternField = recipe.get('patternField');
  const startsWhen = compileCondition(recipe.get('startsWhen'));
  const afterStart = recipe.get('onlyAfterStart');
  const onlyAfterStart = !afterStart.isAbsent && afterStart.oneOf(['true', 'false']) === 'true';
  if (onlyAfterStart && !startsWhen) afterStart.fail('this needs startsWhen.');

  return {
    patterns,
    extracts,
    patternField: fieldReader(patternField.isAbsent ? '_raw' : patternField.text()),
    where,
    isWhereEarly: !tested.some((name) => groups.includes(name.trim())),
    key,
    secondKey: compileKey(recipe.get('secondKey')),
    startsWhen,
    onlyAfterStart,
    endsWhen: compileCondition(recipe.get('endsWhen')),
    maxRecords: count(recipe.get('maxRecords'), params),
    wallTimeout: seconds(recipe.get('wallTimeout'), params),
    eventTimeout: seconds(recipe.get('eventTimeout'), params),
    idleTimeout: seconds(recipe.get('idleTimeout'), params),
    ...compileEvent(recipe, params),
  };
}
