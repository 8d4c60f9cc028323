import type { ClockReader, Correlator } from '../../correlation/correlator.ts';
import { defineSession } from '../../correlation/define-session.ts';
import type { OpenSession } from '../../correlation/open-session.ts';
import { SessionHandles } from '../../correlation/session-handles.ts';
import { eventFromPaths } from '../../entities/event-paths.ts';
import type { Fields, Format, LogRecord } from '../../formats/record.ts';
import type { Collector, UserContext } from '../collector.ts';
import { CollectorError } from '../errors.ts';
import { textOf } from '../record-text.ts';
import { type Primitive, Sandbox, SandboxError } from '../sandbox/sandbox.ts';
import { installGuest, NO_SESSION, type RecordArguments, type ScriptHost } from './guest.ts';

/** A script that is slow on every record never meets the sandbox's limit on one call. */
const BUDGET = { baseMs: 20_000, perRecordMs: 2 };
/** What a stored record costs beside its text: an object in the sandbox and a waiting event here. */
const RECORD_BYTES = 600;
/** An open session that sends an event for each record would otherwise link n² records. */
const MAX_LINKS_WHILE_OPEN = 1000;
const MAX_REPORTED_ERRORS = 10;

class ScriptCollector implements Collector {
  private readonly correlator: Correlator<undefined>;
  private readonly handles: SessionHandles;
  private readonly formats = new Map<number, Format>();
  private readonly clockReaders = new Map<number, ClockReader>();
  private isStopped = false;
  private depth = 0;
  private budgetMs = BUDGET.baseMs;
  private errorCount = 0;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly context: UserContext,
  ) {
    this.correlator = context.createCorrelator<undefined>((session) => this.closed(session));
    this.handles = new SessionHandles(this.correlator);
  }

  load(script: string): void {
    const { sandbox, context } = this;
    const host = Object.entries(this.host()) as [string, (...args: Primitive[]) => Primitive][];
    for (const [name, implementation] of host) sandbox.define(`__${name}`, implementation);
    sandbox.define('__now', () => Math.max(this.correlator.wallClock, 0));
    const given = host.map(([name]) => `${name}: __${name}`).join();
    const params = `JSON.parse(${JSON.stringify(JSON.stringify(context.params))})`;
    sandbox.runSupport(`(${installGuest.toString()})({${given}}, ${defineSession.toString()}, ${params});`);
    sandbox.runSupport(host.map(([name]) => `delete globalThis.__${name};`).join(''));
    sandbox.run(script);
    if (!sandbox.call('__start')) {
      throw new CollectorError(context.name, 'the script must define Record.prototype.parse.');
    }
  }

  take(record: LogRecord): boolean {
    this.budgetMs += BUDGET.perRecordMs;
    if (!this.isStopped) this.call(undefined, '__parse', ...this.argumentsOf(record));
    if (this.isStopped)
      for (const session of this.correlator.sessions()) this.correlator.close(session, 'limit');
    this.handles.forgetRetired();
    return false;
  }

  finish(): void {
    const more = this.errorCount - MAX_REPORTED_ERRORS;
    if (more > 0) this.context.report(`the script threw ${more} more ${more === 1 ? 'error' : 'errors'}.`);
  }

  private host(): ScriptHost {
    const { handles, context } = this;
    return {
      open: (key) => handles.open(key),
      store: (handle, id, time, length) => {
        context.coverage.hold(id);
        handles.store(handle, { id, time }, RECORD_BYTES + 2 * length);
      },
      setMaxRecords: (handle, count) => handles.setMaxRecords(handle, count),
      setWallTimer: (handle, seconds) => handles.setWallTimer(handle, seconds),
      setEventTimer: (handle, from, seconds, clock) =>
        handles.setEventTimer(handle, from, seconds, clock === 0 ? undefined : this.clockReader(clock)),
      forgetClock: (clock) => void this.clockReaders.delete(clock),
      send: (handle, json) => this.send(handle, json),
      close: (handle, isCleared) => handles.close(handle, isCleared ? 'cleared' : 'end-record'),
      markSessionUnparsed: (handle) => context.coverage.markUnparsed(handles.get(handle)?.recordIds ?? []),
      markRecordUnparsed: (id) => context.coverage.markUnparsed([id]),
      fieldsOf: (sourceId, text) => JSON.stringify(this.formats.get(sourceId)?.fieldsOf?.(text) ?? {}),
    };
  }

  private argumentsOf(record: LogRecord): RecordArguments {
    const { sourceId, format } = record.origin;
    this.formats.set(sourceId, format);
    const fields = format.fieldsOf ? undefined : JSON.stringify(record.fields);
    return [record.id, sourceId, textOf(record), this.correlator.source.name, record.time, fields];
  }

  private clockReader(clock: number): ClockReader {
    const read = (): number => {
      const record = this.context.recordInHand();
      return Number(record && this.call(undefined, '__readClock', clock, ...this.argumentsOf(record)));
    };
    if (!this.clockReaders.has(clock)) this.clockReaders.set(clock, read);
    return this.clockReaders.get(clock)!;
  }

  private send(handle: number, json: string | undefined): boolean {
    const { context } = this;
    const session = this.handles.get(handle);
    if (!session && handle !== NO_SESSION) return false;
    const inHand = context.recordInHand();
    const stored = session && session.recordIds.length > 0 ? session : undefined;
    if (!inHand) return true;

    let records = stored?.recordIds ?? [inHand.id];
    if (!stored?.closedBy && records.length > MAX_LINKS_WHILE_OPEN) {
      records = [records[0]!, ...records.slice(1 - MAX_LINKS_WHILE_OPEN)];
    }
    const base = {
      time: stored ? stored.firstRecordTime : inHand.time,
      host: (stored ?? this.correlator).source.host,
      provider: context.name,
    };
    const values = (JSON.parse(json ?? '{}') as Fields | null) ?? {};
    context.coverage.settle(records);
    context.emit(eventFromPaths(base, Object.entries(values)), records, stored);
    return true;
  }

  private closed(session: OpenSession): void {
    this.call(session, '__closed', session.serial);
    this.context.coverage.release(session.recordIds);
    this.handles.retire(session.serial);
  }

  /** Calls into the script. What goes wrong there is reported, and the replay goes on. */
  private call(closing: OpenSession | undefined, name: string, ...args: Primitive[]): Primitive {
    if (this.isStopped) return undefined;
    const started = this.depth++ === 0 ? performance.now() : undefined;
    try {
      return this.sandbox.call(name, ...args);
    } catch (error) {
      if (!(error instanceof SandboxError)) throw error;
      if (error.kind === 'threw') this.threw(error, closing);
      else this.stop(error.reason, error.line);
      return undefined;
    } finally {
      this.depth--;
      if (started !== undefined && (this.budgetMs -= performance.now() - started) < 0) {
        this.stop(`the script took more than ${BUDGET.perRecordMs} ms for each record`);
      }
    }
  }

  private threw({ reason, line }: SandboxError, closing: OpenSession | undefined): void {
    if (++this.errorCount > MAX_REPORTED_ERRORS) return;
    const record = this.context.recordInHand();
    if (closing) {
      this.context.report(
        `the parser of session "${closing.key}" threw ${reason}`,
        line,
        closing.recordIds[0],
      );
    } else {
      this.context.report(`${reason} (at ${placeOf(record)})`, line, record?.id);
    }
  }

  private stop(reason: string, line?: number): void {
    if (this.isStopped) return;
    this.isStopped = true;
    const place = placeOf(this.context.recordInHand());
    this.context.report(
      `${reason}. It was stopped at ${place}, so its sessions and events are incomplete.`,
      line,
    );
  }
}

const placeOf = (record: LogRecord | undefined): string =>
  record ? `line ${record.line} of ${record.origin.name}` : 'the start';

/** Loads a script into a sandbox of its own. Rejects with a `CollectorError`. */
export async function startScript(script: string, context: UserContext): Promise<Collector> {
  const sandbox = await Sandbox.create({ label: `Collector "${context.name}"` });
  const collector = new ScriptCollector(sandbox, context);
  try {
    collector.load(script);
  } catch (error) {
    if (!(error instanceof SandboxError)) throw error;
    throw new CollectorError(context.name, error.reason, error.line, error.column);
  }
  return collector;
}
