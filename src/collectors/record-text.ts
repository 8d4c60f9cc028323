import type { LogRecord } from '../formats/record.ts';

/** A record as users see it. A binary record has no text of its own. */
export const textOf = (record: LogRecord): string =>
  record.origin.format.render?.(record.fields) ?? record.text;
