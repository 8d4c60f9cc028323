import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { FORMAT_NAMES, type FormatName } from '../../formats/record.ts';
import { CollectorError } from '../errors.ts';

type Path = readonly (string | number)[];

/** A value of a recipe that knows where it stands, so that a complaint about it has a line. */
export class RecipeValue {
  constructor(
    private readonly locate: (path: Path, reason: string) => CollectorError,
    private readonly path: Path,
    readonly value: unknown,
  ) {}

  get isAbsent(): boolean {
    return this.value === undefined || this.value === null;
  }

  get isMap(): boolean {
    return typeof this.value === 'object' && this.value !== null && !Array.isArray(this.value);
  }

  fail(reason: string): never {
    throw this.locate(this.path, this.path.length > 0 ? `${this.path.join('.')}: ${reason}` : reason);
  }

  get(name: string): RecipeValue {
    const isPresent = this.isMap && Object.hasOwn(this.value as object, name);
    const value = isPresent ? (this.value as Record<string, unknown>)[name] : undefined;
    return new RecipeValue(this.locate, [...this.path, name], value);
  }

  entries(): [string, RecipeValue][] {
    if (this.isAbsent) return [];
    if (!this.isMap) this.fail('expected lines of "name: value".');
    return Object.keys(this.value as object).map((name) => [name, this.get(name)]);
  }

  /** The items of a list; a single value is a list of one. */
  items(): RecipeValue[] {
    if (this.isAbsent) return [];
    if (!Array.isArray(this.value)) return [this];
    return this.value.map((item, index) => new RecipeValue(this.locate, [...this.path, index], item));
  }

  scalar(): string | number | boolean {
    const { value } = this;
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
    return this.fail('expected a text, a number, true or false.');
  }

  text(): string {
    return String(this.scalar());
  }

  oneOf<Word extends string>(words: readonly Word[]): Word {
    const text = this.text();
    return words.find((word) => word === text) ?? this.fail(`"${text}" is not one of ${words.join(', ')}.`);
  }
}

/** Where the deepest part of `path` that the text has begins. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
      : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const start = pair ? pair.key : node;
    if (!isNode(start)) break;
    offset = start.range?.[0] ?? offset;
  }
  return offset;
}

export function readRecipe(collector: string, recipe: string | object): RecipeValue {
  if (typeof recipe !== 'string') {
    return new RecipeValue((_path, reason) => new CollectorError(collector, reason), [], recipe);
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(recipe, { lineCounter, prettyErrors: false });
  const errorAt = (offset: number, reason: string): CollectorError => {
    const { line, col } = lineCounter.linePos(offset);
    return new CollectorError(collector, reason, line, col);
  };
  const [error] = document.errors;
  if (error) throw errorAt(error.pos[0], `this is not valid YAML: ${error.message}.`);
  try {
    return new RecipeValue((path, reason) => errorAt(offsetOf(document, path), reason), [], document.toJS());
  } catch (aliasError) {
    throw errorAt(0, `this is not valid YAML: ${(aliasError as Error).message}.`);
  }
}

export function recipeFormats(recipe: RecipeValue): readonly FormatName[] | 'all' {
  const formats = recipe.get('formats').items();
  return formats.length > 0 ? formats.map((format) => format.oneOf(FORMAT_NAMES)) : 'all';
}
