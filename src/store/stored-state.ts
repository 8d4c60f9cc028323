/** The store's files in its directory: loaded, committed as one, and cleared of leftovers. */
import {
  type Catalog,
  CATALOG_FILE,
  emptyCatalog,
  evidenceFile,
  IMPORT_FILE,
  parseCatalog,
} from './catalog.ts';
import { chunkFile, type DerivedIndex, emptyIndex, INDEX_FILE, slotsOf, textFile } from './derived-index.ts';
import { jsonBlob, readJson, type RuntimeDirectory } from './directory.ts';
import type { Draft } from './draft.ts';
import { sha256 } from './hashing.ts';
import { SCHEMA_VERSION } from './schema.ts';

export async function loadCatalog(directory: RuntimeDirectory): Promise<Catalog> {
  const stored = await readJson(directory, CATALOG_FILE);
  return stored === undefined ? emptyCatalog() : parseCatalog(stored);
}

/** Gives undefined when there is none. Rejects, saying why, when it cannot be used. */
export async function loadIndex(
  directory: RuntimeDirectory,
  catalog: Catalog,
): Promise<DerivedIndex | undefined> {
  const blob = await directory.read(INDEX_FILE);
  if (!blob) return catalog.sources.length === 0 ? emptyIndex() : undefined;
  const [checksum, json = ''] = (await blob.text()).split('\n');
  if (checksum !== (await sha256(new Blob([json])))) throw new Error('its index was damaged');
  const index = JSON.parse(json) as DerivedIndex;
  if (index.schemaVersion !== SCHEMA_VERSION) throw new Error('another version of Windhover had made it');
  if (index.generation !== catalog.generation) throw new Error('it was older than the sources');
  return index;
}

async function indexBlob(index: DerivedIndex): Promise<Blob> {
  const json = jsonBlob(index);
  return new Blob([await sha256(json), '\n', json]);
}

export async function saveIndex(directory: RuntimeDirectory, index: DerivedIndex): Promise<void> {
  await directory.commit(new Map([[INDEX_FILE, await indexBlob(index)]]));
}

export async function commitDraft(draft: Draft): Promise<void> {
  const { catalog, index, pages } = draft;
  for (const source of catalog.sources) source.sha256 = await draft.sha256(source);
  await pages.medium.save(true);
  index.generation = ++catalog.generation;
  index.chunks = pages.entries(index);
  const changes = new Map([
    [CATALOG_FILE, jsonBlob(catalog)],
    [INDEX_FILE, await indexBlob(index)],
    [IMPORT_FILE, null],
  ]);
  for (const [id, content] of draft.contents)
    if (index.transcoded.includes(id)) changes.set(textFile(id), content);
  draft.work.signal?.throwIfAborted();
  await draft.directory.commit(changes);
}

/** Removes what a change replaced, or left behind when it failed. */
export async function sweep(
  directory: RuntimeDirectory,
  catalog: Catalog,
  index: DerivedIndex,
): Promise<void> {
  const kept = new Set([
    INDEX_FILE,
    ...catalog.sources.map((source) => evidenceFile(source.id)),
    ...slotsOf(index)
      .filter((slot) => index.chunks[slot]?.offset === undefined)
      .map(chunkFile),
    ...index.transcoded.map(textFile),
  ]);
  const isOurs = (name: string): boolean =>
    name === IMPORT_FILE || /^(evidence|derived\/(pages|text))\/\d+$/.test(name);
  const leftovers = (await directory.list()).filter((name) => isOurs(name) && !kept.has(name));
  if (leftovers.length > 0) await directory.commit(new Map(leftovers.map((name) => [name, null])));
}
