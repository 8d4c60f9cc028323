/** Which run of which program a sighting is. This file decides; `processes.ts` writes the rows. */
import { detach } from '../../formats/record.ts';

/** Two providers that log one start (Sysmon 1 and 4688) stamp it this close together. */
const SAME_START_MS = 2000;

export class ProcessRun {
  /** The id of its entity, once it has one. */
  id = 0;
  /** A bit for each attribute that its row has. */
  knownBits = 0;
  endMs = Infinity;
  /** The provider of its start event, if there was one. */
  startedBy: string | undefined = undefined;
  hasGuid = false;
  /** The run that had the pid before. */
  previous: ProcessRun | undefined = undefined;

  constructor(
    /** Its start, or else its first sighting. */
    public sinceMs: number,
    /** In lower case. */
    public name: string | undefined,
  ) {}
}

export interface RunClues {
  pid: number | undefined;
  guid: string | undefined;
  /** In lower case. */
  name: string | undefined;
  /** The name is that of the binary, not one that the program gave itself. */
  isNameCertain: boolean;
  /** Set, to the provider, when the sighting is the start. */
  startedBy: string | undefined;
}

function isNamedAlike(run: ProcessRun, { name, isNameCertain }: RunClues): boolean {
  if (run.name === undefined || name === undefined || run.name === name) return true;
  // A logged name may be cut short or be that of the family: `sshd` for `sshd-session`.
  const mayBeShort = !isNameCertain || run.startedBy === undefined;
  return mayBeShort && (run.name.startsWith(name) || name.startsWith(run.name));
}

/** The processes of one host. */
export class HostRuns {
  private readonly latestByPid = new Map<number, ProcessRun>();
  private readonly byGuid = new Map<string, ProcessRun>();
  /** Sightings that cannot be placed among the runs of a pid, by what they say. */
  private readonly unplaced = new Map<string, ProcessRun>();
  private readonly bootsMs: number[] = [];

  boot(timeMs: number): void {
    this.bootsMs.push(timeMs);
  }

  find(clues: RunClues, timeMs: number): ProcessRun {
    const { guid } = clues;
    const run = (guid === undefined ? undefined : this.byGuid.get(guid)) ?? this.findByPid(clues, timeMs);
    if (guid !== undefined && !run.hasGuid) {
      run.hasGuid = true;
      this.byGuid.set(detach(guid), run);
    }
    run.name ??= clues.name;
    return run;
  }

  private findByPid(clues: RunClues, timeMs: number): ProcessRun {
    const { pid, guid, name, startedBy } = clues;
    if (pid === undefined) {
      const isOwnRun = guid !== undefined || startedBy !== undefined || name === undefined;
      return isOwnRun ? new ProcessRun(timeMs, name) : this.findUnplaced(name, clues, timeMs);
    }
    let next: ProcessRun | undefined;
    let run = this.latestByPid.get(pid);
    while (run && run.sinceMs > timeMs) [next, run] = [run, run.previous];

    const fits = (other: ProcessRun): boolean =>
      !(other.hasGuid && guid !== undefined) && isNamedAlike(other, clues);
    if (run && timeMs <= run.endMs && !this.hasBootBetween(run.sinceMs, timeMs)) {
      if (fits(run) && (startedBy === undefined || isSameStart(run, startedBy, timeMs))) return run;
      // A script logs under its own name and runs as its interpreter, so this proves no new run.
      const isWeakClue = startedBy === undefined && guid === undefined && !clues.isNameCertain;
      if (isWeakClue && run.startedBy !== undefined)
        return this.findUnplaced(`${run.id} ${name}`, clues, timeMs);
    }
    // An event can arrive after later ones that already showed its process.
    if (next && fits(next) && !this.hasBootBetween(timeMs, next.sinceMs)) {
      const isUnstarted = next.startedBy === undefined;
      if (isUnstarted || (startedBy !== undefined && isSameStart(next, startedBy, timeMs))) {
        next.sinceMs = timeMs;
        return next;
      }
    }
    const fresh = new ProcessRun(timeMs, name);
    fresh.previous = run;
    if (next) next.previous = fresh;
    else this.latestByPid.set(pid, fresh);
    return fresh;
  }

  private findUnplaced(key: string, clues: RunClues, timeMs: number): ProcessRun {
    let run = this.unplaced.get(key);
    if (!run) this.unplaced.set(detach(key), (run = new ProcessRun(timeMs, clues.name)));
    return run;
  }

  private hasBootBetween(earlierMs: number, laterMs: number): boolean {
    return this.bootsMs.length > 0 && this.bootsMs.some((bootMs) => bootMs > earlierMs && bootMs <= laterMs);
  }
}

function isSameStart(run: ProcessRun, provider: string, timeMs: number): boolean {
  if (run.startedBy === undefined) return run.sinceMs >= timeMs;
  return run.startedBy !== provider && Math.abs(timeMs - run.sinceMs) <= SAME_START_MS;
}
