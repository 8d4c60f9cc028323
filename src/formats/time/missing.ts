import type { LogRecord, ReadContext } from '../record.ts';

/** For formats whose every record should have a time: one that lacks it would be misdated unseen. */
export async function* warnOfMissingTimes(
  context: ReadContext,
  batches: AsyncIterable<LogRecord[]>,
): AsyncGenerator<LogRecord[]> {
  let count = 0;
  let firstLine = 0;
  for await (const batch of batches) {
    for (const { time, isParsed, line } of batch) {
      if (isParsed && Number.isNaN(time) && count++ === 0) firstLine = line;
    }
    yield batch;
  }
  if (count === 0) return;
  context.warn(
    `Records with no readable time: ${count} (first at line ${firstLine}). Each takes the time of the record before it.`,
  );
}
