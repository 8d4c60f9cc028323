import { seededRandom } from '../../analytics/random.ts';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;

/** A time of the incident's day, in UTC. */
export const at = (time: string): number => Date.parse(`2025-03-11T${time}Z`);
export const DAY_START = at('06:00:00');
export const DAY_END = at('14:00:00');

/** All are documentation addresses. The company has 192.0.2.0/24. */
export const ADDRESSES = {
  monitor: '192.0.2.5',
  web: '192.0.2.10',
  database: '192.0.2.20',
  backup: '192.0.2.30',
  files: '192.0.2.40',
  deployer: '192.0.2.50',
  intruder: '203.0.113.66',
  control: '203.0.113.99',
} as const;

/** The steps of the intrusion, which every log must agree on. */
export const STEPS = {
  scan: at('09:12:04'),
  exploit: at('09:41:27'),
  databaseLogin: at('09:58:40'),
  fileServerLogin: at('10:21:15'),
} as const;

export interface Entry {
  time: number;
  text: string;
}

export const inOrder = (entries: Entry[]): string =>
  entries
    .toSorted((a, b) => a.time - b.time)
    .map(({ text }) => `${text}\n`)
    .join('');

/** Seeded choices, so that the sample is the same on every machine. */
export class Dice {
  private readonly random: () => number;

  constructor(seed: number) {
    this.random = seededRandom(seed);
  }

  /** From `min` to `max`, both included. */
  between(min: number, max: number): number {
    return min + Math.floor(this.random() * (max - min + 1));
  }

  pick<Items extends readonly [unknown, ...unknown[]]>(items: Items): Items[number] {
    return items[this.between(0, items.length - 1)] ?? items[0];
  }

  hex(digits: number): string {
    return Array.from({ length: digits }, () => this.between(0, 15).toString(16)).join('');
  }

  port(): number {
    return this.between(49_152, 65_000);
  }

  /** `count` moments of the day, in order. */
  times(count: number): number[] {
    return Array.from({ length: count }, () => this.between(DAY_START, DAY_END - 5 * MINUTE)).sort(
      (a, b) => a - b,
    );
  }
}

export function every(intervalMs: number, first: number): number[] {
  return Array.from(
    { length: Math.ceil((DAY_END - first) / intervalMs) },
    (_, index) => first + index * intervalMs,
  );
}
