const counts = new Intl.NumberFormat('en-US');

export const formatCount = (count: number): string => counts.format(count);

/** `1 record`, `2,447 records`. */
export const countOf = (count: number, noun: string, plural = `${noun}s`): string =>
  `${formatCount(count)} ${count === 1 ? noun : plural}`;

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  let step = 0;
  while (step < units.length - 1 && bytes >= 999.5 * 1000 ** step) step++;
  const amount = bytes / 1000 ** step;
  return `${amount.toFixed(step > 0 && amount < 99.95 ? 1 : 0)} ${units[step]}`;
}

/** The two largest units: `340 ms`, `2.5 s`, `3 h 20 min`. */
export function formatDuration(durationMs: number): string {
  if (durationMs < 1000) return `${Math.round(durationMs)} ms`;
  if (durationMs < 59_950) return `${Number((durationMs / 1000).toFixed(1))} s`;
  const seconds = Math.round(durationMs / 1000);
  const parts: [number, string][] = [
    [Math.floor(seconds / 86_400), 'd'],
    [Math.floor(seconds / 3600) % 24, 'h'],
    [Math.floor(seconds / 60) % 60, 'min'],
    [seconds % 60, 's'],
  ];
  const first = parts.findIndex(([amount]) => amount > 0);
  return parts
    .slice(first, first + 2)
    .filter(([amount]) => amount > 0)
    .map(([amount, unit]) => `${formatCount(amount)} ${unit}`)
    .join(' ');
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const SERIES_COLOURS = 8;

/** The CSS colour of the nth series of a chart. */
export const seriesColour = (index: number): string => `var(--series-${index % SERIES_COLOURS})`;
