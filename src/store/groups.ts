/** Which sources must be replayed together, because a session or a process may span them. */
import { collectorFormats } from '../collectors/replay.ts';
import type { FormatName } from '../formats/record.ts';
import type { Catalog, KeptSource } from './catalog.ts';

const FAMILIES: Partial<Record<string, string>> = {
  journald: 'syslog',
  w3c: 'access',
  'windows-xml': 'evtx',
  'windows-json': 'evtx',
  'windows-csv': 'evtx',
};

export const isLog = (source: KeptSource): boolean => source.status === 'read' && source.format !== 'stix';

export function readsSource(
  formats: readonly FormatName[] | 'all',
  name: string,
  source: KeptSource,
): boolean {
  if (!isLog(source)) return false;
  const only = source.settings.collector;
  return only === undefined
    ? formats === 'all' || formats.includes(source.format as FormatName)
    : only === name;
}

/**
 * The groups that formats and users' collectors imply. A replay may find that two of them share a
 * built-in collector or a host's processes after all, and then joins them.
 */
export function groupSources(catalog: Catalog): KeptSource[][] {
  const sources = catalog.sources.filter((source) => source.status === 'read');
  const familyOf = (source: KeptSource): string => FAMILIES[source.format] ?? source.format;
  let groups = [...new Set(sources.map(familyOf))].map((family) =>
    sources.filter((s) => familyOf(s) === family),
  );
  for (const collector of catalog.collectors) {
    if (collector.isDisabled || (collector.script === undefined && collector.recipe === undefined)) continue;
    const formats = collectorFormats(collector);
    const joined = groups.filter((group) =>
      group.some((source) => readsSource(formats, collector.name, source)),
    );
    if (joined.length > 1) groups = [...groups.filter((group) => !joined.includes(group)), joined.flat()];
  }
  return groups;
}
