import type { SourceSettings } from '../../formats/record.ts';
import type { ImportProgress } from '../../store/source.ts';
import type { HuntSession } from '../hunt-session.ts';
import { Locator, subjectOf } from './anchors.ts';
import { type Facet, facets } from './facets.ts';
import {
  anchorKey,
  type Finding,
  FINDINGS_DOCUMENT,
  type FindingsDocument,
  inTimeOrder,
  readFindings,
} from './findings.ts';
import { type Histogram, histogram } from './histogram.ts';
import { type LaneChart, laneChart } from './lanes.ts';
import { RecordIndex } from './record-index.ts';
import {
  type PreviewRow,
  type RecordQuery,
  type RecordRow,
  recordRow,
  type RecordSelection,
  selectRecords,
} from './records.ts';
import type { Scope, Target } from './scope.ts';
import {
  eventIdsOf,
  selectSessions,
  type SessionEvent,
  sessionEvent,
  type SessionQuery,
  type SessionRow,
  sessionRow,
  type SessionSelection,
  type SessionSort,
  sortSessions,
} from './sessions.ts';
import { Latest, Snapshot } from './snapshot.ts';

export interface RowWindow {
  offset: number;
  limit: number;
  /** Long text is given whole. */
  isExport?: boolean;
}

export interface Rows<Row> {
  rows: Row[];
  total: number;
}

/** `target` is absent when the case no longer holds what the finding is about. */
export type PlacedFinding = Finding & { target?: Target };

type OnProgress = (progress: ImportProgress) => void;

function rowsOf<Row>(
  ids: ArrayLike<number>,
  { offset, limit }: RowWindow,
  rowOf: (id: number) => Row,
): Rows<Row> {
  const length = Math.max(0, Math.min(limit, ids.length - offset));
  return { rows: Array.from({ length }, (_, at) => rowOf(ids[offset + at]!)), total: ids.length };
}

/** What the Overview, Sessions and Records views, the findings and a source's settings ask of a case. */
export class ExploreApi {
  private snapshot: Snapshot | undefined;
  private readonly recordSelection = new Latest<RecordSelection>();
  private readonly sessionSelection = new Latest<SessionSelection>();
  private readonly sessionOrder = new Latest<number[]>();
  private findingChanges: Promise<void> = Promise.resolve();

  private searchedShare = 0;

  constructor(private readonly hunt: HuntSession) {}

  /** Of the records that the query selects. */
  histogram(query: RecordQuery, mostBars: number, zoneOffsetMs = 0): Promise<Histogram | null> {
    return this.read(async (snapshot) => {
      const isNarrowed = Boolean(query.search) || query.onlyUnparsed;
      const selection = isNarrowed ? await this.selectRecords(snapshot, query) : undefined;
      return histogram(snapshot, query, selection?.positions, mostBars, zoneOffsetMs);
    });
  }

  facets(scope: Scope, length: number): Promise<Facet[]> {
    return this.read((snapshot) => facets(snapshot, scope, length));
  }

  /** In time order, and those without a time last. A different query stops a search that is running. */
  records(query: RecordQuery, window: RowWindow): Promise<Rows<RecordRow>> {
    return this.read(async (snapshot) => {
      const { index, positions, matcher } = await this.selectRecords(snapshot, query);
      return rowsOf(positions, window, (position) =>
        recordRow(snapshot.store, index.ids.idAt(position), window.isExport ?? false, matcher),
      );
    });
  }

  /** How far the latest search has come, from 0 to 1. */
  searchProgress(): number {
    return this.searchedShare;
  }

  /** The row of the first record at or after the time, else of the last one; -1 when there are none. */
  rowAtTime(query: RecordQuery, time: number): Promise<number> {
    return this.read(async (snapshot) => {
      const { index, positions } = await this.selectRecords(snapshot, query);
      return Math.min(index.rankOfTime(time, positions), positions.length - 1);
    });
  }

  /** -1 when the query leaves the record out. */
  rowOfRecord(query: RecordQuery, recordId: number): Promise<number> {
    return this.read(async (snapshot) => {
      const { index, positions } = await this.selectRecords(snapshot, query);
      const position = index.ids.positionOf(recordId);
      return position < 0 ? -1 : positions.indexOf(position);
    });
  }

  sessions(query: SessionQuery, window: RowWindow, sort?: SessionSort): Promise<Rows<SessionRow>> {
    return this.read(async (snapshot) => {
      const ids = await this.sessionOrder.answer(snapshot, [query, sort], async () =>
        sortSessions(snapshot.store, await this.selectSessions(snapshot, query), sort),
      );
      return rowsOf(ids, window, (id) => sessionRow(snapshot.store, id)!);
    });
  }

  lanes(query: SessionQuery): Promise<LaneChart | null> {
    return this.read(async (snapshot) =>
      laneChart(snapshot.store, await this.selectSessions(snapshot, query), query.range),
    );
  }

  session(id: number): SessionRow | null {
    return sessionRow(this.hunt.store, id) ?? null;
  }

  sessionRecords(id: number, window: RowWindow): Rows<RecordRow> {
    const { store } = this.hunt;
    return rowsOf(store.recordIdsOf(id), window, (recordId) =>
      recordRow(store, recordId, window.isExport ?? false),
    );
  }

  sessionEvents(id: number, window: RowWindow): Promise<Rows<SessionEvent>> {
    return this.read(async (snapshot) =>
      rowsOf(await eventIdsOf(snapshot, id), window, (eventId) => sessionEvent(snapshot.store, eventId)),
    );
  }

  /** The first records of a source with their fields, on which to judge its settings. */
  preview(sourceId: number, count: number): Promise<PreviewRow[]> {
    return this.read(async (snapshot) => {
      const index = await snapshot.once(RecordIndex.build);
      return Array.from(index.positionsOf(sourceId, count), (position) => {
        const id = index.ids.idAt(position);
        return { ...recordRow(snapshot.store, id, false), fields: snapshot.store.fields(id) };
      });
    });
  }

  /** The other names by which a huntflow reaches the source. */
  aliases(sourceName: string): string[] {
    return Object.entries(this.hunt.store.aliases).flatMap(([alias, name]) =>
      name === sourceName ? [alias] : [],
    );
  }

  async setAlias(alias: string, sourceName: string | null): Promise<void> {
    await this.hunt.exclusive(() => this.hunt.store.setAlias(alias, sourceName));
  }

  async updateSource(id: number, settings: SourceSettings, onProgress?: OnProgress): Promise<void> {
    await this.hunt.exclusive(() => this.hunt.store.updateSource(id, settings, { onProgress }));
    // A new zone or year moves findings, and the report is written from the stored ones.
    await this.changeFindings((findings) => findings);
  }

  async removeSource(id: number, onProgress?: OnProgress): Promise<void> {
    await this.hunt.exclusive(() => this.hunt.store.removeSource(id, { onProgress }));
  }

  /** In time order. */
  async findings(): Promise<PlacedFinding[]> {
    return this.place(await this.storedFindings());
  }

  /** The finding on the target, or a blank one that `saveFinding` takes. */
  async findingFor(target: Target): Promise<Finding> {
    const stored = await this.storedFindings();
    return this.read(async (snapshot) => {
      const locator = await snapshot.once(Locator.build);
      const subject = await subjectOf(snapshot, target);
      locator.remember(subject.anchor, target);
      const known = stored.find(({ anchor }) => anchorKey(anchor) === anchorKey(subject.anchor));
      return { isStarred: false, tags: [], note: '', ...known, ...subject };
    });
  }

  /** One with no star, tag or note is removed. */
  saveFinding(finding: Finding): Promise<void> {
    const isBlank = !finding.isStarred && finding.tags.length === 0 && finding.note.trim() === '';
    return this.changeFindings((findings) => [
      ...findings.filter(({ anchor }) => anchorKey(anchor) !== anchorKey(finding.anchor)),
      ...(isBlank ? [] : [finding]),
    ]);
  }

  private async storedFindings(): Promise<Finding[]> {
    return readFindings(await this.hunt.readDocument(FINDINGS_DOCUMENT));
  }

  private place(findings: Finding[]): Promise<PlacedFinding[]> {
    return this.read(async (snapshot) => {
      const locator = await snapshot.once(Locator.build);
      const placed: PlacedFinding[] = [];
      for (const finding of findings) {
        const located = await locator.locate(finding);
        placed.push({ ...finding, ...located?.subject, target: located?.target });
      }
      return inTimeOrder(placed);
    });
  }

  private changeFindings(change: (findings: Finding[]) => Finding[]): Promise<void> {
    const changed = this.findingChanges.then(async () => {
      const placed = await this.place(change(await this.storedFindings()));
      // Reading them as a document drops the targets, which do not outlive the revision.
      const document: FindingsDocument = {
        version: 1,
        findings: readFindings({ version: 1, findings: placed }),
      };
      await this.hunt.writeDocument(FINDINGS_DOCUMENT, document);
    });
    this.findingChanges = changed.catch(() => undefined);
    return changed;
  }

  private selectRecords(snapshot: Snapshot, query: RecordQuery): Promise<RecordSelection> {
    return this.recordSelection.answer(snapshot, query, (pause) => {
      this.searchedShare = 0;
      return selectRecords(snapshot, query, pause, (share) => (this.searchedShare = share));
    });
  }

  private selectSessions(snapshot: Snapshot, query: SessionQuery): Promise<SessionSelection> {
    return this.sessionSelection.answer(snapshot, query, (pause) => selectSessions(snapshot, query, pause));
  }

  /** Runs `work` until it has finished within one revision, so that no answer mixes two. */
  private async read<T>(work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    const { store } = this.hunt;
    for (;;) {
      if (this.snapshot?.revision !== store.revision)
        this.snapshot = new Snapshot(store, () => this.hunt.interpreter.idle);
      const { snapshot } = this;
      try {
        const result = await work(snapshot);
        if (snapshot.revision === store.revision) return result;
      } catch (error) {
        if (snapshot.revision === store.revision) throw error;
      }
    }
  }
}
