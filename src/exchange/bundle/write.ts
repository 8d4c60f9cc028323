import { TextReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-native.js';
import { streamOf } from '../../input/blob-streams.ts';
import { CATALOG_FILE, evidenceFile, IMPORT_FILE } from '../../store/catalog.ts';
import type { RuntimeDirectory } from '../../store/directory.ts';
import type { WorkOptions } from '../../store/source.ts';
import { loadCatalog } from '../../store/stored-state.ts';
import { checkSources } from './check-sources.ts';
import { encrypt } from './encryption.ts';
import {
  BUNDLE_VERSION,
  isBundlePart,
  MANIFEST_NAME,
  MEDIA_TYPE_NAME,
  type BundleManifest,
} from './manifest.ts';
import { BUNDLE_MEDIA_TYPE } from './recognise.ts';
import { BlobSink, PartMeter } from './streams.ts';

export interface WriteBundleOptions extends WorkOptions {
  /** The name of the case, for the receiver. */
  name?: string;
  /** Encrypts the bundle in the age format. */
  passphrase?: string;
}

/** No clock enters a bundle, so the same case gives the same bytes. Zip dates are local and start in 1980. */
const ENTRY_DATE = new Date(1980, 0, 1);

/** What a bundle of the directory would hold, by name. */
export async function bundleParts(directory: RuntimeDirectory): Promise<Map<string, Blob>> {
  const parts = new Map<string, Blob>();
  const evidence = new Set((await loadCatalog(directory)).sources.map(({ id }) => evidenceFile(id)));
  const isLeftOver = (name: string): boolean =>
    name === IMPORT_FILE || (name.startsWith('evidence/') && !evidence.has(name));
  for (const name of (await directory.list()).sort()) {
    if (name.startsWith('derived/') || isLeftOver(name)) continue;
    if (!isBundlePart(name)) throw new Error(`A bundle cannot hold the case's part "${name}".`);
    const blob = await directory.read(name);
    if (blob) parts.set(name, blob);
  }
  return parts;
}

/** The directory as one file. It must not change meanwhile. */
export async function writeBundle(
  directory: RuntimeDirectory,
  options: WriteBundleOptions = {},
): Promise<Blob> {
  const parts = await bundleParts(directory);
  const totalBytes = [...parts.values()].reduce((sum, blob) => sum + blob.size, 0);
  const meter = new PartMeter('storing', totalBytes, options);
  const manifest: BundleManifest = {
    format: 'windhover-bundle',
    version: BUNDLE_VERSION,
    name: options.name ?? 'Untitled case',
    parts: [],
  };
  const sink = new BlobSink();
  const zip = new ZipWriter(sink.writable, {
    useWebWorkers: false,
    lastModDate: ENTRY_DATE,
    extendedTimestamp: false,
  });
  await zip.add(MEDIA_TYPE_NAME, new TextReader(BUNDLE_MEDIA_TYPE), { level: 0, dataDescriptor: false });
  for (const [name, blob] of parts) {
    const part = await meter.begin(name);
    const content = {
      readable: streamOf(blob, (chunk) => part.add(chunk)),
      size: blob.size,
    };
    await zip.add(name, content);
    manifest.parts.push({ name, bytes: blob.size, sha256: part.sha256() });
  }
  // A backup that its receiver would refuse must fail now.
  checkSources(await parts.get(CATALOG_FILE)?.text(), manifest.parts);
  await zip.add(MANIFEST_NAME, new TextReader(JSON.stringify(manifest, null, 2)));
  await zip.close();
  const bundle = sink.blob(BUNDLE_MEDIA_TYPE);
  return options.passphrase ? encrypt(bundle, options.passphrase, options) : bundle;
}
