/**
 * Part of a case as a directory of its own. It is built up from nothing, never filtered down, so a
 * new kind of part stays behind until it is named here. Variables, stored outputs, saved files and
 * the log never go: any of them may hold data from any source that the case ever had.
 */
import { FINDINGS_DOCUMENT, readFindings } from '../../hunt/explore/findings.ts';
import type { HuntSession } from '../../hunt/hunt-session.ts';
import { newNotebook, NOTEBOOK_DOCUMENT, parseNotebook } from '../../hunt/notebook/document.ts';
import { type Catalog, CATALOG_FILE, emptyCatalog, evidenceFile } from '../../store/catalog.ts';
import { jsonBlob, MemoryDirectory, type RuntimeDirectory } from '../../store/directory.ts';
import { ANALYTICS_FILE, documentFile, type PartialScope } from '../bundle-contents.ts';
import { selectSources } from './chosen-sources.ts';
import { selectFindingRecords } from './finding-records.ts';
import { traceFindings } from './traced-findings.ts';

export async function partialCase(
  hunt: HuntSession,
  scope: PartialScope,
): Promise<{ directory: RuntimeDirectory; remarks: string[] }> {
  const { store } = hunt;
  const collectors = store.collectors.filter(
    ({ script, recipe }) => scope.withScripts || (script === undefined && recipe === undefined),
  );
  const allFindings = readFindings(await hunt.readDocument(FINDINGS_DOCUMENT));
  const traced = await traceFindings(store, allFindings);
  const { sources, findings, hostOffsetSeconds, remarks, documents } =
    scope.kind === 'sources'
      ? await selectSources(store, scope.sourceIds ?? [], traced, collectors)
      : await selectFindingRecords(store, traced, collectors);

  const names = new Set(sources.map(({ source }) => source.name));
  const catalog: Catalog = {
    ...emptyCatalog(),
    nextSourceId: sources.reduce((most, { source }) => Math.max(most, source.id), 0) + 1,
    sources: sources.map(({ source }) => source),
    aliases: Object.fromEntries(Object.entries(store.aliases).filter(([, name]) => names.has(name))),
    collectors,
    hostOffsetSeconds,
  };
  const parts = new Map<string, Blob | null>([
    [CATALOG_FILE, jsonBlob(catalog)],
    [documentFile(FINDINGS_DOCUMENT), jsonBlob({ version: 1, findings })],
  ]);
  for (const { source, evidence } of sources) parts.set(evidenceFile(source.id), evidence);
  for (const [name, document] of Object.entries(documents ?? {}))
    parts.set(documentFile(name), jsonBlob(document));
  if (scope.withScripts)
    parts.set(ANALYTICS_FILE, (await hunt.runtimeDirectory.read(ANALYTICS_FILE)) ?? null);
  if (scope.withCells) {
    const { cells } = parseNotebook(await hunt.readDocument(NOTEBOOK_DOCUMENT));
    parts.set(documentFile(NOTEBOOK_DOCUMENT), jsonBlob(newNotebook(cells)));
    remarks.push('The cells leave as you wrote them, without outputs. Their text may quote other records.');
  }

  const leftCount = allFindings.length - (scope.kind === 'sources' ? findings : traced).length;
  if (leftCount > 0) remarks.push(`Findings that rest on other sources stay behind: ${leftCount}.`);
  if (collectors.length < store.collectors.length) {
    remarks.push('Your own collectors stay behind, so the receiver will not see their sessions.');
  }
  const directory = new MemoryDirectory();
  await directory.commit(parts);
  return { directory, remarks };
}
