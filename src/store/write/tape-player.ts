import type { ClosedSession } from '../../collectors/contract.ts';
import type { LogEvent } from '../../entities/log-event.ts';
import { COLUMN } from '../entity-row.ts';
import { encodeRecordIds, type RecordIds } from '../record-ids.ts';
import { CODE, type RECORD_FLAGS } from '../schema.ts';
import { readEvent, readRecordIds, readSession } from '../tape/event-codec.ts';
import { STEP } from '../tape/recorder.ts';
import { type Tape, TapeReader } from '../tape/tape.ts';
import { EventWriter, firstOf } from './events.ts';
import { type Lane, lowerLane } from './lane.ts';
import type { RecordWriter } from './records.ts';
import type { SegmentWriter } from './segment-writer.ts';
import type { SharedEntities } from './shared-entities.ts';

/**
 * Sessions close out of order, and a process must start before its pid is looked up. So from the
 * first start on, events with a process wait, and leave in time order half of this many at a time.
 */
const MAX_WAITING_EVENTS = 1024;

interface WaitingEvent {
  event: LogEvent;
  records: RecordIds;
  sessionId: number | undefined;
}

export interface PlayerHooks {
  tie(name: string): void;
  warn(message: string, sourceId: number | undefined): void;
}

/** The second half of an import: writes a replay's tapes into one segment. */
export class TapePlayer {
  private readonly reader = new TapeReader();
  private readonly events: EventWriter;
  private readonly sessions: Lane;
  private waiting: WaitingEvent[] | undefined;

  constructor(
    segment: SegmentWriter,
    private readonly shared: SharedEntities,
    private readonly records: RecordWriter,
    private readonly hooks: PlayerHooks,
  ) {
    this.events = new EventWriter(segment, shared, records, (name) => hooks.tie(name));
    this.sessions = segment.lane('entity', lowerLane(CODE['x-session']));
  }

  get firstSessionId(): number {
    return this.sessions.firstId;
  }

  play(tape: Tape): void {
    const { reader, records } = this;
    for (reader.load(tape); !reader.isAtEnd;) {
      const step = reader.integer();
      if (step === STEP.record) {
        records.write(
          reader.integer(),
          reader.number(),
          reader.number(),
          reader.integer(),
          reader.number(),
          reader.text(),
        );
      } else if (step === STEP.event)
        this.event(readEvent(reader), readRecordIds(reader), reader.optionalNumber());
      else if (step === STEP.openSession) this.sessions.reserve();
      else if (step === STEP.closeSession) this.closeSession(reader.number(), readSession(reader));
      else if (step === STEP.flag) records.flag(reader.integer(), reader.word() as keyof typeof RECORD_FLAGS);
      else this.warn(reader.text()!, reader.optionalNumber());
    }
  }

  finish(): void {
    this.release(Infinity);
    this.events.finish();
  }

  private closeSession(sessionId: number, session: ClosedSession): void {
    const { collector, recordIds, deadline } = session;
    const first = recordIds[0];
    const source = first === undefined ? this.records.tallies[0]! : this.records.sourceOf(first);
    const count = source.sessions.get(collector) ?? 0;
    source.sessions.set(collector, count + 1);
    // A multiline session never leaves its source.
    if (count === 0 && collector !== 'multiline') this.hooks.tie(`collector ${collector}`);

    const lane = this.sessions;
    const row = lane.row.begin();
    encodeRecordIds(row, COLUMN._records, recordIds);
    row.number(COLUMN._nth, first === undefined ? count : this.records.takeNth(first));
    row.number(COLUMN._source, source.id);
    lane.reference(COLUMN.host_ref, this.shared.named(CODE['x-oca-asset'], session.host));
    row.text(COLUMN.collector, collector);
    row.text(COLUMN.key, session.key);
    if (Number.isFinite(session.firstSeen)) {
      row.number(COLUMN.first_seen, session.firstSeen);
      row.number(COLUMN.last_seen, session.lastSeen);
      row.number(COLUMN.duration, (session.lastSeen - session.firstSeen) / 1000);
    }
    row.number(COLUMN.record_count, recordIds.length);
    row.text(COLUMN.closed_by, session.closedBy);
    row.number(COLUMN.deadline, deadline);
    lane.finishRow(session.extra).place(sessionId);
  }

  private event(event: LogEvent, records: RecordIds, sessionId: number | undefined): void {
    if (event.process?.phase === 'start') this.waiting ??= [];
    if (!this.waiting || !(event.process || event.targetProcess || event.isBoot)) {
      return this.events.write(event, records, sessionId);
    }
    if (this.waiting.push({ event, records, sessionId }) === MAX_WAITING_EVENTS) {
      this.release(MAX_WAITING_EVENTS / 2);
    }
  }

  private warn(message: string, recordId: number | undefined): void {
    this.hooks.warn(message, recordId === undefined ? undefined : this.records.sourceOf(recordId).id);
  }

  private release(count: number): void {
    const inOrder = this.waiting?.sort(
      (a, b) => a.event.time - b.event.time || firstOf(a.records) - firstOf(b.records),
    );
    for (const { event, records, sessionId } of inOrder?.splice(0, count) ?? []) {
      this.events.write(event, records, sessionId);
    }
  }
}
