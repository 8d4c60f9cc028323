/** Cuts some records out of a source as a small log of their own. */
import type { FormatName, SourceSettings } from '../../formats/record.ts';
import type { KeptSource } from '../../store/catalog.ts';
import type { StoredRecord } from '../../store/source.ts';
import { Store } from '../../store/store.ts';

export interface Excerpt {
  file: File;
  settings: SourceSettings;
  /** The records read as they did in the source, and so give the same events. */
  isFaithful: boolean;
}

const HEADER_BYTES = 256 * 1024;
/** The lines that say how to read a table. Others, such as `#Date`, tell of records that stay behind. */
const DIRECTIVE = /^#(fields|types|path|separator|set_separator|empty_field|unset_field)\b/i;

export const recordIdsIn = (store: Store, sourceId: number): number[] =>
  store.sql
    .all('SELECT id FROM logs.record WHERE source = ? ORDER BY line, "offset"', [sourceId])
    .map(Number);

export async function openScratchStore(original: Store): Promise<Store> {
  const store = await Store.open();
  for (const [host, seconds] of Object.entries(original.hostOffsetSeconds))
    await store.setHostOffset(host, seconds);
  return store;
}

async function headerOf(store: Store, { id, format }: KeptSource): Promise<string[]> {
  if (!['csv', 'windows-csv', 'w3c', 'zeek'].includes(format)) return [];
  const end = Number(store.sql.value('SELECT min("offset") FROM logs.record WHERE source = ?', [id]));
  const head = await (await store.content(id)).slice(0, Math.min(end, HEADER_BYTES)).text();
  const lines = head.split(/\r?\n/).filter((line) => line.trim() !== '');
  return format.endsWith('csv') ? lines.slice(-1) : lines.filter((line) => DIRECTIVE.test(line));
}

/** What the whole source let the reader work out, and a few of its records might not. */
function settledSettings(source: KeptSource, records: readonly StoredRecord[]): SourceSettings {
  const { encoding, collector, format, ...settings } = source.settings;
  const assumed = (name: keyof SourceSettings): string | undefined =>
    source.assumptions.find(({ setting }) => setting === name)?.value;
  const firstTime = records.find(({ time }) => time !== null)?.time;
  const needsYear = typeof firstTime === 'number' && (settings.year ?? assumed('year')) !== undefined;
  return {
    ...settings,
    roles: source.roles,
    year: needsYear ? new Date(firstTime).getUTCFullYear() : undefined,
    dateOrder: settings.dateOrder ?? (assumed('dateOrder') as SourceSettings['dateOrder']),
  };
}

async function readsTheSame(
  store: Store,
  records: readonly StoredRecord[],
  excerpt: Excerpt,
): Promise<boolean> {
  const trial = await openScratchStore(store);
  try {
    const [report] = await trial.addSources([excerpt.file], excerpt.settings);
    if (report?.id === undefined || report.records !== records.length) return false;
    return recordIdsIn(trial, report.id).every((id, index) => {
      const original = records[index]!;
      const isSameTime = trial.record(id).time === original.time;
      return isSameTime && JSON.stringify(trial.fields(id)) === JSON.stringify(store.fields(original.id));
    });
  } finally {
    await trial.close();
  }
}

/**
 * Tries the records' own text under the source's header, then their fields as JSON lines. If neither
 * reads back with the same times and fields, each record's text goes in a JSON line beside its time.
 */
export async function cutExcerpt(
  store: Store,
  source: KeptSource,
  records: readonly StoredRecord[],
): Promise<Excerpt> {
  const fileOf = (suffix: string, lines: string[]): File =>
    new File([lines.join('\n'), '\n'], `excerpts/${source.name}${suffix}`, {
      lastModified: source.lastModified,
    });
  const settings = settledSettings(source, records);
  const format = source.format as FormatName;
  const isWindows = format === 'evtx' || format.startsWith('windows-');

  const asText = fileOf('', [...(await headerOf(store, source)), ...records.map(({ text }) => text)]);
  const asFields = fileOf(
    '.jsonl',
    records.map(({ id }) => JSON.stringify(store.fields(id))),
  );
  const candidates: Excerpt[] = [
    {
      file: asText,
      settings: { ...settings, format: format === 'evtx' ? 'windows-xml' : format },
      isFaithful: true,
    },
    {
      file: asFields,
      settings: { ...settings, format: isWindows ? 'windows-json' : format },
      isFaithful: true,
    },
  ];
  for (const candidate of candidates) if (await readsTheSame(store, records, candidate)) return candidate;

  const lines = records.map(({ time, text }) =>
    JSON.stringify({ time: time === null ? undefined : new Date(time).toISOString(), message: text }),
  );
  return {
    file: fileOf('.jsonl', lines),
    settings: { format: 'json', roles: { time: 'time', message: 'message' } },
    isFaithful: false,
  };
}
