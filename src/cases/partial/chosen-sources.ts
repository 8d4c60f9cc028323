import type { CollectorDefinition } from '../../collectors/contract.ts';
import type { Finding } from '../../hunt/explore/findings.ts';
import type { Store } from '../../store/store.ts';
import { loadCatalog } from '../../store/stored-state.ts';
import { offsetsUsedBy, settingsWith, type Selection } from './selection.ts';
import type { TracedFinding } from './traced-findings.ts';

function findingsWithin(
  store: Store,
  traced: readonly TracedFinding[],
  sourceIds: readonly number[],
): Finding[] {
  const isChosen = (recordId: number): boolean =>
    sourceIds.includes(Number(store.sql.value('SELECT source FROM logs.record WHERE id = ?', [recordId])));
  return traced.flatMap(({ finding, recordIds }) => {
    // An address or a user is titled by its value alone, but is dated by whichever source saw it first.
    const isShared = finding.anchor.kind === 'entity' && finding.anchor.firstRecord === undefined;
    if (recordIds.length > 0 && recordIds.every(isChosen)) return [finding];
    return isShared && recordIds.some(isChosen) ? [{ ...finding, time: null }] : [];
  });
}

export async function selectSources(
  store: Store,
  sourceIds: readonly number[],
  traced: readonly TracedFinding[],
  collectors: readonly CollectorDefinition[],
): Promise<Selection> {
  const chosen = (await loadCatalog(store.directory)).sources.filter(({ id }) => sourceIds.includes(id));
  const sources = chosen.map(async (source) => ({
    // Warnings and sessions come of replaying sources together, and may tell of the others.
    source: {
      ...source,
      warnings: [],
      sessions: {},
      settings: settingsWith(store, source.settings, collectors),
    },
    evidence: await store.evidence(source.id),
  }));
  return {
    sources: await Promise.all(sources),
    findings: findingsWithin(store, traced, sourceIds),
    hostOffsetSeconds: await offsetsUsedBy(store, sourceIds),
    remarks: [],
  };
}
