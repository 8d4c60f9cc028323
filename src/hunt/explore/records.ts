import type { Fields } from '../../formats/record.ts';
import { renderEvent } from '../../formats/windows/event-fields.ts';
import { RECORD_FLAGS } from '../../store/schema.ts';
import type { StoredRecord } from '../../store/source.ts';
import type { Store } from '../../store/store.ts';
import { compileSearch, type Matcher, type MatchRange } from './matcher.ts';
import { RecordIndex } from './record-index.ts';
import { keepPositions, searchRecords } from './record-search.ts';
import type { Scope } from './scope.ts';
import type { Pause, Snapshot } from './snapshot.ts';

/** A table row shows no more. The inspector and exports have the whole text. */
const SHOWN_CHARACTERS = 2000;
const LEAD_CHARACTERS = 40;

export interface RecordQuery extends Scope {
  /** Found in either letter case. */
  search?: string;
  isRegex?: boolean;
  onlyUnparsed?: boolean;
}

export interface RecordRow extends StoredRecord {
  matches: MatchRange[];
}

export interface PreviewRow extends RecordRow {
  fields: Fields;
}

export interface RecordSelection {
  index: RecordIndex;
  /** In time order. */
  positions: Uint32Array;
  matcher: Matcher | undefined;
}

export async function selectRecords(
  snapshot: Snapshot,
  query: RecordQuery,
  pause: Pause,
  onProgress: (share: number) => void,
): Promise<RecordSelection> {
  const matcher = query.search ? await compileSearch(query.search, query.isRegex ?? false) : undefined;
  const index = await snapshot.once(RecordIndex.build);
  let positions = index.during(query.range);
  if (query.sourceIds || query.onlyUnparsed) {
    const mask = index.sourceMask(query);
    const flag = query.onlyUnparsed ? RECORD_FLAGS.unparsed : 0;
    const keeps = (position: number): boolean =>
      mask[index.sourceIds[position]!] === 1 && (index.flags[position]! & flag) === flag;
    positions = await keepPositions(positions, keeps, pause);
  }
  if (matcher) positions = await searchRecords(snapshot, index, positions, matcher, pause, onProgress);
  return { index, positions, matcher };
}

/** A Windows event in one line. Its XML begins with hundreds of characters that every event shares. */
function rowText(store: Store, record: StoredRecord, isSearched: boolean): string {
  const format = store.sources().find(({ id }) => id === record.sourceId)?.format;
  const isDigest = format === 'windows-xml' && !isSearched && !record.isUnparsed;
  if (!isDigest && format !== 'evtx') return record.text;
  return (isDigest ? renderEvent(store.fields(record.id)) : record.text).replaceAll('\n', '\t');
}

export function recordRow(store: Store, id: number, isWhole: boolean, matcher?: Matcher): RecordRow {
  const record = store.record(id);
  if (isWhole) return { ...record, matches: [] };
  const shorten = (text: string): string =>
    text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS - 1)}…` : text;
  const whole = rowText(store, record, matcher !== undefined);
  const found = matcher?.ranges(record.text) ?? [];
  // A match far along a line would be off the screen, and the row would look like a mistake.
  const firstMatch = found[0]?.[0] ?? 0;
  const cut = firstMatch > 3 * LEAD_CHARACTERS ? firstMatch - LEAD_CHARACTERS : 0;
  const text = shorten(cut > 0 ? `…${whole.slice(cut + 1)}` : whole);
  const matches = found.map(([start, end]): MatchRange => [start - cut, end - cut]);
  return { ...record, text, matches: matches.filter(([start]) => start < text.length) };
}
