/** The changes that a user can make to a case's sources, and what each makes stale. */
import type { CollectorDefinition } from '../collectors/contract.ts';
import { checkCollector, collectorFormats } from '../collectors/replay.ts';
import type { SourceSettings } from '../formats/record.ts';
import { type KeptSource, parseSettings } from './catalog.ts';
import { discardDerived } from './derive.ts';
import type { Draft } from './draft.ts';
import { isLog, readsSource } from './groups.ts';

function sourceIn({ catalog }: Draft, id: number): KeptSource {
  const source = catalog.sources.find((each) => each.id === id);
  if (!source) throw new Error(`The case has no source ${id}.`);
  return source;
}

export async function checkSettings({ catalog }: Draft, settings: SourceSettings): Promise<SourceSettings> {
  const checked = parseSettings(settings);
  const name = checked.collector;
  if (name !== undefined && !catalog.collectors.some((collector) => collector.name === name)) {
    await checkCollector({ name });
  }
  return checked;
}

export async function updateSource(draft: Draft, id: number, settings: SourceSettings): Promise<void> {
  const source = sourceIn(draft, id);
  source.settings = await checkSettings(draft, settings);
  draft.staleSourceIds.add(id);
  // Shared entities may refer to those of a bundle that is about to be read as something else.
  if (source.format === 'stix') discardDerived(draft);
}

export function removeSource(draft: Draft, id: number): void {
  const { catalog } = draft;
  const source = sourceIn(draft, id);
  catalog.sources = catalog.sources.filter((other) => other !== source);
  const isLoaded = ([, name]: [string, string]): boolean =>
    catalog.sources.some((each) => each.name === name);
  catalog.aliases = Object.fromEntries(Object.entries(catalog.aliases).filter(isLoaded));
  // Its addresses, names and URLs are among the shared entities, and must not linger there.
  if (source.status === 'read') discardDerived(draft);
}

export function setAlias({ catalog }: Draft, alias: string, sourceName: string | null): void {
  if (sourceName !== null && !catalog.sources.some((source) => source.name === sourceName)) {
    throw new Error(`The alias "${alias}" cannot name "${sourceName}": the case has no such file.`);
  }
  const others = Object.entries(catalog.aliases).filter(([name]) => name !== alias);
  catalog.aliases = Object.fromEntries(sourceName === null ? others : [...others, [alias, sourceName]]);
}

export async function setCollector(draft: Draft, definition: CollectorDefinition): Promise<void> {
  await checkCollector(definition);
  const { catalog } = draft;
  const old = catalog.collectors.find(({ name }) => name === definition.name);
  if (old) markReadBy(draft, old);
  markReadBy(draft, definition);
  // In order of name, so that the order of adding them changes nothing.
  catalog.collectors = [
    ...catalog.collectors.filter((each) => each !== old),
    structuredClone(definition),
  ].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function removeCollector(draft: Draft, name: string): void {
  const { catalog } = draft;
  const old = catalog.collectors.find((collector) => collector.name === name);
  if (!old) return;
  markReadBy(draft, old);
  catalog.collectors = catalog.collectors.filter((each) => each !== old);
  if (old.script === undefined && old.recipe === undefined) return;
  for (const { settings } of catalog.sources) if (settings.collector === name) delete settings.collector;
}

export function setHostOffset({ catalog, staleSourceIds }: Draft, host: string, seconds: number): void {
  if (!Number.isFinite(seconds)) throw new Error(`The clock offset of ${host} must be a number of seconds.`);
  const offsets = Object.entries({ ...catalog.hostOffsetSeconds, [host]: seconds });
  catalog.hostOffsetSeconds = Object.fromEntries(offsets.filter(([, offset]) => offset !== 0));
  for (const source of catalog.sources.filter(isLog)) staleSourceIds.add(source.id);
}

function markReadBy({ catalog, staleSourceIds }: Draft, collector: CollectorDefinition): void {
  const formats = collectorFormats(collector);
  for (const source of catalog.sources) {
    if (readsSource(formats, collector.name, source)) staleSourceIds.add(source.id);
  }
}
