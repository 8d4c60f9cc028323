/** One replay: gives each record to its collectors, and sees that none goes unaccounted for. */
import { Correlator } from '../correlation/correlator.ts';
import type { Cursor } from '../correlation/cursor.ts';
import { EventSources } from '../correlation/event-sources.ts';
import { mergeByTime } from '../correlation/merge.ts';
import { type OpenSession, SESSION_LIMITS, type SessionLimits } from '../correlation/open-session.ts';
import type { LogEvent } from '../entities/log-event.ts';
import type { LogRecord } from '../formats/record.ts';
import { createMapper } from './built-ins.ts';
import type { Collector, RecordMapper, UserContext } from './collector.ts';
import type { CollectorDefinition, ReplayInput, ReplayOptions, ReplaySink } from './contract.ts';
import { Coverage } from './coverage.ts';
import { allDefinitions, builtInOf, collectorFormats, paramsOf, startCollector } from './definitions.ts';
import { CollectorError, type CollectorProblem } from './errors.ts';
import { COMMAND_LINES } from './linux/command-lines.ts';

/** Follows a replay from the inside, for previews and traces. */
export interface RunObserver {
  started?(collector: string, correlator: Correlator): void;
  /** The record has its id, and no clock has moved yet. */
  arriving?(record: LogRecord): void;
  changed?(collector: string, session: OpenSession): void;
  closed?(collector: string, session: OpenSession): void;
  /** Every collector has had the record. `readers` names those that read its source. */
  handled?(record: LogRecord, readers: readonly string[]): void;
  inputEnded?(): void;
  problem?(problem: CollectorProblem): void;
}

interface Running {
  readonly name: string;
  readonly collector: Collector;
  readonly correlator: Correlator | undefined;
  readonly isBuiltIn: boolean;
  readonly takesUnparsed: boolean;
}

interface RoutedInput extends ReplayInput {
  readonly readers: Running[];
  readonly readerNames: string[];
  /** No user's collector reads it. */
  isPlain: boolean;
}

/** Users' collectors are far slower than built-in ones, and cancelling waits for a pause. */
const USER_RECORDS_BETWEEN_PAUSES = 256;

function reads(definition: CollectorDefinition, input: ReplayInput): boolean {
  const formats = collectorFormats(definition);
  const isOfFormat = formats === 'all' || formats.includes(input.origin.format.name);
  if (input.collector === undefined) return isOfFormat && !definition.isDisabled;
  return input.collector === definition.name && (isOfFormat || !builtInOf(definition));
}

const saysAnything = ({ action, user, process, file, network, url, domain }: LogEvent): boolean =>
  (action ?? user ?? process ?? file ?? network ?? url ?? domain) !== undefined;

export class Run {
  private readonly sources = new EventSources();
  private readonly coverage: Coverage;
  private readonly eventOf: RecordMapper = createMapper();
  private record: LogRecord | undefined = undefined;
  private hasOwnTime = false;
  private userRecords = 0;

  constructor(
    private readonly sink: ReplaySink,
    private readonly observer?: RunObserver,
    private readonly limits: SessionLimits = SESSION_LIMITS,
  ) {
    this.coverage = new Coverage(sink);
  }

  async replay(inputs: readonly ReplayInput[], options: ReplayOptions): Promise<void> {
    const routed = inputs.map((input): RoutedInput => ({
      ...input,
      sha256: () => input.sha256(),
      readers: [],
      readerNames: [],
      isPlain: true,
    }));
    const running = await this.route(routed, options.collectors);
    await mergeByTime(routed, options.hostOffsetSeconds ?? {}, {
      visit: (cursor) => this.visit(cursor),
      pause: () => this.sink.pause(),
    });
    this.observer?.inputEnded?.();
    for (const { collector, correlator } of running) {
      correlator?.finish();
      collector.finish?.();
    }
  }

  /** Rejects with a `CollectorError` when the definition has a mistake. */
  async start(definition: CollectorDefinition): Promise<Running> {
    const { context, made } = this.contextFor(definition);
    const collector = await startCollector(definition, context);
    const builtIn = builtInOf(definition);
    const takesUnparsed = !builtIn || builtIn.takesUnparsed === true;
    return {
      name: definition.name,
      collector,
      correlator: made.correlator,
      isBuiltIn: !!builtIn,
      takesUnparsed,
    };
  }

  private async route(inputs: RoutedInput[], given: readonly CollectorDefinition[]): Promise<Running[]> {
    const running: Running[] = [];
    for (const definition of allDefinitions(given)) {
      const read = inputs.filter((input) => reads(definition, input));
      if (read.length === 0) continue;
      try {
        const started = await this.start(definition);
        running.push(started);
        for (const input of read) {
          input.readers.push(started);
          input.readerNames.push(started.name);
          input.isPlain &&= started.isBuiltIn;
        }
      } catch (error) {
        if (!(error instanceof CollectorError)) throw error;
        this.report(definition.name, `${error.reason} The collector did not run.`, error.line);
      }
    }
    for (const { collector, readers, origin } of inputs) {
      if (collector === undefined || readers.length > 0) continue;
      this.report(
        collector,
        `it is missing, broken or not for ${origin.format.name}, so ${origin.name} has no sessions.`,
      );
    }
    const collector = COMMAND_LINES.start(this.contextFor({ name: 'sudo' }).context);
    const sudo = { name: 'sudo', collector, correlator: undefined, isBuiltIn: true, takesUnparsed: false };
    for (const input of inputs) {
      if (input.collector === undefined && COMMAND_LINES.formats.includes(input.origin.format.name))
        input.readers.push(sudo);
    }
    return [...running, sudo];
  }

  private visit(cursor: Cursor<RoutedInput>): boolean {
    const { record, input, clockTime } = cursor;
    const { sink } = this;
    const { isParsed } = record;
    sink.record(record);
    if (cursor.isOutlier) sink.flag(record.id, 'outlier');
    if (!isParsed) sink.flag(record.id, 'unparsed');
    this.observer?.arriving?.(record);
    this.record = record;
    this.hasOwnTime = cursor.hasOwnTime;
    if (!input.isPlain) this.coverage.begin(record.id);

    const source = this.sources.of(record);
    let isCovered = false;
    let isCoveredByUser = false;
    let sessionId: number | undefined;
    for (const { collector, correlator, isBuiltIn, takesUnparsed } of input.readers) {
      correlator?.advance(source, clockTime);
      if (!isParsed && !takesUnparsed) continue;
      if (collector.take(record)) {
        if (isBuiltIn) isCovered = true;
        else isCoveredByUser = true;
      } else if (correlator !== undefined && correlator.lastRecordId === record.id) {
        sessionId ??= correlator.lastSession?.id;
      }
    }

    if (isParsed && !isCovered) {
      const event = this.eventOf(record);
      // A user's collector adds to what the format says: it must not make a process start vanish.
      const isKept = input.isPlain || (input.collector === undefined && saysAnything(event));
      if (isKept) sink.event(event, record.id, sessionId);
      else if (!isCoveredByUser && !this.coverage.isInHandSettled) this.coverage.offer(event, sessionId);
    }
    this.observer?.handled?.(record, input.readerNames);
    return !input.isPlain && ++this.userRecords % USER_RECORDS_BETWEEN_PAUSES === 0;
  }

  private contextFor(definition: CollectorDefinition): {
    context: UserContext;
    made: { correlator?: Correlator };
  } {
    const { sink, observer } = this;
    const { name } = definition;
    const made: { correlator?: Correlator } = {};
    const context: UserContext = {
      name,
      params: paramsOf(definition),
      coverage: this.coverage,
      createCorrelator: <State>(onClose?: (session: OpenSession<State>) => void) => {
        const correlator = this.correlatorFor(name, onClose);
        made.correlator = correlator as Correlator;
        observer?.started?.(name, made.correlator);
        return correlator;
      },
      emit: (event, records, session) => sink.event(event, records, session?.id),
      eventOf: this.eventOf,
      hasOwnTime: () => this.hasOwnTime,
      recordInHand: () => this.record,
      warn: (message, recordId) => sink.warn(message, recordId),
      report: (reason, line, recordId) => this.report(name, reason, line, recordId),
    };
    return { context, made };
  }

  private correlatorFor<State>(
    collector: string,
    onClose?: (session: OpenSession<State>) => void,
  ): Correlator<State> {
    const { sink, observer } = this;
    let hasMetLimit = false;
    const closed = (session: OpenSession<State>): void => {
      onClose?.(session);
      const { key, recordIds, firstSeen, lastSeen, closedBy, firedAt, source, extra } = session;
      if (recordIds.length === 0) return;
      sink.closeSession(session.id, {
        collector,
        key,
        recordIds,
        firstSeen,
        lastSeen,
        closedBy: closedBy!,
        deadline: firedAt,
        host: source.host,
        extra,
      });
      observer?.closed?.(collector, session);
      if (closedBy !== 'limit' || hasMetLimit) return;
      hasMetLimit = true;
      this.report(
        collector,
        `some sessions were closed early to keep within a limit; they have closed_by = 'limit'.`,
      );
    };
    const changed = observer && ((session: OpenSession): void => observer.changed?.(collector, session));
    return new Correlator<State>({ reserveId: () => sink.openSession(), closed, changed }, this.limits);
  }

  private report(collector: string, reason: string, line?: number, recordId?: number): void {
    const { message } = new CollectorError(collector, reason, line);
    this.sink.warn(message, recordId);
    this.observer?.problem?.({ collector, message, line, recordId });
  }
}
