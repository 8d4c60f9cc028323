import * as v from 'valibot';

export const BUNDLE_VERSION = 1;
export const MANIFEST_NAME = 'manifest.json';
export const MEDIA_TYPE_NAME = 'mimetype';
export const MAX_PARTS = 100_000;
export const MAX_MANIFEST_BYTES = 32 * 2 ** 20;

/** A bundle that cannot be opened. Nothing of it has been kept. */
export class BundleError extends Error {
  override readonly name = 'BundleError';
}

export const damaged = (reason: string): BundleError => new BundleError(`The bundle is damaged: ${reason}.`);

/** The parts of a runtime directory that travel. `derived/` does not: the receiver rebuilds it from the evidence. */
export const isBundlePart = (name: string): boolean =>
  /^(sources\.json|variables\.json|log\.jsonl|(evidence|values|files|documents)\/(?!\.\.?$)[^/\\\0]+)$/.test(
    name,
  );

const partSchema = v.object({
  name: v.pipe(v.string(), v.check(isBundlePart, 'A bundle cannot hold a part of this name')),
  bytes: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
  sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/, 'Expected 64 hexadecimal digits')),
});

const manifestSchema = v.object({
  format: v.literal('windhover-bundle'),
  version: v.literal(BUNDLE_VERSION),
  name: v.string(),
  parts: v.pipe(v.array(partSchema), v.maxLength(MAX_PARTS)),
});

// Written out, because the package's declarations cannot refer to valibot.
export interface BundlePart {
  name: string;
  bytes: number;
  sha256: string;
}

export interface BundleManifest {
  format: 'windhover-bundle';
  version: typeof BUNDLE_VERSION;
  name: string;
  parts: BundlePart[];
}

export function parseJsonPart(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged(`${name} is not JSON`);
  }
}

export function parseManifest(text: string): BundleManifest {
  const json = parseJsonPart(MANIFEST_NAME, text);
  if (v.is(v.object({ version: v.number() }), json) && json.version > BUNDLE_VERSION) {
    throw new BundleError(
      `The bundle has format version ${json.version}, and this Windhover reads up to version ${BUNDLE_VERSION}. Update Windhover.`,
    );
  }
  const result = v.safeParse(manifestSchema, json);
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw damaged(`${MANIFEST_NAME}, at ${v.getDotPath(issue) ?? 'its top'}: ${issue.message}`);
}
