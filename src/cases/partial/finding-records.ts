import type { CollectorDefinition } from '../../collectors/contract.ts';
import { Locator, subjectOf } from '../../hunt/explore/anchors.ts';
import { anchorKey, type Finding } from '../../hunt/explore/findings.ts';
import { Snapshot } from '../../hunt/explore/snapshot.ts';
import { decodeRecordIds } from '../../store/record-ids.ts';
import { isOfTypeSql } from '../../store/schema.ts';
import type { StoredRecord } from '../../store/source.ts';
import type { Store } from '../../store/store.ts';
import { loadCatalog } from '../../store/stored-state.ts';
import { cutExcerpt, openScratchStore, recordIdsIn } from './excerpt.ts';
import { offsetsUsedBy, settingsWith, type Selection } from './selection.ts';
import type { TracedFinding } from './traced-findings.ts';

const MAX_RECORDS = 200_000;
const MAX_LINES_NAMED = 30;

/** Where an excerpt came from. `lines[n]` is the original line of its nth record. */
interface Provenance {
  excerpt: string;
  source: string;
  sourceSha256: string;
  lines: number[];
}

function recordsBySource(store: Store, traced: readonly TracedFinding[]): Map<number, StoredRecord[]> {
  const ids = new Set(traced.flatMap(({ recordIds }) => recordIds));
  if (ids.size > MAX_RECORDS) {
    throw new Error(
      `${ids.size.toLocaleString('en')} records lie behind the findings, and excerpts hold at most ` +
        `${MAX_RECORDS.toLocaleString('en')}. Export chosen sources instead.`,
    );
  }
  const bySource = new Map<number, StoredRecord[]>();
  for (const record of Array.from(ids, (id) => store.record(id)).sort(
    (a, b) => a.line - b.line || a.id - b.id,
  )) {
    if (!bySource.has(record.sourceId)) bySource.set(record.sourceId, []);
    bySource.get(record.sourceId)?.push(record);
  }
  return bySource;
}

function describe({ source, sourceSha256, lines }: Provenance): string {
  const named =
    lines.slice(0, MAX_LINES_NAMED).join(', ') + (lines.length > MAX_LINES_NAMED ? ' and more' : '');
  return `This is an excerpt of ${source} (SHA-256 ${sourceSha256}). Its records were at these lines: ${named}.`;
}

/** The entity of the excerpts that has the same type and begins at the same record. */
function counterpart(
  store: Store,
  excerpts: Store,
  type: string,
  entityId: number,
  firstRecordId: number,
): number | undefined {
  const nth = store.sql.value('SELECT _nth FROM logs.entity WHERE id = ?', [entityId]);
  const sql = `SELECT id, _records, _nth FROM logs.entity WHERE ${isOfTypeSql(excerpts.types, type, 'id')}`;
  const row = excerpts.sql
    .all(sql)
    .find(([, records = null, own]) => own === nth && decodeRecordIds(records)[0] === firstRecordId);
  return row && Number(row[0]);
}

/** Each finding, pointing into the excerpts. One whose entity they do not give again moves to its first record. */
async function movedFindings(
  store: Store,
  excerpts: Store,
  traced: readonly TracedFinding[],
  newIds: ReadonlyMap<number, number>,
): Promise<Finding[]> {
  const snapshot = new Snapshot(excerpts);
  const locator = await Locator.build(snapshot);
  const moved = new Map<string, Finding>();
  for (const { finding, target, recordIds } of traced) {
    const recordId = newIds.get(recordIds[0] ?? -1);
    if (recordId === undefined) continue;
    const { anchor } = finding;
    const entityId =
      anchor.kind === 'entity'
        ? anchor.firstRecord
          ? counterpart(store, excerpts, anchor.type, target.id, recordId)
          : (await locator.locate(finding))?.target.id
        : undefined;
    const subject = await subjectOf(
      snapshot,
      entityId === undefined ? { kind: 'record', id: recordId } : { kind: 'entity', id: entityId },
    );
    const other = moved.get(anchorKey(subject.anchor));
    moved.set(anchorKey(subject.anchor), {
      ...subject,
      isStarred: finding.isStarred || (other?.isStarred ?? false),
      tags: [...new Set([...(other?.tags ?? []), ...finding.tags])],
      note: [other?.note, finding.note].filter(Boolean).join('\n\n'),
    });
  }
  return [...moved.values()];
}

/** Excerpts that hold the records behind the findings and no others. */
export async function selectFindingRecords(
  store: Store,
  traced: readonly TracedFinding[],
  collectors: readonly CollectorDefinition[],
): Promise<Selection> {
  const bySource = recordsBySource(store, traced);
  const excerpts = await openScratchStore(store);
  try {
    for (const collector of collectors) await excerpts.setCollector(collector);
    const cuts: { id: number; records: StoredRecord[]; provenance: Provenance }[] = [];
    const remarks: string[] = [];
    for (const source of (await loadCatalog(store.directory)).sources) {
      const records = bySource.get(source.id);
      if (!records) continue;
      const { file, settings, isFaithful } = await cutExcerpt(store, source, records);
      const collector = isFaithful ? settingsWith(store, source.settings, collectors).collector : undefined;
      const [report] = await excerpts.addSources([file], { ...settings, collector });
      // Two overlapping logs can give the same excerpt, which is kept once.
      const kept = excerpts.sources().find(({ sha256 }) => sha256 === report?.sha256);
      if (kept?.records !== records.length)
        throw new Error(`The records of ${source.name} cannot be cut out of it.`);
      if (!isFaithful)
        remarks.push(`The records of ${source.name} leave as text with a time, without their entities.`);
      const lines = records.map(({ line }) => line);
      const provenance = { excerpt: kept.name, source: source.name, sourceSha256: source.sha256, lines };
      cuts.push({ id: kept.id, records, provenance });
    }

    const newIds = new Map(
      cuts.flatMap(({ id, records }) =>
        recordIdsIn(excerpts, id).map((newId, nth) => [records[nth]!.id, newId] as const),
      ),
    );
    const sources = (await loadCatalog(excerpts.directory)).sources.map(async (source) => ({
      source: {
        ...source,
        unpackWarnings: cuts.filter(({ id }) => id === source.id).map((cut) => describe(cut.provenance)),
      },
      evidence: await excerpts.evidence(source.id),
    }));
    return {
      sources: await Promise.all(sources),
      findings: await movedFindings(store, excerpts, traced, newIds),
      hostOffsetSeconds: await offsetsUsedBy(
        excerpts,
        cuts.map(({ id }) => id),
      ),
      remarks,
      documents: { excerpts: { version: 1, excerpts: cuts.map(({ provenance }) => provenance) } },
    };
  } finally {
    await excerpts.close();
  }
}
