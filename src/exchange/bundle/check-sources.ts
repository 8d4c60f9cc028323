import { type Catalog, CATALOG_FILE, emptyCatalog, evidenceFile, parseCatalog } from '../../store/catalog.ts';
import { BundleError, damaged, parseJsonPart, type BundlePart } from './manifest.ts';

function readCatalog(text: string): Catalog {
  const json = parseJsonPart(CATALOG_FILE, text);
  try {
    return parseCatalog(json);
  } catch (error) {
    throw new BundleError(`The bundle cannot be opened: ${(error as Error).message}`);
  }
}

/** The app shows each source's hash as fact, so it has to be the hash of the evidence that came with it. */
export function checkSources(catalogText: string | undefined, parts: readonly BundlePart[]): void {
  const { sources, nextSourceId } = catalogText === undefined ? emptyCatalog() : readCatalog(catalogText);
  const unclaimed = new Map(
    parts.filter(({ name }) => name.startsWith('evidence/')).map((part) => [part.name, part]),
  );
  for (const source of sources) {
    const part = unclaimed.get(evidenceFile(source.id));
    if (!part) throw damaged(`the evidence of ${source.name} is missing`);
    if (part.sha256 !== source.sha256 || part.bytes !== source.bytes) {
      throw damaged(`the evidence of ${source.name} is not the file that ${CATALOG_FILE} describes`);
    }
    if (source.id >= nextSourceId)
      throw damaged(`${CATALOG_FILE} would give the id of ${source.name} out again`);
    unclaimed.delete(part.name);
  }
  const [stray] = unclaimed.keys();
  if (stray !== undefined) throw damaged(`${stray} belongs to no source`);
}
