import type { LogEvent, MailSighting } from '../../entities/log-event.ts';
import { COLUMN, EntityRow } from '../entity-row.ts';
import { encodeRecordIds, type RecordIds } from '../record-ids.ts';
import { CODE, LOG_EVENT_CODE } from '../schema.ts';
import { EventContext } from './event-context.ts';
import { type Lane, lowerLane } from './lane.ts';
import { Processes } from './processes.ts';
import type { RecordWriter } from './records.ts';
import type { SegmentWriter } from './segment-writer.ts';
import type { SharedEntities } from './shared-entities.ts';
import { Traffic } from './traffic.ts';

export const firstOf = (records: RecordIds): number => (typeof records === 'number' ? records : records[0]!);

/** Writes an event, the entities that it names, and their sightings. */
export class EventWriter {
  private readonly lane: Lane;
  private readonly context: EventContext;
  private readonly processes: Processes;
  private readonly traffic: Traffic;

  constructor(
    private readonly segment: SegmentWriter,
    private readonly shared: SharedEntities,
    private readonly records: RecordWriter,
    tie: (name: string) => void,
  ) {
    this.lane = segment.lane('entity', lowerLane(LOG_EVENT_CODE));
    this.context = new EventContext((recordId) => records.takeNth(recordId));
    const processLane = segment.lane('entity', lowerLane(CODE.process));
    this.processes = new Processes(processLane, shared, (host) => tie(`processes on ${host}`));
    this.traffic = new Traffic(segment, shared);
  }

  write(event: LogEvent, records: RecordIds, sessionId: number | undefined): void {
    const { context, shared, lane, processes } = this;
    const source = this.records.sourceOf(firstOf(records));
    context.begin(event.time, event.provider, firstOf(records));
    const nth = context.nextNth();
    const userId = shared.user(event.user);
    // The event's own column is the sighting of its user.
    context.hold(userId);
    const firstSighting = context.heldCount;

    let { extra } = event;
    let processId: number | undefined;
    let parentId: number | undefined;
    if (event.process || event.targetProcess || event.isBoot) {
      // Files that name no host are taken to be of one host when they lie in one folder.
      const runs = processes.runsOn(event.host ?? source.folder);
      if (event.isBoot) runs.boot(context.timeMs);
      if (event.process) {
        processId = processes.sight(event.process, runs, context);
        parentId = processes.lastParentId;
      }
      if (event.targetProcess) {
        extra = { ...extra, x_target_process_ref: processes.sight(event.targetProcess, runs, context) };
        lane.note('x_target_process_ref', CODE.process);
      }
    }
    if (event.mail) {
      extra = { ...extra, email_ref: this.writeMail(event.mail) };
      lane.note('email_ref', CODE['email-message']);
    }
    if (event.relatedSessionId !== undefined && event.relatedSessionId !== sessionId) {
      extra = { ...extra, x_related_session_ref: event.relatedSessionId };
      lane.note('x_related_session_ref', CODE['x-session']);
      context.hold(event.relatedSessionId);
    }
    const trafficId = event.network && this.traffic.sight(event.network, context);
    if (processId !== undefined && trafficId !== undefined) processes.opened(processId, trafficId);
    const file = shared.file(event.file);
    const domainId = shared.named(CODE['domain-name'], event.domain);
    const registryId = shared.named(CODE['windows-registry-key'], event.registryKey);
    context.holdFile(file);
    context.hold(domainId);
    context.hold(registryId);

    const row = lane.row.begin();
    encodeRecordIds(row, COLUMN._records, records);
    row.number(COLUMN._nth, nth);
    row.number(COLUMN._source, source.id);
    row.number(COLUMN.created, event.time);
    row.text(COLUMN.action, event.action);
    row.text(COLUMN.outcome, event.outcome);
    row.value(COLUMN.code, event.code);
    row.text(COLUMN.provider, event.provider);
    lane.reference(COLUMN.session_ref, sessionId);
    lane.reference(COLUMN.network_ref, trafficId);
    lane.reference(COLUMN.url_ref, shared.named(CODE.url, event.url));
    lane.reference(COLUMN.host_ref, shared.named(CODE['x-oca-asset'], event.host));
    lane.reference(COLUMN.user_ref, userId);
    lane.reference(COLUMN.process_ref, processId);
    lane.reference(COLUMN.parent_process_ref, parentId);
    lane.reference(COLUMN.file_ref, file?.file);
    lane.reference(COLUMN.domain_ref, domainId);
    lane.reference(COLUMN.registry_ref, registryId);
    const id = lane.finishRow(extra).append();
    for (let i = firstSighting; i < context.heldCount; i++) this.segment.sighting(id, context.held[i]!);
  }

  finish(): void {
    this.processes.finish();
  }

  private writeMail(mail: MailSighting): number {
    const { context } = this;
    const lane = this.segment.lane('entity', lowerLane(CODE['email-message']));
    const address = (attribute: string, value: string | undefined): number | undefined => {
      const id = this.shared.named(CODE['email-addr'], value);
      if (id !== undefined) lane.note(attribute, CODE['email-addr']);
      context.hold(id);
      return id;
    };
    const recipients = mail.to?.flatMap((value) => address('to_refs', value) ?? []);
    const row = new EntityRow()
      .set('from_ref', address('from_ref', mail.from))
      .set('to_refs', recipients?.length ? recipients : undefined)
      .set('subject', mail.subject)
      .setAll(mail.extra ?? {});
    row.values[COLUMN._records] = context.recordId;
    row.values[COLUMN._nth] = context.nextNth();
    const id = lane.encode(row).append();
    context.hold(id);
    return id;
  }
}
