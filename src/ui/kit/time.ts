const DAY_MS = 86_400_000;
const LATEST_DATE_MS = 8.64e15 - DAY_MS;

const offsetFormats = new Map<string, Intl.DateTimeFormat>();

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  let format = offsetFormats.get(timeZone);
  if (!format) {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    offsetFormats.set(timeZone, format);
  }
  return format;
}

export function isTimeZone(zone: string): boolean {
  try {
    offsetFormat(zone);
    return true;
  } catch {
    return false;
  }
}

export const timeZones = (): string[] => [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])];

function readOffsetMs(text: string): number {
  const [, sign, hours, minutes, seconds] = /([+-])(\d\d):?(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  if (!sign) return 0;
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds ?? 0));
}

/** How far the zone's clocks are ahead of UTC at that moment. */
export const zoneOffsetMs = (timeMs: number, zone: string): number =>
  zone === 'UTC' ? 0 : readOffsetMs(offsetFormat(zone).format(timeMs));

/** `2024-03-05 14:07:09.120`, without the zone: the caller labels it. Empty for no time. */
export function formatTime(time: number | string | null | undefined, zone: string, hasMs = true): string {
  if (time === null || time === undefined) return '';
  const timeMs = typeof time === 'string' ? Date.parse(time) : time;
  if (!(Math.abs(timeMs) < LATEST_DATE_MS)) return String(time);
  const iso = new Date(timeMs + zoneOffsetMs(timeMs, zone)).toISOString();
  return iso.replace('T', ' ').slice(0, hasMs ? -1 : -5);
}

/** `UTC` or `+01:00`. The offset tells apart the two passes of a repeated hour. */
export function zoneLabel(time: number | string, zone: string): string {
  const timeMs = typeof time === 'string' ? Date.parse(time) : time;
  if (zone === 'UTC' || !(Math.abs(timeMs) < LATEST_DATE_MS)) return 'UTC';
  return /[+-][\d:]+$/.exec(offsetFormat(zone).format(timeMs))?.[0] ?? '+00:00';
}

export const formatLabelledTime = (time: number | string | null, zone: string, hasMs = true): string =>
  time === null ? '' : `${formatTime(time, zone, hasMs)} ${zoneLabel(time, zone)}`;

const TYPED_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? *(Z|UTC|[+-]\d\d:?\d\d)?$/i;

/** A time as a user types it, year first. It is in `zone` unless it names its own offset. */
export function parseTypedTime(text: string, zone: string): number | undefined {
  const [, date, hours = '0', minutes = '00', seconds = '00', fraction = '', offset] =
    TYPED_TIME.exec(text.trim()) ?? [];
  if (!date) return undefined;
  const iso = `${date}T${hours.padStart(2, '0')}:${minutes}:${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}Z`;
  const wallMs = Date.parse(iso);
  if (Number.isNaN(wallMs) || new Date(wallMs).toISOString() !== iso) return undefined;
  if (offset) return wallMs - readOffsetMs(offset);
  const readings = [-DAY_MS, DAY_MS].map((shift) => wallMs - zoneOffsetMs(wallMs + shift, zone));
  return readings.find((timeMs) => timeMs + zoneOffsetMs(timeMs, zone) === wallMs) ?? readings[0];
}
