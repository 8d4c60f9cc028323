import type { TracedRecord } from '../../collectors/trace-frames.ts';
import type { CollectorPreview } from '../../collectors/trace.ts';
import type { LogEvent } from '../../entities/log-event.ts';

export interface PreviewRecord extends Pick<TracedRecord, 'sourceId' | 'line' | 'text'> {
  /** A script gave up on it, or its format could not read it. */
  isUnparsed: boolean;
}

export interface PreviewSession {
  key: string;
  firstSeen: number | null;
  closedBy: string;
  records: PreviewRecord[];
  /** Each as lines of `name: value`. */
  events: string[];
}

export interface PreviewProblem {
  message: string;
  /** In the script or the recipe. */
  line?: number;
  /** The record in hand. */
  record?: PreviewRecord;
}

export interface Preview {
  /** A mistake that keeps the collector from running. */
  error?: PreviewProblem;
  problems: PreviewProblem[];
  sessions: PreviewSession[];
  leftOut: PreviewRecord[];
  recordCount: number;
  isSample: boolean;
}

const EVENTS_SHOWN = 20;

function linesOf(value: unknown, path: string): string[] {
  if (value === undefined) return [];
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return [`${path}: ${JSON.stringify(value)}`];
  return Object.entries(value).flatMap(([name, inner]) => linesOf(inner, path ? `${path}.${name}` : name));
}

const eventText = ({ extra, ...event }: LogEvent): string =>
  linesOf({ ...event, time: undefined, ...extra }, '').join('\n');

export function summarise(preview: CollectorPreview): Preview {
  const unparsed = new Set(preview.unparsedPositions);
  const records = preview.records.map(({ sourceId, line, text, position }) => ({
    sourceId,
    line,
    text,
    isUnparsed: unparsed.has(position),
  }));
  const eventsBySession = new Map<number | undefined, string[]>();
  for (const { event, session } of preview.events) {
    const texts = eventsBySession.get(session) ?? [];
    if (texts.length < EVENTS_SHOWN) eventsBySession.set(session, [...texts, eventText(event)]);
  }
  return {
    error: preview.error,
    problems: preview.problems.map(({ message, line, recordId }) => ({
      message,
      line,
      record: records[recordId ?? -1],
    })),
    sessions: preview.sessions.map(({ id, key, positions, closed }) => ({
      key,
      firstSeen: preview.records[positions[0] ?? -1]?.time ?? null,
      closedBy: closed?.by ?? '',
      records: positions.flatMap((position) => records[position] ?? []),
      events: eventsBySession.get(id) ?? [],
    })),
    leftOut: records.filter((_, position) => preview.records[position]!.sessions.length === 0),
    recordCount: records.length,
    isSample: preview.isSample,
  };
}
