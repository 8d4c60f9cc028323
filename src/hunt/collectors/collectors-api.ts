import type { CollectorDefinition } from '../../collectors/contract.ts';
import type { ReplayTrace } from '../../collectors/trace-frames.ts';
import { previewCollector, traceReplay } from '../../collectors/trace.ts';
import { EVENT_PATHS } from '../../entities/event-paths.ts';
import { isOfTypeSql } from '../../store/schema.ts';
import type { ImportProgress, Source, WorkOptions } from '../../store/source.ts';
import type { Store } from '../../store/store.ts';
import type { HuntSession } from '../hunt-session.ts';
import { listCollectors, type CollectorEntry } from './catalogue.ts';
import { findNextTimer } from './next-timer.ts';
import { summarise, type Preview } from './preview.ts';

type OnProgress = (progress: ImportProgress) => void;

/** Sources that are replayed together. */
export interface ReplayGroup {
  sourceIds: number[];
  names: string[];
  records: number;
}

export interface StoredSession {
  id: number;
  firstSeen: number | null;
  lastSeen: number | null;
  recordCount: number;
  closedBy: string;
}

export interface ClockOffset {
  /** A host's name, or a source's id. */
  target: string | number;
  name: string;
  seconds: number;
}

const MAX_SESSIONS_OF_KEY = 1000;
const MAX_HOSTS = 5000;

/** What the Collectors view asks of a case. */
export class CollectorsApi {
  private replaying = new AbortController();

  constructor(
    private readonly hunt: HuntSession,
    private readonly work: (onProgress?: OnProgress) => WorkOptions = (onProgress) => ({ onProgress }),
  ) {}

  list(): Promise<CollectorEntry[]> {
    return this.withStore(listCollectors);
  }

  /** What a recipe's form can suggest. */
  vocabulary(): Promise<{ fields: string[]; eventPaths: readonly string[] }> {
    return this.withStore((store) => ({
      fields: [...new Set(logsOf(store).flatMap(({ fields }) => fields))].sort(),
      eventPaths: EVENT_PATHS,
    }));
  }

  /** Tries a definition on the first records of one source, or of each, and changes nothing. */
  async preview(definition: CollectorDefinition, maxRecords: number, sourceId?: number): Promise<Preview> {
    const { inputs, options } = await this.prepare((store) =>
      sourceId === undefined ? logsOf(store).map(({ id }) => id) : [sourceId],
    );
    const settings = { maxRecords, hostOffsetSeconds: options.hostOffsetSeconds };
    return summarise(await previewCollector(definition, inputs, settings));
  }

  apply(definition: CollectorDefinition, onProgress?: OnProgress): Promise<void> {
    return this.hunt.addCollector(definition, this.work(onProgress));
  }

  /** For a built-in collector, this restores its defaults. */
  remove(name: string, onProgress?: OnProgress): Promise<void> {
    return this.withStore((store) => store.removeCollector(name, this.work(onProgress)));
  }

  replayGroups(): Promise<ReplayGroup[]> {
    return this.withStore((store) => {
      const logs = logsOf(store);
      return logs.flatMap(({ id }) => {
        const sourceIds = store.replayGroupOf(id);
        const members = logs.filter((source) => sourceIds.includes(source.id));
        if (members[0]?.id !== id) return [];
        const records = members.reduce((sum, source) => sum + source.records, 0);
        return [{ sourceIds, names: members.map(({ name }) => name), records }];
      });
    });
  }

  /** A window of the replay that the source is part of. A later call cancels this one. */
  async trace(sourceId: number, from: number | { line: number }, count?: number): Promise<ReplayTrace> {
    const pause = this.supersede();
    const { inputs, options } = await this.prepare((store) => store.replayGroupOf(sourceId));
    return traceReplay(
      inputs,
      options,
      { from: typeof from === 'number' ? from : { sourceId, ...from }, count },
      pause,
    );
  }

  /** The first position after `position` at which a timer fires. */
  async nextTimer(sourceId: number, position: number): Promise<number | undefined> {
    const pause = this.supersede();
    const { inputs, options } = await this.prepare((store) => store.replayGroupOf(sourceId));
    return findNextTimer(inputs, options, position, pause);
  }

  stopReplay(): void {
    this.replaying.abort();
  }

  locate(recordId: number): Promise<{ sourceId: number; line: number }> {
    return this.withStore((store) => {
      const { sourceId, line } = store.record(recordId);
      return { sourceId, line };
    });
  }

  /** Every session that has had the key. Their closings show why its records are not all in one. */
  sessionsOfKey(collector: string, key: string): Promise<StoredSession[]> {
    return this.withStore(({ sql, types }) =>
      sql
        .all(
          `SELECT id, first_seen, last_seen, record_count, closed_by FROM logs.entity
           WHERE ${isOfTypeSql(types, 'x-session', 'id')} AND collector = ? AND key = ?
           ORDER BY first_seen, id LIMIT ${MAX_SESSIONS_OF_KEY}`,
          [collector, key],
        )
        .map(
          ([id, firstSeen, lastSeen, recordCount, closedBy]) =>
            ({ id, firstSeen, lastSeen, recordCount, closedBy }) as StoredSession,
        ),
    );
  }

  /** Each host and each file, with the seconds that are added to its times. */
  clockOffsets(): Promise<ClockOffset[]> {
    return this.withStore((store) => {
      const offsets = new Map(Object.entries(store.hostOffsetSeconds));
      const named = store.sql.all(
        `SELECT DISTINCT hostname FROM logs.entity
         WHERE ${isOfTypeSql(store.types, 'x-oca-asset', 'id')} AND hostname NOT NULL LIMIT ${MAX_HOSTS}`,
      );
      const hosts = [...new Set([...offsets.keys(), ...named.map(String)])].sort();
      return [
        ...hosts.map((name) => ({ target: name, name, seconds: offsets.get(name) ?? 0 })),
        ...logsOf(store).map(({ id, name, settings }) => ({
          target: id,
          name,
          seconds: settings.clockOffsetSeconds ?? 0,
        })),
      ];
    });
  }

  setClockOffset(target: ClockOffset['target'], seconds: number, onProgress?: OnProgress): Promise<void> {
    return this.withStore((store) => {
      const work = this.work(onProgress);
      if (typeof target === 'string') return store.setHostOffset(target, seconds, work);
      const settings = {
        ...store.sources().find(({ id }) => id === target)?.settings,
        clockOffsetSeconds: seconds,
      };
      return store.updateSource(target, settings, work);
    });
  }

  private withStore<T>(use: (store: Store) => T | Promise<T>): Promise<T> {
    return this.hunt.exclusive(() => use(this.hunt.store));
  }

  /** Only gathering the inputs waits its turn, so that a long replay holds up no query. */
  private prepare(sourceIdsOf: (store: Store) => number[]) {
    return this.withStore(async (store) => ({
      inputs: await store.replayInputs(sourceIdsOf(store)),
      options: { collectors: store.collectors, hostOffsetSeconds: store.hostOffsetSeconds },
    }));
  }

  private supersede(): () => Promise<void> {
    this.stopReplay();
    const { signal } = (this.replaying = new AbortController());
    return () => (signal.aborted ? Promise.reject(signal.reason as Error) : Promise.resolve());
  }
}

const logsOf = (store: Store): Source[] =>
  store.sources().filter(({ status, format }) => status === 'read' && format !== 'stix');
