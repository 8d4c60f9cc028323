import { createSHA256 } from 'hash-wasm';

/** WebCrypto is several times faster, but needs the whole input in memory, twice. */
const MAX_WEB_CRYPTO_BYTES = 128 * 2 ** 20;
const SLICE_BYTES = 4 * 2 ** 20;

/** In lower-case hex. */
export async function sha256(blob: Blob): Promise<string> {
  if (blob.size <= MAX_WEB_CRYPTO_BYTES && globalThis.crypto.subtle) {
    const digest = await crypto.subtle.digest('SHA-256', await blob.arrayBuffer());
    return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
  }
  const hash = await createSHA256();
  for (let at = 0; at < blob.size; at += SLICE_BYTES) {
    hash.update(new Uint8Array(await blob.slice(at, at + SLICE_BYTES).arrayBuffer()));
  }
  return hash.digest();
}
