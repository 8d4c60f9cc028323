import { readBytes } from '../../input/chunks.ts';
import { recordText } from '../lines.ts';
import { LogRecord, type ReadContext } from '../record.ts';

const STEPS_TO_JUDGE = 20;
const MOST_RECORDS_TO_JUDGE = 5000;
const WINDOW_BYTES = 1 << 20;

type Place = Pick<LogRecord, 'line' | 'offset' | 'length' | 'isParsed'>;

/** Undefined while the records are too few to tell. */
function isNewestFirst(records: readonly LogRecord[], isWhole: boolean): boolean | undefined {
  const times = records
    .slice(0, MOST_RECORDS_TO_JUDGE)
    .map(({ time }) => time)
    .filter((time) => !Number.isNaN(time));
  const steps = times
    .slice(1)
    .map((time, index) => time - times[index]!)
    .filter((step) => step !== 0)
    .slice(0, STEPS_TO_JUDGE);
  if (steps.length < STEPS_TO_JUDGE && records.length < MOST_RECORDS_TO_JUDGE && !isWhole) return undefined;
  return steps.filter((step) => step < 0).length > steps.length * 0.8;
}

async function* readBackwards(
  { content, origin }: ReadContext,
  places: Place[],
  describe: (record: LogRecord) => void,
): AsyncGenerator<LogRecord[]> {
  for (let last = places.at(-1); last; last = places.at(-1)) {
    const end = last.offset + last.length;
    const start = Math.max(0, Math.min(last.offset, end - WINDOW_BYTES));
    const bytes = await readBytes(content, start, end);
    const inWindow = places.splice(places.findLastIndex(({ offset }) => offset < start) + 1);
    yield inWindow.reverse().map(({ line, offset, length, isParsed }) => {
      const text = recordText(bytes.subarray(offset - start, offset - start + length));
      const record = new LogRecord(origin, line, offset, length, text);
      record.isParsed = isParsed;
      if (isParsed) describe(record);
      return record;
    });
  }
}

/**
 * Event Viewer and PowerShell export the newest event first, which would put each logoff before
 * its logon. Such a file is read a second time, from its end; `describe` fills in those records.
 */
export async function* oldestFirst(
  context: ReadContext,
  batches: AsyncIterable<LogRecord[]>,
  describe: (record: LogRecord) => void,
): AsyncGenerator<LogRecord[]> {
  const places: Place[] = [];
  let held: LogRecord[] = [];
  let isReversed: boolean | undefined;
  for await (const batch of batches) {
    held = held.concat(batch);
    isReversed ??= isNewestFirst(held, false);
    if (isReversed === undefined) continue;
    if (isReversed)
      for (const { line, offset, length, isParsed } of held) places.push({ line, offset, length, isParsed });
    else yield held;
    held = [];
  }
  if (held.length > 0 && !isNewestFirst(held, true)) yield held;
  else yield* readBackwards(context, held.length > 0 ? held : places, describe);
}
