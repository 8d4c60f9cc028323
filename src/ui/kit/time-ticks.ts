import { formatTime, zoneOffsetMs } from './time.ts';

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTH = 30.44 * DAY;
const STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12, 24, 48, 168, 336].map((count) => count * HOUR),
];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 12_000];

export interface Tick {
  time: number;
  label: string;
}

/** Round readings of a wall clock between two of its readings, as if they were UTC. */
function roundReadings(from: number, to: number, leastMs: number): number[] {
  const readings: number[] = [];
  const step = STEPS.find((candidate) => candidate >= leastMs);
  if (step) {
    for (let wall = Math.floor(from / step) * step; wall <= to + step; wall += step) readings.push(wall);
    return readings;
  }
  const months = MONTH_STEPS.find((count) => count * MONTH >= leastMs) ?? Infinity;
  const first = Math.floor((new Date(from).getUTCFullYear() * 12) / months) * months;
  for (let month = first; ; month += months) {
    const wall = new Date(0).setUTCFullYear(0, month);
    if (!(wall <= to)) return readings;
    readings.push(wall);
  }
}

/** At most about `count` round times of the zone. A label has its date when the one before had another. */
export function timeTicks(from: number, to: number, count: number, zone: string): Tick[] {
  if (Number.isNaN(new Date(from - DAY).getTime() + new Date(to + DAY).getTime())) return [];
  const leastMs = (to - from) / Math.max(1, count);
  const offset = zoneOffsetMs(from, zone);
  const times = roundReadings(from + offset, to + offset, leastMs)
    .map((wall) => wall - zoneOffsetMs(wall - offset, zone))
    .filter((time, index, all) => time >= from && time <= to && all.indexOf(time) === index);
  const clockLength = leastMs > 30 * SECOND ? 5 : leastMs > 500 ? 8 : 12;
  let lastDate = '';
  return times.map((time) => {
    const [date = '', clock = ''] = formatTime(time, zone).split(' ');
    const parts = [date === lastDate ? '' : date, leastMs > 12 * HOUR ? '' : clock.slice(0, clockLength)];
    lastDate = date;
    return { time, label: parts.join(' ').trim() };
  });
}
