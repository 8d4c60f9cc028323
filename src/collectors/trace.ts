/** What the Collectors view asks of a replay. Every result is plain data. */
import type { LogEvent } from '../entities/log-event.ts';
import type { FormatName } from '../formats/record.ts';
import { BUILT_IN_COLLECTORS } from './built-ins.ts';
import type { StartingPoint } from './collector.ts';
import type { CollectorDefinition, CollectorParams, ReplayInput, ReplayOptions } from './contract.ts';
import { countingSink } from './counting-sink.ts';
import { collectorFormats } from './definitions.ts';
import { CollectorError, type CollectorProblem } from './errors.ts';
import { checkCollector } from './replay.ts';
import { Run } from './run.ts';
import type { ReplayTrace, TracedRecord, TracedSession } from './trace-frames.ts';
import { type TraceWindow, TraceRecorder } from './trace-recorder.ts';

export type { TraceWindow };

export interface CatalogueEntry {
  name: string;
  description: string;
  formats: readonly FormatName[];
  params: CollectorParams;
  startingPoint: StartingPoint;
}

export const builtInCatalogue = (): CatalogueEntry[] =>
  BUILT_IN_COLLECTORS.map(({ name, description, formats, params, startingPoint }) => ({
    name,
    description,
    formats,
    params,
    startingPoint,
  }));

/** Replays from the start, and keeps every step of a window of records. `pause` rejects to cancel. */
export async function traceReplay(
  inputs: ReplayInput[],
  options: ReplayOptions,
  window: TraceWindow = {},
  pause: () => Promise<void> = () => Promise.resolve(),
): Promise<ReplayTrace> {
  const recorder = new TraceRecorder(window);
  const stop = new Error('The window is complete.');
  const sink = { ...countingSink(), pause: () => (recorder.isComplete ? Promise.reject(stop) : pause()) };
  try {
    await new Run(sink, recorder).replay(inputs, options);
  } catch (error) {
    if (error !== stop) throw error;
  }
  return recorder.trace;
}

export interface CollectorPreview {
  /** A mistake that keeps the collector from running. */
  error?: { message: string; line?: number; column?: number };
  /** What went wrong while it ran. */
  problems: CollectorProblem[];
  /** The sample. A record's position is its index, and those in no session were left out. */
  records: TracedRecord[];
  sessions: TracedSession[];
  /** The events of its sessions, and those that a script sent by themselves. */
  events: { event: LogEvent; positions: number[]; session?: number }[];
  unparsedPositions: number[];
  /** The sources have more records than the sample. */
  isSample: boolean;
}

function firstRecords(input: ReplayInput, count: number, onCut: () => void): ReplayInput['batches'] {
  return (async function* () {
    let left = count;
    for await (const batch of input.batches) {
      yield batch.slice(0, left);
      left -= batch.length;
      if (left < 0) return onCut();
    }
  })();
}

/** Runs one definition alone on the first records of each source that it would read. */
export async function previewCollector(
  definition: CollectorDefinition,
  inputs: ReplayInput[],
  {
    maxRecords = 2000,
    hostOffsetSeconds,
  }: { maxRecords?: number } & Pick<ReplayOptions, 'hostOffsetSeconds'> = {},
): Promise<CollectorPreview> {
  const preview: CollectorPreview = {
    problems: [],
    records: [],
    sessions: [],
    events: [],
    unparsedPositions: [],
    isSample: false,
  };
  try {
    await checkCollector(definition);
  } catch (error) {
    if (!(error instanceof CollectorError)) throw error;
    return { ...preview, error: { message: error.reason, line: error.line, column: error.column } };
  }
  const { name } = definition;
  const formats = collectorFormats(definition);
  const read = inputs.filter(({ collector, origin }) =>
    collector === undefined ? formats === 'all' || formats.includes(origin.format.name) : collector === name,
  );
  const share = Math.ceil(maxRecords / Math.max(read.length, 1));
  const samples = read.map((input) => ({
    ...input,
    collector: name,
    batches: firstRecords(input, share, () => (preview.isSample = true)),
  }));

  const recorder = new TraceRecorder({ count: Infinity });
  const unparsed = new Set<number>();
  const sink = countingSink();
  sink.flag = (position, flag) => void (flag === 'unparsed' && unparsed.add(position));
  sink.event = (event, records, session) => {
    if (session === undefined && event.provider !== name) return;
    preview.events.push({ event, positions: [records].flat(), session });
  };
  await new Run(sink, recorder).replay(samples, { collectors: [definition], hostOffsetSeconds });
  const { problems, records, sessions } = recorder.trace;
  return { ...preview, problems, records, sessions, unparsedPositions: [...unparsed] };
}
