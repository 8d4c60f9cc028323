import type { Store } from '../../store/store.ts';
import type { TimeRange } from './scope.ts';
import { sessionRow, type SessionSelection } from './sessions.ts';

/** Past these, bars would hide each other, and a lane shows how many sessions were open instead. */
const MOST_BARS = 400;
const MOST_TRACKS = 8;
/** The narrowest bar with its gap, as a share of the chart's width. */
const LEAST_BAR_SHARE = 1 / 250;
const DENSITY_STEPS = 240;

export interface SessionBar {
  id: number;
  key: string;
  from: number;
  to: number;
  /** Its row within the lane. */
  track: number;
}

/** One collector's sessions: a bar for each, or else how many were open in each equal step of time. */
export interface Lane {
  collector: string;
  count: number;
  bars?: SessionBar[];
  density?: number[];
}

export interface LaneChart {
  range: TimeRange;
  lanes: Lane[];
}

type Span = Pick<SessionBar, 'id' | 'from' | 'to'>;

function packed(store: Store, spans: Span[], { from, to }: TimeRange): SessionBar[] | undefined {
  if (spans.length > MOST_BARS) return undefined;
  const leastMs = (to - from) * LEAST_BAR_SHARE;
  const trackEnds: number[] = [];
  const placed = spans
    .sort((a, b) => a.from - b.from)
    .map((span) => {
      const start = Math.max(span.from, from);
      const free = trackEnds.findIndex((end) => end <= start);
      const track = free < 0 ? trackEnds.length : free;
      trackEnds[track] = Math.max(span.to, start) + leastMs;
      return { ...span, track };
    });
  if (trackEnds.length > MOST_TRACKS) return undefined;
  return placed.map((bar) => ({ ...bar, key: sessionRow(store, bar.id)?.key ?? '' }));
}

function density(spans: Span[], { from, to }: TimeRange): number[] {
  const stepOf = (time: number): number =>
    Math.max(0, Math.min(DENSITY_STEPS - 1, Math.floor(((time - from) / (to - from)) * DENSITY_STEPS)));
  const changes = new Int32Array(DENSITY_STEPS + 1);
  for (const span of spans) {
    changes[stepOf(span.from)]!++;
    changes[stepOf(span.to) + 1]!--;
  }
  let open = 0;
  return Array.from(changes.subarray(0, DENSITY_STEPS), (change) => (open += change));
}

/** Null when no session of the selection has a time. */
export function laneChart(
  store: Store,
  selection: SessionSelection,
  chosen: TimeRange | undefined,
): LaneChart | null {
  const spansByLane = selection.collectorNames.map((): Span[] => []);
  const extent = { from: Infinity, to: -Infinity };
  selection.ids.forEach((id, at) => {
    const span = { id, from: selection.firstSeen[at]!, to: selection.lastSeen[at]! };
    if (Number.isNaN(span.from)) return;
    spansByLane[selection.collectors[at]!]!.push(span);
    extent.from = Math.min(extent.from, span.from);
    extent.to = Math.max(extent.to, span.to + 1);
  });
  if (extent.from === Infinity) return null;
  const range = chosen ?? extent;
  const lanes = spansByLane.map((spans, at): Lane => {
    const bars = packed(store, spans, range);
    const drawing = bars ? { bars } : { density: density(spans, range) };
    return { collector: selection.collectorNames[at]!, count: spans.length, ...drawing };
  });
  return {
    range,
    lanes: lanes.filter(({ count }) => count > 0).sort((a, b) => (a.collector < b.collector ? -1 : 1)),
  };
}
