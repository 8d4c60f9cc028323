import type { FieldValue } from '../formats/record.ts';
import { valueAt, type Occurrence } from './stix-occurrence.ts';

/** A process without `x_unique_id`, and when and where it was seen. */
export interface SeenProcess {
  occurrence: Occurrence;
  host: string;
  firstObserved: number;
  lastObserved: number;
}

const HOUR_MS = 3_600_000;

/** Besides the host and pid: what must be equal and not empty, and how far apart the sightings may be. */
const WINDOWS = [
  { paths: ['name', 'parent_ref.pid'], withinMs: 24 * HOUR_MS },
  { paths: ['name'], withinMs: HOUR_MS },
  { paths: ['parent_ref.pid'], withinMs: HOUR_MS },
  { paths: [], withinMs: 5000 },
];

const isEmpty = (value: FieldValue | undefined): boolean =>
  value === null || value === undefined || value === '';

function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key | undefined): Item[][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The occurrences of each process, earliest first. Sameness is transitive. */
export function groupProcesses(processes: SeenProcess[]): Occurrence[][] {
  const leaders = new Map<SeenProcess, SeenProcess>();
  const leaderOf = (process: SeenProcess): SeenProcess => {
    let current = process;
    for (let next = leaders.get(current); next; next = leaders.get(current)) {
      const above = leaders.get(next) ?? next;
      leaders.set(current, above);
      current = above;
    }
    return current;
  };
  for (const { paths, withinMs } of WINDOWS) {
    const candidates = groupBy(processes, ({ occurrence, host }) => {
      const values = ['pid', ...paths].map((path) => valueAt(occurrence, path));
      return values.some(isEmpty) ? undefined : JSON.stringify([host, ...values]);
    });
    for (const group of candidates) {
      for (const time of ['firstObserved', 'lastObserved'] as const) {
        group.sort((a, b) => a[time] - b[time]);
        group.forEach((process, index) => {
          const previous = group[index - 1];
          if (!previous || process[time] - previous[time] >= withinMs) return;
          const [earlier, later] = [leaderOf(previous), leaderOf(process)];
          if (earlier !== later) leaders.set(later, earlier);
        });
      }
    }
  }
  const byTime = processes.toSorted((a, b) => a.firstObserved - b.firstObserved);
  return groupBy(byTime, leaderOf).map((group) => group.map(({ occurrence }) => occurrence));
}
