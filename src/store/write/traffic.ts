import type { TrafficSighting } from '../../entities/log-event.ts';
import { COLUMN, EntityRow, jsonBytes } from '../entity-row.ts';
import { CaseTooLargeError, LIMITS } from '../limits.ts';
import { viewOf } from '../pages/row-codec.ts';
import { CODE } from '../schema.ts';
import type { EventContext } from './event-context.ts';
import { type Lane, lowerLane, upperLane } from './lane.ts';
import type { SegmentWriter } from './segment-writer.ts';
import type { SharedEntities } from './shared-entities.ts';
import { StringIds } from './string-ids.ts';

/** Writes `network-traffic`: one for each connection id, else one for each event. */
export class Traffic {
  private readonly lone: Lane;
  private readonly connections: Lane;
  private readonly idsByConnection = new StringIds();
  private lastProtocols: readonly string[] | undefined;
  private lastProtocolBytes: DataView | undefined;

  constructor(
    segment: SegmentWriter,
    private readonly shared: SharedEntities,
  ) {
    this.lone = segment.lane('entity', lowerLane(CODE['network-traffic']));
    this.connections = segment.lane('entity', upperLane(CODE['network-traffic']));
  }

  sight(sighting: TrafficSighting, context: EventContext): number {
    const { connectionId } = sighting;
    if (connectionId === undefined) return this.encode(this.lone, sighting, context).append();
    const lane = this.encode(this.connections, sighting, context);
    let id = this.idsByConnection.find(connectionId);
    if (id < 0) {
      if (this.idsByConnection.size >= LIMITS.distinctEntities) {
        throw new CaseTooLargeError(LIMITS.distinctEntities, 'connections');
      }
      this.idsByConnection.addMissed((id = lane.reserve()));
    } else {
      lane.encode(merge(lane.placed(id), new EntityRow(lane.row.payload), sighting));
    }
    return lane.place(id);
  }

  private encode(lane: Lane, sighting: TrafficSighting, context: EventContext): Lane {
    const source = this.shared.address(sighting.source);
    const destination = this.shared.address(sighting.destination);
    context.hold(source);
    context.hold(destination);
    if (sighting.protocols !== this.lastProtocols) {
      this.lastProtocols = sighting.protocols;
      this.lastProtocolBytes = sighting.protocols?.length ? viewOf(jsonBytes(sighting.protocols)) : undefined;
    }
    const row = lane.row.begin();
    row.number(COLUMN._records, context.recordId);
    row.number(COLUMN._nth, context.nextNth());
    lane.reference(COLUMN.src_ref, source);
    row.number(COLUMN.src_port, sighting.sourcePort);
    lane.reference(COLUMN.dst_ref, destination);
    row.number(COLUMN.dst_port, sighting.destinationPort);
    const protocols = this.lastProtocolBytes;
    if (protocols) row.blob(COLUMN.protocols, protocols, protocols.byteLength);
    row.number(COLUMN.dst_byte_count, sighting.destinationBytes);
    row.number(COLUMN.src_byte_count, sighting.sourceBytes);
    row.number(COLUMN.start, sighting.start);
    row.number(COLUMN.end, sighting.end);
    return lane.finishRow(sighting.extra);
  }
}

/** Counters and spans only grow over a connection's life, so the widest reading wins. */
function merge(known: EntityRow, later: EntityRow, sighting: TrafficSighting): EntityRow {
  known.fillFrom(later);
  const widen = (attribute: string, pick: (a: number, b: number) => number): void => {
    const [a, b] = [known.get(attribute), later.get(attribute)];
    if (typeof a === 'number' && typeof b === 'number') known.set(attribute, pick(a, b));
  };
  widen('start', Math.min);
  for (const attribute of ['end', 'src_byte_count', 'dst_byte_count']) widen(attribute, Math.max);
  const protocols = known.get('protocols');
  if (sighting.protocols && Array.isArray(protocols)) {
    known.set('protocols', [...new Set([...protocols, ...sighting.protocols])]);
  }
  return known;
}
