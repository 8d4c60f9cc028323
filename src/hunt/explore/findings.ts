import * as v from 'valibot';

export const FINDINGS_DOCUMENT = 'findings';

/** `nth` counts from 0 among records that share a line, and is absent for the first. */
const recordPlace = { sha256: v.string(), line: v.number(), nth: v.optional(v.number()) };

const anchorSchema = v.variant('kind', [
  v.object({ kind: v.literal('record'), ...recordPlace }),
  v.object({
    kind: v.literal('entity'),
    type: v.string(),
    stixId: v.string(),
    /** Where to look first: a stable id is a hash, and trying every entity is slow. */
    firstRecord: v.optional(v.object(recordPlace)),
  }),
]);

const findingSchema = v.object({
  anchor: anchorSchema,
  isStarred: v.boolean(),
  tags: v.array(v.string()),
  note: v.string(),
  // The rest is as it was when last annotated, so a finding still reads when its source is gone.
  /** A record's text, a session's collector and key, an entity's name or value. */
  title: v.string(),
  /** Epoch milliseconds. */
  time: v.nullable(v.number()),
  /** File and line, as in `auth.log:212`. Empty when no one record stands for it. */
  location: v.string(),
});

const documentSchema = v.object({ version: v.literal(1), findings: v.array(findingSchema) });

/** What a finding is about, in terms that outlive a rebuild. A session is an `x-session` entity. */
export type FindingAnchor = v.InferOutput<typeof anchorSchema>;
export type Finding = v.InferOutput<typeof findingSchema>;
export type Annotation = Pick<Finding, 'isStarred' | 'tags' | 'note'>;
export type FindingsDocument = v.InferOutput<typeof documentSchema>;

export const anchorKey = (anchor: FindingAnchor): string =>
  anchor.kind === 'record' ? `${anchor.sha256}:${anchor.line}:${anchor.nth ?? 0}` : anchor.stixId;

/** Earliest first, then those without a time. */
export const inTimeOrder = <T extends Finding>(findings: readonly T[]): T[] =>
  findings.toSorted((a, b) => (a.time ?? Number.MAX_VALUE) - (b.time ?? Number.MAX_VALUE));

/** The findings of the stored document, in time order. It may have come in a bundle, so it is checked. */
export function readFindings(document: unknown): Finding[] {
  if (document === undefined || document === null) return [];
  const result = v.safeParse(documentSchema, document);
  if (result.success) return inTimeOrder(result.output.findings);
  const [issue] = result.issues;
  throw new Error(
    `The case's findings cannot be read at ${v.getDotPath(issue) ?? 'the start'}: ${issue.message}`,
  );
}
