const TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(\.\d+)?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

/** Epoch milliseconds of an ISO date or time, to the microsecond. One without a zone is in UTC. */
export function instantOf(text: string): number | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour = '00', minute = '00', second = '00', fraction = '0', sign] = match;
  const whole = Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}Z`);
  // Date.parse takes 30 February for a day in March.
  if (new Date(whole).getUTCDate() !== Number(day)) return undefined;
  const offsetMinutes = (sign === '-' ? -1 : 1) * (Number(match[9] ?? 0) * 60 + Number(match[10] ?? 0));
  return whole - offsetMinutes * 60_000 + Math.floor(Number(fraction) * 1e6 + 1e-4) / 1000;
}

/** The last instant that a Date can hold. */
export const MAX_INSTANT = 8.64e15;

/** Milliseconds are always written, and microseconds where there are any. */
export function isoTime(instant: number): string {
  const milliseconds = Math.floor(instant);
  const microseconds = Math.min(999, Math.round((instant - milliseconds) * 1000));
  const text = new Date(Math.max(-MAX_INSTANT, Math.min(MAX_INSTANT, milliseconds))).toISOString();
  return microseconds === 0 ? text : `${text.slice(0, -1)}${String(microseconds).padStart(3, '0')}Z`;
}
