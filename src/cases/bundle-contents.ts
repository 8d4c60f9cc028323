import { bundleParts } from '../exchange/bundle/write.ts';
import { FINDINGS_DOCUMENT, readFindings } from '../hunt/explore/findings.ts';
import { NOTEBOOK_DOCUMENT, parseNotebook } from '../hunt/notebook/document.ts';
import { readJson, type RuntimeDirectory } from '../store/directory.ts';
import { loadCatalog } from '../store/stored-state.ts';

export interface PartialScope {
  kind: 'sources' | 'findings';
  /** For `sources`. */
  sourceIds?: number[];
  /** The text of the notebook's cells, which may quote any source. */
  withCells?: boolean;
  /** The user's collectors and analytics, which may too. */
  withScripts?: boolean;
}

export type BundleScope = { kind: 'all' } | PartialScope;

/** What a bundle holds, as the export dialog lists it. */
export interface BundleContents {
  evidence: { name: string; bytes: number; records: number }[];
  findings: number;
  cells: number;
  cellsWithOutputs: number;
  variables: string[];
  savedFiles: string[];
  collectors: string[];
  analytics: string[];
  aliases: string[];
  hostsWithOffsets: string[];
  hasLog: boolean;
  /** What is left out, and what follows from that. */
  remarks: string[];
}

export const documentFile = (name: string): string => `documents/${name}.json`;
export const ANALYTICS_FILE = documentFile('analytics');

/** Reads the very directory that would be written, so the list cannot differ from the bundle. */
export async function describeContents(
  directory: RuntimeDirectory,
  { variables, remarks }: Pick<BundleContents, 'variables' | 'remarks'>,
): Promise<BundleContents> {
  const names = [...(await bundleParts(directory)).keys()];
  const catalog = await loadCatalog(directory);
  const { cells } = parseNotebook(await readJson(directory, documentFile(NOTEBOOK_DOCUMENT)));
  const analytics = ((await readJson(directory, ANALYTICS_FILE)) ?? []) as { name: string }[];
  return {
    evidence: catalog.sources.map(({ name, bytes, records }) => ({ name, bytes, records })),
    findings: readFindings(await readJson(directory, documentFile(FINDINGS_DOCUMENT))).length,
    cells: cells.length,
    cellsWithOutputs: cells.filter((cell) => cell.run).length,
    variables,
    savedFiles: names.filter((name) => name.startsWith('files/')).map((name) => name.slice('files/'.length)),
    collectors: catalog.collectors.map(({ name }) => name),
    analytics: analytics.map(({ name }) => name),
    aliases: Object.keys(catalog.aliases),
    hostsWithOffsets: Object.keys(catalog.hostOffsetSeconds),
    hasLog: names.includes('log.jsonl'),
    remarks,
  };
}
