import { NO_TIME } from './output.ts';
import type { TimelineRow } from './timeline.ts';

const MAX_MESSAGE_CHARACTERS = 1000;

/** The record's own words; for an event of several records or of a structured log, a summary. */
export function messageOf(row: TimelineRow): string {
  const isOneLine = !row.raw.includes('\n') && !/^\s*[{<]/.test(row.raw);
  const subject = row.command_line ?? row.url ?? row.domain ?? row.registry_key ?? row.file ?? row.process;
  const summary = [
    row.action,
    row.outcome,
    row.user && `by ${row.user}`,
    row.host && `on ${row.host}`,
    row.src_address && `from ${row.src_address}`,
    row.dst_address && `to ${row.dst_address}`,
    subject,
  ];
  const message = isOneLine || !row.action ? row.raw : summary.filter(Boolean).join(' ');
  if (message.length <= MAX_MESSAGE_CHARACTERS) return message;
  return `${message.slice(0, MAX_MESSAGE_CHARACTERS).replace(/\p{Cs}$/u, '')}…`;
}

/** Timesketch requires `message`, `datetime` and `timestamp_desc`; `timestamp` is in microseconds. */
export function timesketchEvent(row: TimelineRow): Record<string, unknown> {
  const { time, source, host, user, ...rest } = row;
  return {
    message: messageOf(row),
    datetime: (time ?? NO_TIME).replace('Z', '+00:00'),
    timestamp: Date.parse(time ?? NO_TIME) * 1000,
    timestamp_desc: time ? 'Event Time' : 'Not a time',
    data_type: `windhover:${row.kind}`,
    source_file: source,
    hostname: host,
    username: user,
    ...rest,
  };
}
