import { type Bundle, resolveBundles } from '../entities/stix-bundles.ts';
import type { KeptSource } from './catalog.ts';
import type { Segment } from './derived-index.ts';
import type { Draft } from './draft.ts';
import { CaseTooLargeError, LIMITS } from './limits.ts';
import { addWarning, replayInput, SourceFailure, storedFields } from './reading.ts';
import { workers } from './workers.ts';
import { BundleWriter } from './write/bundles.ts';
import { RecordWriter, SourceTally } from './write/records.ts';
import { SegmentWriter } from './write/segment-writer.ts';
import type { SharedEntities } from './write/shared-entities.ts';
import { TapePlayer } from './write/tape-player.ts';

/** The sources share a collector or a host's processes with another segment: replay them as one. */
export class TiedSegments extends Error {
  constructor(readonly other: Segment) {
    super('These sources belong with others.');
  }
}

/** Replays one group of sources into a segment, and fills in their reports. */
export class SegmentBuilder {
  private readonly writer: SegmentWriter;
  private readonly records: RecordWriter;
  private readonly ties = new Set<string>();
  private readonly otherRecordCount: number;
  private readonly progressBefore: { bytes: number; records: number };

  constructor(
    private readonly draft: Draft,
    private readonly sources: KeptSource[],
    private readonly shared: SharedEntities,
  ) {
    const { index, catalog, pages } = draft;
    this.writer = new SegmentWriter(
      index.segments.flatMap((segment) => segment.runs),
      pages,
    );
    this.records = new RecordWriter(
      this.writer,
      sources.map(({ id, name }) => new SourceTally(id, name)),
    );
    const builtIds = new Set(index.segments.flatMap((segment) => segment.sourceIds));
    this.otherRecordCount = catalog.sources.reduce((sum, s) => sum + (builtIds.has(s.id) ? s.records : 0), 0);
    this.progressBefore = { ...draft.progress };
  }

  async build(): Promise<Segment> {
    const { draft, sources } = this;
    await (sources[0]?.format === 'stix' ? this.writeBundles() : this.writeLogs());
    await this.pause();
    this.records.finish();
    const runs = await this.writer.finish(draft.pause);
    sources.forEach((source, i) => report(source, this.records.tallies[i]!));
    return { sourceIds: sources.map((source) => source.id), ties: [...this.ties], runs };
  }

  private async writeLogs(): Promise<void> {
    const { draft, sources, records } = this;
    const player = new TapePlayer(this.writer, this.shared, records, {
      tie: (name) => this.ties.add(name),
      warn: (message, sourceId) => this.warn(message, sourceId),
    });
    const { collectors, hostOffsetSeconds } = draft.catalog;
    const job = {
      sources: structuredClone(sources),
      contents: sources.map(({ id }) => draft.contents.get(id)!),
      options: { collectors, hostOffsetSeconds },
      firstRecordId: records.firstId,
      firstSessionId: player.firstSessionId,
    };
    // Once a tape fails, the chain stays rejected and no later one is written.
    let playing = Promise.resolve();
    const outcome = await workers
      .record(job, {
        sha256: (index) => draft.sha256(sources[index]!),
        play: async (tape) => {
          await (playing = playing.then(() => player.play(tape)).then(() => this.pause()));
          return tape.numbers.buffer;
        },
      })
      // A writer's own error says more than its copy from the other worker.
      .finally(() => playing);
    if ('failedId' in outcome)
      throw new SourceFailure(
        sources.find(({ id }) => id === outcome.failedId)!,
        outcome.reason,
      );
    player.finish();
    outcome.sources.forEach((read, i) => {
      const { warnings, assumptions, roles, fields } = read;
      for (const warning of sources[i]!.warnings) addWarning(read, warning);
      Object.assign(sources[i]!, { warnings, assumptions, roles, fields });
    });
  }

  private async writeBundles(): Promise<void> {
    const { draft } = this;
    const inputs = this.sources.map((source) =>
      replayInput(source, draft.contents.get(source.id)!, () => draft.sha256(source)),
    );
    if (this.sources.reduce((sum, source) => sum + source.bytes, 0) > LIMITS.bundleBytes) {
      throw new CaseTooLargeError(LIMITS.bundleBytes, 'bytes of STIX bundles');
    }
    // Earlier occurrences win, so the order must not be that of adding the files.
    const hashed = await Promise.all(inputs.map(async (input) => ({ input, sha256: await input.sha256() })));
    const bundles: Bundle[] = [];
    const recordIds = new Map<string, number>();
    for (const { input } of hashed.sort((a, b) => (a.sha256 < b.sha256 ? -1 : 1))) {
      const bundle: Bundle = { sourceId: input.origin.sourceId, records: [] };
      for await (const batch of input.batches) {
        for (const record of batch) {
          const { line, offset, length, time } = record;
          record.id = this.records.write(bundle.sourceId, line, offset, length, time, storedFields(record));
          if (!record.isParsed) this.records.flag(record.id, 'unparsed');
          recordIds.set(`${bundle.sourceId} ${record.line}`, record.id);
          bundle.records.push(record);
        }
        await this.pause();
      }
      bundles.push(bundle);
    }
    const observations = resolveBundles(bundles, (record, reason) => {
      this.records.flag(record.id, 'unparsed');
      this.warn(`${record.origin.name}, object ${record.line}: ${reason}.`, record.origin.sourceId);
    });
    const writer = new BundleWriter(this.writer, this.shared, this.records, this.draft.index.types);
    for (const [i, observation] of observations.entries()) {
      writer.write(observation, recordIds.get(`${observation.sourceId} ${observation.position}`)!);
      if (i % 2000 === 0) await this.pause();
    }
  }

  private warn(message: string, sourceId: number | undefined): void {
    for (const source of this.sources) if ((sourceId ?? source.id) === source.id) addWarning(source, message);
  }

  private pause(): Promise<void> {
    const { draft, records, sources } = this;
    const other = draft.index.segments.find((segment) => segment.ties.some((tie) => this.ties.has(tie)));
    if (other) throw new TiedSegments(other);
    if (this.otherRecordCount + records.count > LIMITS.records)
      throw new CaseTooLargeError(LIMITS.records, 'records');
    const bytes = records.tallies.reduce((sum, tally) => sum + tally.bytesRead, this.progressBefore.bytes);
    draft.progress.name =
      sources.length === 1 ? sources[0]!.name : `${sources.length} ${sources[0]!.format} files`;
    draft.progress.bytes = Math.min(bytes, draft.progress.totalBytes);
    draft.progress.records = this.progressBefore.records + records.count;
    return draft.pause();
  }
}

function report(source: KeptSource, tally: SourceTally): void {
  const iso = (ms: number): string | null => (Number.isFinite(ms) ? new Date(ms).toISOString() : null);
  source.records = tally.records;
  source.unparsed = tally.unparsed;
  source.first = iso(tally.firstMs);
  source.last = iso(tally.lastMs);
  source.sessions = Object.fromEntries(tally.sessions);
}
