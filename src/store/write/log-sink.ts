import type { ClosedSession, ReplaySink } from '../../collectors/contract.ts';
import type { LogEvent } from '../../entities/log-event.ts';
import type { LogRecord } from '../../formats/record.ts';
import { COLUMN } from '../entity-row.ts';
import { encodeRecordIds, type RecordIds } from '../record-ids.ts';
import { CODE } from '../schema.ts';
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

export interface SinkHooks {
  tie(name: string): void;
  warn(message: string, sourceId: number | undefined): void;
  pause(): Promise<void>;
}

/** Takes what a replay produces into one segment. */
export class LogSink implements ReplaySink {
  private readonly events: EventWriter;
  private readonly sessions: Lane;
  private waiting: WaitingEvent[] | undefined;

  constructor(
    segment: SegmentWriter,
    private readonly shared: SharedEntities,
    private readonly records: RecordWriter,
    private readonly hooks: SinkHooks,
  ) {
    this.events = new EventWriter(segment, shared, records, (name) => hooks.tie(name));
    this.sessions = segment.lane('entity', lowerLane(CODE['x-session']));
  }

  record(record: LogRecord): void {
    this.records.write(record);
  }

  flag(recordId: number, flag: 'unparsed' | 'outlier'): void {
    this.records.flag(recordId, flag);
  }

  openSession(): number {
    return this.sessions.reserve();
  }

  closeSession(sessionId: number, session: ClosedSession): void {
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

  event(event: LogEvent, records: RecordIds, sessionId?: number): void {
    if (event.process?.phase === 'start') this.waiting ??= [];
    if (!this.waiting || !(event.process || event.targetProcess || event.isBoot)) {
      return this.events.write(event, records, sessionId);
    }
    // A session may go on adding to the list that it sent.
    const copy = typeof records === 'number' ? records : records.slice();
    if (this.waiting.push({ event, records: copy, sessionId }) === MAX_WAITING_EVENTS) {
      this.release(MAX_WAITING_EVENTS / 2);
    }
  }

  warn(message: string, recordId?: number): void {
    this.hooks.warn(message, recordId === undefined ? undefined : this.records.sourceOf(recordId).id);
  }

  pause(): Promise<void> {
    return this.hooks.pause();
  }

  finish(): void {
    this.release(Infinity);
    this.events.finish();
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
