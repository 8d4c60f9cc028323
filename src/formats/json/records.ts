import { LIMITS } from '../../input/limits.ts';
import { LineSplitter, type PieceHandler, readPieces, type Splitter } from '../lines.ts';
import type { Fields, FieldValue, LogRecord, ReadContext, Sample } from '../record.ts';
import { sampleOf } from '../sample.ts';
import { JsonSplitter } from './splitter.ts';

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isDeeperThan(value: FieldValue | undefined, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (depth === 0) return true;
  if (Array.isArray(value)) return value.some((item) => isDeeperThan(item, depth - 1));
  for (const name in value) if (isDeeperThan(value[name], depth - 1)) return true;
  return false;
}

const LONG_INTEGER = /[:,[] ?-?\d{16}/;
const ESCAPE_QUOTE_OR_NUMBER = /\\.|"|-?\d[\d.eE+-]*/g;

/** Quotes the integers that a double would round, such as ids and times in nanoseconds. */
function quoteLongIntegers(json: string): string {
  let isInString = false;
  return json.replace(ESCAPE_QUOTE_OR_NUMBER, (token) => {
    if (token === '"') isInString = !isInString;
    const isLong = !isInString && token.length > 15 && /^-?\d+$/.test(token) && !Number.isSafeInteger(+token);
    return isLong ? `"${token}"` : token;
  });
}

function parseObject(text: string): Fields | 'too-deep' | undefined {
  // Failing to parse is slow, and a file of another kind would fail on each line.
  if (!text.trimEnd().endsWith('}')) return undefined;
  try {
    const value: unknown = JSON.parse(LONG_INTEGER.test(text) ? quoteLongIntegers(text) : text);
    if (!isObject(value)) return undefined;
    return isDeeperThan(value, LIMITS.jsonDepth) ? 'too-deep' : value;
  } catch {
    return undefined;
  }
}

/** The object that the text holds. An integer too long for a double becomes a string. */
export function parseJsonObject(text: string): Fields | undefined {
  const value = parseObject(text);
  return value === 'too-deep' ? undefined : value;
}

/** A `fieldsOf` for formats whose records are JSON objects. */
export function jsonFields(text: string): Fields {
  return parseJsonObject(text) ?? { message: text };
}

/** With a record on each line, damage stays within its line, and the split is much faster. */
function isJsonLines({ lines }: Sample, arrayKey: string | undefined): boolean {
  const head = lines.slice(0, 50).map((line) => line.trim());
  const objects = head.map(parseJsonObject).filter(isObject);
  if (objects.length * 2 <= head.length || head[0] === '[' || head[0]?.endsWith('[')) return false;
  const wraps = (value: FieldValue): boolean => isObject(value) && Array.isArray(value[arrayKey ?? '']);
  return (
    arrayKey === undefined || !objects.some((object) => wraps(object) || Object.values(object).some(wraps))
  );
}

function splitterFor(sample: Sample, arrayKey: string | undefined, onPiece: PieceHandler): Splitter {
  return isJsonLines(sample, arrayKey) ? new LineSplitter(onPiece) : new JsonSplitter(onPiece, arrayKey);
}

const SAMPLED_OBJECTS = 200;
const sampled = new WeakMap<Sample, Map<string | undefined, Fields[]>>();

/** The first records of a sample, for detection. There are none when it is not mostly JSON. */
export function sampleJson(sample: Sample, arrayKey?: string): Fields[] {
  const byKey = sampled.get(sample) ?? new Map<string | undefined, Fields[]>();
  sampled.set(sample, byKey);
  if (!byKey.has(arrayKey)) byKey.set(arrayKey, firstObjects(sample, arrayKey));
  return byKey.get(arrayKey) ?? [];
}

function firstObjects(sample: Sample, arrayKey: string | undefined): Fields[] {
  if (!/^\s*(?:\[\s*)?\{/m.test(sample.text.slice(0, 16_384))) return [];
  const objects: Fields[] = [];
  let objectLength = 0;
  let otherLength = 0;
  const splitter = splitterFor(sample, arrayKey, (text) => {
    if (objects.length === SAMPLED_OBJECTS) return;
    const object = parseJsonObject(text);
    if (object) objects.push(object);
    if (object) objectLength += text.length;
    else otherLength += text.trim().length;
  });
  splitter.push(sample.bytes);
  if (objects.length === 0) splitter.finish();
  return objectLength >= otherLength ? objects : [];
}

/**
 * A record for each object of JSON lines, of arrays or of pretty-printed objects, with `fields`
 * set. With `arrayKey`, an object that has an array under that key gives the array's items instead.
 */
export async function* readJson<Parts>(
  context: ReadContext,
  read: (record: LogRecord<Parts>, fields: Fields) => 'skip' | void,
  arrayKey?: string,
): AsyncGenerator<LogRecord<Parts>[]> {
  const sample = await sampleOf(context.origin.name, context.content);
  yield* readPieces<Parts>(
    context,
    (onPiece) => splitterFor(sample, arrayKey, onPiece),
    (record) => {
      const fields = parseObject(record.text);
      if (typeof fields === 'object') return read(record, (record.fields = fields));
      record.isParsed = false;
      if (fields)
        context.warn(`Line ${record.line} is nested deeper than the limit of ${LIMITS.jsonDepth} levels.`);
    },
  );
}

/** The value at a dotted path, whether the dots are nesting or part of a key. */
export function valueAt(fields: Fields, path: string): FieldValue | undefined {
  if (Object.hasOwn(fields, path)) return fields[path];
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
    const inner = fields[path.slice(0, dot)];
    const value = isObject(inner) ? valueAt(inner, path.slice(dot + 1)) : undefined;
    if (value !== undefined) return value;
  }
  return undefined;
}
