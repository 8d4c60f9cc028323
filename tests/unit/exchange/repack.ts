import { createHash } from 'node:crypto';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

export const partsOf = (bundle: Uint8Array) =>
  Object.fromEntries(Object.entries(unzipSync(bundle)).map(([name, bytes]) => [name, strFromU8(bytes)]));

/** A bundle with parts replaced, or removed by null. If signed, its manifest is made to agree. */
export function repack(
  bundle: Uint8Array,
  changes: Record<string, string | null>,
  { isSigned = true, manifest = {} } = {},
) {
  const { 'manifest.json': original, mimetype, ...parts } = unzipSync(bundle);
  for (const [name, text] of Object.entries(changes)) {
    if (text === null) delete parts[name];
    else parts[name] = strToU8(text);
  }
  const listing = Object.entries(parts).map(([name, bytes]) => ({
    name,
    bytes: bytes.length,
    sha256: createHash('sha256').update(bytes).digest('hex'),
  }));
  const json = { ...JSON.parse(strFromU8(original)), ...(isSigned && { parts: listing }), ...manifest };
  return zipSync({ mimetype, ...parts, 'manifest.json': strToU8(JSON.stringify(json)) });
}
