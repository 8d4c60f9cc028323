/** Brings a draft's database up to date with its stale sources, replaying no more than it must. */
import { identify } from '../formats/identify.ts';
import { SegmentBuilder, TiedSegments } from './build-segment.ts';
import type { KeptSource } from './catalog.ts';
import { emptyIndex, lastIdOf, runsOf } from './derived-index.ts';
import type { Draft } from './draft.ts';
import { groupSources } from './groups.ts';
import { blankReading, readEvidence } from './intake.ts';
import { warnOfEarlierCopies } from './overlaps.ts';
import { reasonOf, SourceFailure } from './reading.ts';
import { IDS_PER_LANE } from './write/lane.ts';
import { SharedEntities } from './write/shared-entities.ts';

export function discardDerived(draft: Draft): void {
  Object.assign(draft.index, emptyIndex());
  for (const { id } of draft.catalog.sources) draft.staleSourceIds.add(id);
}

export async function derive(draft: Draft): Promise<void> {
  const { index, catalog, staleSourceIds } = draft;
  if (staleSourceIds.size === 0) return;
  // Replays use up ids. Starting afresh wins them back.
  if (runsOf(index).some((run) => lastIdOf(run) - run.lane > IDS_PER_LANE / 2)) discardDerived(draft);

  const readings = new Map<KeptSource, Partial<KeptSource>>();
  const recognise = async (source: KeptSource): Promise<void> => {
    if (!readings.has(source)) readings.set(source, await recogniseSource(draft, source));
    Object.assign(source, structuredClone(readings.get(source)));
  };
  for (const source of catalog.sources) if (staleSourceIds.has(source.id)) await recognise(source);
  let pending = dropStaleSegments(draft);

  const shared = new SharedEntities(index.shared, draft.pages);
  draft.progress = { phase: 'reading', name: '', bytes: 0, totalBytes: 0, records: 0 };
  while (pending.length > 0) {
    const [group = [], ...rest] = pending;
    for (const source of group) await recognise(source);
    const before = { ...draft.progress, totalBytes: draft.progress.bytes + bytesOf(pending.flat()) };
    draft.progress = { ...before };
    try {
      const readable = group.filter((source) => source.status === 'read');
      if (readable.length > 0)
        index.segments = [...index.segments, await new SegmentBuilder(draft, readable, shared).build()];
      await warnOfEarlierCopies(draft, readable);
      pending = rest;
    } catch (error) {
      draft.progress = before;
      if (error instanceof TiedSegments) {
        index.segments = index.segments.filter((segment) => segment !== error.other);
        group.push(...catalog.sources.filter((source) => error.other.sourceIds.includes(source.id)));
      } else if (error instanceof SourceFailure) {
        readings.set(error.source, { ...blankReading(), status: 'failed', reason: error.message });
      } else throw error;
    }
  }
  draft.progress.phase = 'storing';
  index.shared = await shared.finish(draft.pause);
}

const bytesOf = (sources: KeptSource[]): number => sources.reduce((sum, source) => sum + source.bytes, 0);

async function recogniseSource(draft: Draft, source: KeptSource): Promise<Partial<KeptSource>> {
  await draft.pause();
  const reading = { ...blankReading(), warnings: source.unpackWarnings };
  try {
    const evidence = await readEvidence(draft.directory, source.id);
    const found = await identify(source.name, evidence, source.settings);
    const content = found.format ? found.content : evidence;
    draft.contents.set(source.id, content);
    const others = draft.index.transcoded.filter((id) => id !== source.id);
    draft.index.transcoded = content === evidence ? others : [...others, source.id];
    if (!found.format) return { ...reading, reason: `${source.name} was not read as a log. ${found.reason}` };
    const warnings = [...reading.warnings, ...found.warnings];
    return {
      ...reading,
      status: 'read',
      format: found.format.name,
      assumptions: found.assumptions,
      warnings,
    };
  } catch (error) {
    return { ...reading, status: 'failed', reason: new SourceFailure(source, reasonOf(error)).message };
  }
}

/** Takes out every segment that a stale source touches. Gives the groups to replay, smallest first. */
function dropStaleSegments({ index, catalog, staleSourceIds: stale }: Draft): KeptSource[][] {
  const groups = groupSources(catalog);
  const sets = [
    ...groups.map((group) => group.map((source) => source.id)),
    ...index.segments.map((segment) => segment.sourceIds),
  ];
  for (let size = 0; size !== stale.size;) {
    size = stale.size;
    for (const ids of sets) if (ids.some((id) => stale.has(id))) for (const id of ids) stale.add(id);
  }
  index.segments = index.segments.filter((segment) => !stale.has(segment.sourceIds[0]!));
  return groups.filter((group) => stale.has(group[0]!.id)).sort((a, b) => bytesOf(a) - bytesOf(b));
}
