import type { ProcessSighting } from '../../entities/log-event.ts';
import { detach } from '../../formats/record.ts';
import { COLUMN, EntityRow } from '../entity-row.ts';
import { CaseTooLargeError, LIMITS } from '../limits.ts';
import { CODE } from '../schema.ts';
import type { EventContext } from './event-context.ts';
import type { Lane } from './lane.ts';
import { HostRuns, type ProcessRun } from './process-runs.ts';
import type { SharedEntities } from './shared-entities.ts';

const MAX_REMEMBERED_NAMES = 100_000;

const bitsOf = (sighting: ProcessSighting): number =>
  (sighting.pid === undefined ? 0 : 1) |
  (sighting.guid === undefined ? 0 : 2) |
  (sighting.name === undefined ? 0 : 4) |
  (sighting.commandLine === undefined ? 0 : 8) |
  (sighting.cwd === undefined ? 0 : 16) |
  (sighting.binary ? 32 : 0) |
  (sighting.user ? 64 : 0) |
  (sighting.parent ? 128 : 0) |
  (sighting.extra ? 256 : 0);

/** Writes a `process` for each run. Its start's attributes win; other sightings fill gaps. */
export class Processes {
  readonly hosts = new Map<string, HostRuns>();
  /** The parent that the latest `sight` named. */
  lastParentId: number | undefined;
  private readonly connections = new Map<number, Set<number>>();
  private readonly lowerCaseNames = new Map<string, string>();

  constructor(
    private readonly lane: Lane,
    private readonly shared: SharedEntities,
    private readonly onNewHost: (host: string) => void,
  ) {}

  runsOn(host: string): HostRuns {
    let runs = this.hosts.get(host);
    if (!runs) {
      this.hosts.set(detach(host), (runs = new HostRuns()));
      this.onNewHost(host);
    }
    return runs;
  }

  sight(sighting: ProcessSighting, runs: HostRuns, context: EventContext): number {
    const parentId = sighting.parent && this.sight(sighting.parent, runs, context);
    const binary = this.shared.file(sighting.binary);
    const userId = this.shared.user(sighting.user);
    const isStart = sighting.phase === 'start';
    const run = runs.find(
      {
        pid: sighting.pid,
        guid: sighting.guid,
        name: this.lowerCase(binary?.name ?? sighting.name),
        isNameCertain: binary !== undefined,
        startedBy: isStart ? context.provider : undefined,
      },
      context.timeMs,
    );
    const bits = bitsOf(sighting);
    if (run.id === 0 || isStart || bits & ~run.knownBits) {
      const { lane } = this;
      const row = lane.row.begin();
      row.number(COLUMN._records, context.recordId);
      row.number(COLUMN._nth, context.nextNth());
      row.text(COLUMN.name, sighting.name ?? binary?.name);
      row.number(COLUMN.pid, sighting.pid);
      row.text(COLUMN.command_line, sighting.commandLine);
      lane.reference(COLUMN.parent_ref, parentId === run.id ? undefined : parentId);
      lane.reference(COLUMN.binary_ref, binary?.file);
      lane.reference(COLUMN.creator_user_ref, userId);
      row.text(COLUMN.cwd, sighting.cwd);
      lane.finishRow(sighting.guid ? { x_unique_id: sighting.guid, ...sighting.extra } : sighting.extra);
      this.write(run, isStart && (run.startedBy === undefined || sighting.guid !== undefined));
      run.knownBits |= bits;
    }
    if (isStart) run.startedBy ??= context.provider;
    if (sighting.phase === 'end') run.endMs = context.timeMs;
    context.hold(run.id);
    context.hold(userId);
    context.holdFile(binary);
    this.lastParentId = parentId;
    return run.id;
  }

  opened(processId: number, trafficId: number): void {
    const opened = this.connections.get(processId);
    if (opened) opened.add(trafficId);
    else this.connections.set(processId, new Set([trafficId]));
  }

  finish(): void {
    if (this.connections.size > 0) this.lane.note('opened_connection_refs', CODE['network-traffic']);
    for (const [id, opened] of this.connections) {
      this.lane.encode(this.lane.placed(id).set('opened_connection_refs', [...opened])).place(id);
    }
  }

  /** Gives the run the lane's finished row, merged with the one that it has. */
  private write(run: ProcessRun, doesWin: boolean): void {
    const { lane } = this;
    if (run.id === 0) {
      run.id = lane.reserve();
      if (run.id - lane.firstId >= LIMITS.distinctEntities) {
        throw new CaseTooLargeError(LIMITS.distinctEntities, 'processes');
      }
    } else {
      const [earlier, later] = [lane.placed(run.id), new EntityRow(lane.row.payload)];
      lane.encode(doesWin ? later.fillFrom(earlier) : earlier.fillFrom(later));
    }
    lane.place(run.id);
  }

  /** One copy of each name serves its many runs. */
  private lowerCase(name: string | undefined): string | undefined {
    if (!name) return undefined;
    let lower = this.lowerCaseNames.get(name);
    if (lower === undefined) {
      lower = detach(name.toLowerCase());
      if (this.lowerCaseNames.size < MAX_REMEMBERED_NAMES) this.lowerCaseNames.set(detach(name), lower);
    }
    return lower;
  }
}
