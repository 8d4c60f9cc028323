import { formatLabelledTime, formatTime } from '../time.ts';
import type { Column } from './columns.ts';

/** In UTC the header names the zone. In any other, each cell has its own offset. */
export function timeColumn<Row>(
  key: string,
  label: string,
  timeOf: (row: Row) => number | string | null,
  zone: string,
  hasMs = true,
): Column<Row> {
  const isUtc = zone === 'UTC';
  return {
    key,
    label: `${label} (${zone})`,
    text: (row) => (isUtc ? formatTime : formatLabelledTime)(timeOf(row), zone, hasMs),
    sortValue: timeOf,
    width: 160 + (hasMs ? 29 : 0) + (isUtc ? 0 : 51),
    isMono: true,
  };
}
