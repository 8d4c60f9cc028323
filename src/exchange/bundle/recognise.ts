export const BUNDLE_EXTENSION = '.windhover';
export const BUNDLE_MEDIA_TYPE = 'application/vnd.windhover.bundle+zip';

/** Enough for the first zip entry, which holds the media type uncompressed. */
const HEAD_BYTES = 200;
const AGE_HEADER = 'age-encryption.org/v1\n';

const headOf = (blob: Blob): Promise<string> => blob.slice(0, HEAD_BYTES).text();

export const isEncrypted = async (blob: Blob): Promise<boolean> =>
  (await headOf(blob)).startsWith(AGE_HEADER);

/** By name or by content, since mail filters and people rename files. */
export async function isBundle(file: File): Promise<boolean> {
  if (/\.windhover(\.age)?$/i.test(file.name)) return true;
  // An unreadable file is left for the import to report.
  const head = await headOf(file).catch(() => '');
  return head.startsWith(AGE_HEADER) || (head.startsWith('PK') && head.includes(BUNDLE_MEDIA_TYPE));
}
