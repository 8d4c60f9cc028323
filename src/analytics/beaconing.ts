import type { AnalyticInput } from '../huntflow/apply-contract.ts';
import type { Analytic, AnalyticContext } from './analytic.ts';
import { counted, firstPresent, namedColumn, pushTo, rounded, textOf, timeOf } from './columns.ts';

/** Connections closer than this are one beat, so a download or a busy client is not a fast beacon. */
const BURST_MS = 2000;
const MAX_PERIODS_IN_GAP = 5;
const MISSED_BEAT_WEIGHT = 0.85;
/** The mean fit that connections at random times reach with their best period. */
const CHANCE_FIT = 0.45;

interface Rhythm {
  score: number;
  periodSeconds: number | null;
  beats: number;
}

function gapsBetweenBeats(times: number[]): Float64Array {
  const gaps: number[] = [];
  let [previous, beat] = [-Infinity, NaN];
  for (const time of Float64Array.from(times).sort()) {
    if (time - previous > BURST_MS) {
      if (!Number.isNaN(beat)) gaps.push(time - beat);
      beat = time;
    }
    previous = time;
  }
  return Float64Array.from(gaps).sort();
}

function refinePeriod(gaps: Float64Array, period: number): number {
  let [span, periods] = [0, 0];
  for (const gap of gaps) {
    const multiple = Math.round(gap / period);
    if (multiple < 1 || multiple > MAX_PERIODS_IN_GAP) continue;
    span += gap;
    periods += multiple;
  }
  return periods > 0 ? span / periods : period;
}

/** How near the gaps lie to whole multiples of the period, less one standard error. */
function fitOf(gaps: Float64Array, period: number): number {
  let [sum, squares] = [0, 0];
  for (const gap of gaps) {
    const multiple = Math.round(gap / period);
    if (multiple < 1 || multiple > MAX_PERIODS_IN_GAP) continue;
    const fit = (1 - (2 * (gap / period - multiple)) ** 2) * (multiple === 1 ? 1 : MISSED_BEAT_WEIGHT);
    sum += fit;
    squares += fit * fit;
  }
  const mean = sum / gaps.length;
  return mean - Math.sqrt(Math.max(0, squares / gaps.length - mean * mean) / gaps.length);
}

function rhythmOf(times: number[], minBeats: number): Rhythm {
  const gaps = times.length > 1 ? gapsBetweenBeats(times) : new Float64Array();
  const beats = gaps.length + 1;
  let best = { fit: CHANCE_FIT, period: NaN };
  for (const quantile of beats < minBeats ? [] : [0.5, 0.25, 0.1]) {
    const guess = gaps[Math.floor(quantile * gaps.length)] ?? NaN;
    const period = refinePeriod(gaps, refinePeriod(gaps, guess));
    const fit = fitOf(gaps, period);
    if (fit > best.fit) best = { fit, period };
  }
  const evidence = gaps.length / (gaps.length + 2);
  return {
    score: rounded(((best.fit - CHANCE_FIT) / (1 - CHANCE_FIT)) * evidence),
    periodSeconds: Number.isNaN(best.period) ? null : Math.round(best.period / 100) / 10,
    beats,
  };
}

async function pairsOf(input: AnalyticInput, context: AnalyticContext): Promise<(string | undefined)[]> {
  const prefix = input.type === 'x-oca-event' ? 'network_ref.' : '';
  const side = (argument: string, paths: string[]): ReturnType<AnalyticInput['column']> => {
    const named = context.arguments.text(argument);
    return named === undefined ? firstPresent(input, paths) : namedColumn(input, named, argument);
  };
  // A log often leaves out its own end of a connection.
  const host = prefix ? ['host_ref.hostname'] : [];
  const sources = await side('source', [`${prefix}src_ref.value`, ...host]);
  const destinations = await side('destination', [
    `${prefix}dst_ref.value`,
    ...(prefix ? ['domain_ref.value'] : []),
    ...host,
  ]);
  return sources.map((source, row) => {
    const [from, to] = [textOf(source), textOf(destinations[row])];
    return from === to ? undefined : `${from}\n${to}`;
  });
}

export const beaconing: Analytic = {
  name: 'beaconing',
  description:
    'Adds x_beacon_score (0 to 1), x_beacon_period (seconds) and x_beacon_count for each source and destination.',
  types: ['network-traffic', 'x-oca-event'],
  arguments: [
    {
      name: 'source',
      description: 'What tells callers apart; by default the source address.',
      isAttribute: true,
    },
    {
      name: 'destination',
      description: 'What is called; by default the destination address.',
      isAttribute: true,
    },
    { name: 'min_beats', description: 'A pair with fewer beats scores 0. By default 6.' },
  ],

  async run(input, context) {
    const minBeats = context.arguments.integer('min_beats', 6, 3, 1_000_000);
    const pairs = await pairsOf(input, context);
    const ownTimes = (await firstPresent(input, input.type === 'x-oca-event' ? ['created'] : ['start'])).map(
      timeOf,
    );
    const timesByPair = new Map<string, number[]>();
    const add = (row: number, time: number): void => {
      const pair = pairs[row];
      if (pair !== undefined && !Number.isNaN(time)) pushTo(timesByPair, pair, time);
    };
    ownTimes.forEach((time, row) => add(row, time));
    if (ownTimes.some(Number.isNaN)) {
      const seen = await input.sightings();
      const loaded = seen.rows.length === 0 ? (await input.column('first_observed')).map(timeOf) : undefined;
      const { rows, times } = loaded ? { rows: loaded.map((_, row) => row), times: loaded } : seen;
      for (let index = 0; index < rows.length; index++) {
        const row = rows[index] ?? 0;
        if (Number.isNaN(ownTimes[row])) add(row, times[index] ?? NaN);
      }
    }

    const rhythms = new Map<string | undefined, Rhythm>();
    for (const [pair, times] of timesByPair) rhythms.set(pair, rhythmOf(times, minBeats));
    const rows = pairs.map((pair) => rhythms.get(pair));
    const unscored = rows.filter((rhythm) => !rhythm).length;
    if (unscored > 0)
      context.warn(`No score for ${counted(unscored, 'row')} of ${input.name} without a time or a peer.`);
    return {
      added: {
        x_beacon_score: rows.map((rhythm) => rhythm?.score ?? null),
        x_beacon_period: rows.map((rhythm) => rhythm?.periodSeconds ?? null),
        x_beacon_count: rows.map((rhythm) => rhythm?.beats ?? null),
      },
    };
  },
};
