/** `sources.json`: what the user gave and decided. With the evidence, all else follows from it. */
import * as v from 'valibot';
import type { CollectorDefinition } from '../collectors/contract.ts';
import { FORMAT_NAMES } from '../formats/record.ts';
import type { Source } from './source.ts';

export const CATALOG_FILE = 'sources.json';
export const CATALOG_VERSION = 1;
/** Present only while an import runs: the names of its files. */
export const IMPORT_FILE = 'import.json';
export const evidenceFile = (sourceId: number): string => `evidence/${sourceId}`;

export interface KeptSource extends Source {
  /** The file's date, from which a missing year is found. */
  lastModified: number;
  /** What unpacking said. It is not repeated when the source is read again. */
  unpackWarnings: string[];
}

export interface Catalog {
  version: number;
  /** Goes up with each change. */
  generation: number;
  /** Ids are never used twice, since variables remember them. */
  nextSourceId: number;
  sources: KeptSource[];
  aliases: Record<string, string>;
  collectors: CollectorDefinition[];
  hostOffsetSeconds: Record<string, number>;
}

export const emptyCatalog = (): Catalog => ({
  version: CATALOG_VERSION,
  generation: 0,
  nextSourceId: 1,
  sources: [],
  aliases: {},
  collectors: [],
  hostOffsetSeconds: {},
});

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const seconds = v.pipe(v.number(), v.finite());
const texts = v.array(v.string());
const roles = v.record(v.string(), v.optional(v.string()));

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

const settingsSchema = v.object({
  format: v.optional(v.picklist(FORMAT_NAMES, `the formats are ${FORMAT_NAMES.join(', ')}`)),
  encoding: v.optional(v.string()),
  year: v.optional(v.pipe(count, v.minValue(1970, 'give all four digits'), v.maxValue(9999))),
  timeZone: v.optional(v.pipe(v.string(), v.check(isTimeZone, 'give an IANA zone, such as Europe/Paris'))),
  dateOrder: v.optional(v.picklist(['day-first', 'month-first'])),
  roles: v.optional(roles),
  clockOffsetSeconds: v.optional(seconds),
  collector: v.optional(v.string()),
});

const sourceSchema = v.object({
  id: count,
  name: v.string(),
  format: v.picklist(['', ...FORMAT_NAMES]),
  bytes: count,
  sha256: v.string(),
  status: v.picklist(['read', 'skipped', 'failed']),
  reason: v.optional(v.string()),
  records: count,
  unparsed: count,
  first: v.nullable(v.string()),
  last: v.nullable(v.string()),
  sessions: v.record(v.string(), count),
  warnings: texts,
  assumptions: v.array(
    v.object({
      setting: v.keyof(settingsSchema),
      value: v.string(),
      message: v.string(),
      isAmbiguous: v.optional(v.boolean()),
    }),
  ),
  settings: settingsSchema,
  roles,
  fields: texts,
  lastModified: v.number(),
  unpackWarnings: texts,
});

const catalogSchema = v.object({
  version: v.literal(CATALOG_VERSION, 'this case was stored by a newer Windhover; update the app to open it'),
  generation: count,
  nextSourceId: count,
  sources: v.array(sourceSchema),
  aliases: v.record(v.string(), v.string()),
  collectors: v.array(
    v.object({
      name: v.string(),
      script: v.optional(v.string()),
      recipe: v.optional(v.union([v.string(), v.looseObject({})])),
      params: v.optional(v.record(v.string(), v.union([v.string(), v.number(), v.boolean()]))),
      isDisabled: v.optional(v.boolean()),
    }),
  ),
  hostOffsetSeconds: v.record(v.string(), seconds),
});

function parse<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
  what: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new Error(`${what} has a wrong ${v.getDotPath(issue) ?? 'shape'}: ${issue.message}.`);
}

export const parseCatalog = (data: unknown): Catalog => parse(catalogSchema, data, CATALOG_FILE);

/** Checks a caller's settings, and leaves out whatever else the object holds. */
export const parseSettings = (data: unknown): Source['settings'] =>
  parse(settingsSchema, data, 'The request');
