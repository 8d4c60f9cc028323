/** Offsets come from `Intl`. Temporal would add a polyfill, and is too slow to ask for each record. */
import { DAY_MS } from './stamp.ts';

/** A step back in time this small is disorder in the file, not the clocks going back. */
const DISORDER_MS = 60_000;

function offsetMs(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /([+\u2212-])(\d\d):?(\d\d)?:?(\d\d)?$/.exec(text) ?? [];
  return (sign === '+' ? 1000 : -1000) * ((+hours * 60 + +minutes) * 60 + +seconds);
}

function offsetFinder(zone: string): (time: number) => number {
  if (/^[+-]\d\d:?\d\d$/.test(zone)) return () => offsetMs(zone);
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
    return (time) => offsetMs(format.format(time));
  } catch {
    throw new RangeError(`"${zone}" is not a time zone. Use an IANA name such as Europe/Berlin.`);
  }
}

/** The offsets in force around one local day, and the instant at which the first gives way. */
interface DayOffsets {
  before: number;
  after: number;
  change: number;
}

/** Turns one file's local times into UTC. It must see them in the file's order. */
export class ZoneConverter {
  private readonly offsetAt: (time: number) => number;
  private readonly days = new Map<number, DayOffsets>();
  private previous = NaN;
  /** Steps forward less steps back: negative in a file that lists the newest first. */
  private direction = 0;

  constructor(zone: string) {
    this.offsetAt = offsetFinder(zone);
  }

  /** `local` is the wall-clock time, counted as if it were UTC. */
  toUtc(local: number): number {
    if (Number.isNaN(local)) return NaN;
    const { before, after, change } = this.offsetsAround(Math.floor(local / DAY_MS));
    const early = local - before;
    const late = local - after;
    let time = late >= change ? late : early;
    if (early < change && late >= change) {
      // The hour that is repeated when daylight saving ends.
      const isSecondPass =
        this.direction < 0 ? late <= this.previous + DISORDER_MS : early < this.previous - DISORDER_MS;
      time = isSecondPass ? late : early;
    }
    this.direction += Math.sign(time - this.previous) || 0;
    return (this.previous = time);
  }

  private offsetsAround(day: number): DayOffsets {
    let offsets = this.days.get(day);
    if (offsets) return offsets;
    let low = (day - 1) * DAY_MS;
    let high = (day + 2) * DAY_MS;
    const before = this.offsetAt(low);
    const after = this.offsetAt(high);
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.offsetAt(middle) === before) low = middle;
      else high = middle;
    }
    this.days.set(day, (offsets = { before, after, change: high }));
    return offsets;
  }
}
