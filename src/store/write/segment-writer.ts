import { lastIdOf, type Run } from '../derived-index.ts';
import type { ChunkOutlet } from '../pages/chunks.ts';
import { type TableName, typeCodeOf } from '../schema.ts';
import { Lane, lowerLane } from './lane.ts';

/** The lanes of one segment. Each continues after the ids that other segments hold. */
export class SegmentWriter {
  private readonly lanes = new Map<string, Lane>();
  private readonly sightingLanes: (Lane | undefined)[] = [];

  constructor(
    private readonly otherRuns: readonly Run[],
    private readonly outlet: ChunkOutlet,
  ) {}

  lane(table: TableName, laneStart: number): Lane {
    const key = `${table} ${laneStart}`;
    let lane = this.lanes.get(key);
    if (!lane) {
      const lastId = this.otherRuns
        .filter((run) => run.table === table && run.lane === laneStart)
        .reduce((last, run) => Math.max(last, lastIdOf(run)), laneStart);
      this.lanes.set(key, (lane = new Lane(table, laneStart, lastId + 1, this.outlet)));
    }
    return lane;
  }

  sighting(observationId: number, entityId: number): void {
    const code = typeCodeOf(entityId);
    const lane = (this.sightingLanes[code] ??= this.lane('sighting', lowerLane(code)));
    const row = lane.row.begin();
    row.number(0, observationId);
    row.number(1, entityId);
    row.finish();
    lane.append();
  }

  async finish(pause: () => Promise<void>): Promise<Run[]> {
    const runs: Run[] = [];
    for (const lane of this.lanes.values()) runs.push(...(await lane.finish(pause)));
    return runs;
  }
}
