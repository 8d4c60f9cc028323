import { ZipReader, type FileEntry } from '@zip.js/zip.js/lib/zip-core-native.js';
import { ZipSource } from '../../input/containers/zip-source.ts';
import { CATALOG_FILE } from '../../store/catalog.ts';
import { erase, type RuntimeDirectory } from '../../store/directory.ts';
import type { WorkOptions } from '../../store/source.ts';
import { checkSources } from './check-sources.ts';
import { decrypt } from './encryption.ts';
import {
  BundleError,
  damaged,
  MANIFEST_NAME,
  MAX_MANIFEST_BYTES,
  MAX_PARTS,
  MEDIA_TYPE_NAME,
  parseManifest,
  type BundleManifest,
} from './manifest.ts';
import { isEncrypted } from './recognise.ts';
import { BlobSink, PartMeter } from './streams.ts';

export interface ReadBundleOptions extends WorkOptions {
  passphrase?: string;
  /** The most that the bundle may unpack to. */
  maxBytes?: number;
}

const DEFAULT_MAX_BYTES = 16e9;

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6).toLocaleString('en')} MB`;

async function listEntries(zip: Blob): Promise<Map<string, FileEntry>> {
  const entries = new Map<string, FileEntry>();
  try {
    for await (const entry of new ZipReader(new ZipSource(zip), {
      useWebWorkers: false,
    }).getEntriesGenerator()) {
      if (entry.directory) continue;
      if (entries.has(entry.filename)) throw damaged(`it holds ${entry.filename} twice`);
      if (entries.size > MAX_PARTS + 1) throw damaged(`it holds more than ${MAX_PARTS} parts`);
      entries.set(entry.filename, entry);
    }
  } catch (error) {
    throw error instanceof BundleError ? error : damaged(`it is not a whole zip file (${reasonOf(error)})`);
  }
  return entries;
}

/** Stops at `maxBytes` whatever the zip's headers claim. */
async function inflate(entry: FileEntry, maxBytes: number, see?: (chunk: Uint8Array) => void): Promise<Blob> {
  const sink = new BlobSink();
  let bytes = 0;
  const write = (chunk: Uint8Array): void => {
    bytes += chunk.length;
    if (bytes > maxBytes)
      throw damaged(`${entry.filename} is larger than the ${maxBytes} bytes allowed for it`);
    see?.(chunk);
    sink.add(chunk);
  };
  try {
    await entry.getData(new WritableStream({ write }), { checkSignature: true });
  } catch (error) {
    if (error instanceof BundleError || (error instanceof Error && error.name === 'AbortError')) throw error;
    throw damaged(`${entry.filename} cannot be unpacked (${reasonOf(error)})`);
  }
  return sink.blob();
}

function checkListing(manifest: BundleManifest, entries: Map<string, FileEntry>): void {
  const listed = new Set([MEDIA_TYPE_NAME, MANIFEST_NAME]);
  for (const { name } of manifest.parts) {
    if (listed.has(name)) throw damaged(`the manifest lists ${name} twice`);
    if (!entries.has(name)) throw damaged(`${name} is missing`);
    listed.add(name);
  }
  const stray = [...entries.keys()].find((name) => !listed.has(name));
  if (stray !== undefined) throw damaged(`the manifest does not list ${stray}`);
}

/** Checks a bundle and unpacks it into an empty directory, which is empty again if this rejects. */
export async function readBundle(
  bundle: Blob,
  directory: RuntimeDirectory,
  options: ReadBundleOptions = {},
): Promise<BundleManifest> {
  if ((await directory.list()).length > 0)
    throw new Error('A bundle opens only into an empty runtime directory.');
  const entries = await listEntries(
    (await isEncrypted(bundle)) ? await decrypt(bundle, options.passphrase, options) : bundle,
  );
  const manifestEntry = entries.get(MANIFEST_NAME);
  if (!manifestEntry) throw new BundleError(`This is not a Windhover bundle: it has no ${MANIFEST_NAME}.`);
  const manifest = parseManifest(await (await inflate(manifestEntry, MAX_MANIFEST_BYTES)).text());
  checkListing(manifest, entries);

  const totalBytes = manifest.parts.reduce((sum, part) => sum + part.bytes, 0);
  const maxBytes = options.maxBytes ?? DEFAULT_MAX_BYTES;
  if (totalBytes > maxBytes) {
    throw new BundleError(
      `The bundle unpacks to ${megabytes(totalBytes)}, and there is room for ${megabytes(maxBytes)}.`,
    );
  }

  const meter = new PartMeter('unpacking', totalBytes, options);
  try {
    for (const { name, bytes, sha256 } of manifest.parts) {
      const part = await meter.begin(name);
      const blob = await inflate(entries.get(name)!, bytes, (chunk) => part.add(chunk));
      if (blob.size !== bytes || part.sha256() !== sha256)
        throw damaged(`${name} does not match its SHA-256`);
      await directory.commit(new Map([[name, blob]]));
    }
    checkSources(await (await directory.read(CATALOG_FILE))?.text(), manifest.parts);
  } catch (error) {
    await erase(directory);
    throw error;
  }
  return manifest;
}
