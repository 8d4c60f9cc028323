/** Tells the rest of a syslog message from damage. Both are lines without a header. */
import { SHOWN_BYTES } from './lines.ts';
import type { LogRecord } from './record.ts';
import type { SyslogParts } from './syslog.ts';

/** More than this is another kind of text that was appended to the file. */
const MAX_RUN_ON_LINES = 1000;
/** What is left of a header that was cut, an entry in another format, or a note of journalctl. */
const ENTRY_OF_ITS_OWN =
  /^<\d{1,3}>|^-- .* --$|^(?!\s).{0,60}\d:\d\d:\d\d|^(?!\s).{0,60}\[\d+\]: |^\S+ (?:kernel|sudo|su): |audit\(\d/;
// eslint-disable-next-line no-control-regex -- they show binary junk
const JUNK = /[\x01-\x08\x0e-\x1f\ufffd]/;

function continues(head: LogRecord, { text, line, length }: LogRecord): boolean {
  // A line cut off within its stamp begins as its neighbours do.
  const isCutHeader = head.text.startsWith(text.slice(0, 4));
  const isNear = line > head.line && line - head.line <= MAX_RUN_ON_LINES;
  // A line past the limit has only its start.
  return length !== SHOWN_BYTES && isNear && !isCutHeader && !ENTRY_OF_ITS_OWN.test(text) && !JUNK.test(text);
}

/** Counts the lines that a message runs onto as understood, and marks the line that starts it. */
export async function* withRunOnLines(batches: AsyncIterable<LogRecord[]>): AsyncGenerator<LogRecord[]> {
  let head: LogRecord | undefined;
  // The last record waits for the next batch, which may show that it runs on.
  let held: LogRecord | undefined;
  for await (const batch of batches) {
    for (const record of batch) {
      if (record.isParsed) head = record;
      else if (head && continues(head, record)) {
        (head.parts as SyslogParts).runsOn = true;
        record.host = head.host;
        record.isParsed = true;
      } else head = undefined;
    }
    if (held) batch.unshift(held);
    held = batch.pop();
    if (batch.length > 0) yield batch;
  }
  if (held) yield [held];
}
