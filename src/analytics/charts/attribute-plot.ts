import type { FieldValue } from '../../formats/record.ts';
import { AnalyticError, type AnalyticInput, type Chart } from '../../huntflow/apply-contract.ts';
import type { Analytic } from '../analytic.ts';
import { addTo, counted, isPresent, namedColumn, textOf, timeOf } from '../columns.ts';
import { durationText, extentOf, roundStep, roundTimeStep } from './scales.ts';

const MAX_BARS = 25;
const TIME_BINS = 120;
const NUMBER_BINS = 40;
const MAX_POINTS = 4000;
const MAX_LABEL_CHARACTERS = 200;
/** Numbers that name something: their order and sum mean nothing. */
const NAMING_NUMBER = /(^|[._])(port|pid|id|code|cluster|asn)$/;
const RECORD_TIMES = ['first_observed', 'last_observed'];

interface Series {
  path: string;
  kind: 'time' | 'number' | 'category';
  values: FieldValue[];
}

function seriesOf(path: string, values: FieldValue[]): Series {
  if (values.every((value) => typeof value === 'number')) return { path, values, kind: 'number' };
  const times = Number.isNaN(timeOf(values[0])) ? [NaN] : values.map(timeOf);
  return times.some(Number.isNaN)
    ? { path, values, kind: 'category' }
    : { path, values: times, kind: 'time' };
}

const isQuantity = ({ kind, path }: Series): boolean => kind === 'number' && !NAMING_NUMBER.test(path);
const numbersOf = (series: Series): number[] => series.values.map(Number);
const labelOf = (text: string): string => text.slice(0, MAX_LABEL_CHARACTERS);

/** The rows that have both values. A record's time needs no TIMESTAMPED: each sighting is then a row. */
async function readSeries(
  input: AnalyticInput,
  xPath: string,
  yPath?: string,
): Promise<{ x: Series; y?: Series; missing: number }> {
  // Kestrel's huntbooks plot against id to mean a count.
  let ys = yPath === undefined || yPath === 'id' ? undefined : await namedColumn(input, yPath, 'YPARAM');
  let xs: FieldValue[];
  const seen =
    RECORD_TIMES.includes(xPath) && !(await input.column(xPath)).some(isPresent)
      ? await input.sightings()
      : undefined;
  if (seen && seen.rows.length > 0) {
    const byRow = ys;
    xs = Array.from(seen.times, (time) => (Number.isNaN(time) ? null : time));
    ys = byRow && Array.from(seen.rows, (row) => byRow[row] ?? null);
  } else xs = await namedColumn(input, xPath, 'XPARAM');

  const isComplete = (_: unknown, row: number): boolean => isPresent(xs[row]) && (!ys || isPresent(ys[row]));
  const x = seriesOf(xPath, xs.filter(isComplete));
  if (seen) x.kind = 'time';
  return { x, y: ys && seriesOf(yPath ?? '', ys.filter(isComplete)), missing: xs.length - x.values.length };
}

function binned(x: Series, y: Series | undefined, asLine: boolean): Chart {
  const isTime = x.kind === 'time';
  const numbers = numbersOf(x);
  const [min, max] = extentOf(numbers);
  const step = isTime ? roundTimeStep((max - min) / TIME_BINS) : roundStep((max - min) / NUMBER_BINS);
  const width = numbers.every(Number.isInteger) ? Math.max(1, step) : step;
  const first = Math.floor(min / width);
  const values = new Array<number>(numbers.length > 0 ? Math.floor(max / width) - first + 1 : 0).fill(0);
  const amounts = y && isQuantity(y) ? y : undefined;
  numbers.forEach((number, row) => {
    const bin = Math.floor(number / width) - first;
    values[bin] = (values[bin] ?? 0) + Number(amounts?.values[row] ?? 1);
  });
  const measure = amounts ? `sum of ${amounts.path}` : 'count';
  const axes = {
    title: '',
    xLabel: x.path,
    yLabel: isTime ? `${measure} per ${durationText(width)}` : measure,
    isTime,
  };
  if (asLine) return { ...axes, type: 'line', x: values.map((_, bin) => (first + bin) * width), y: values };
  return { ...axes, type: 'histogram', start: first * width, width, values };
}

function bars(x: Series, y: Series | undefined): Chart {
  const amounts = y && isQuantity(y) ? y : undefined;
  const totals = new Map<string, number>();
  x.values.forEach((value, row) => {
    const label = y && !amounts ? `${textOf(value)} · ${textOf(y.values[row])}` : textOf(value);
    addTo(totals, label, Number(amounts?.values[row] ?? 1));
  });
  const largest = [...totals].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).slice(0, MAX_BARS);
  return {
    type: 'bar',
    title: '',
    note:
      totals.size > MAX_BARS
        ? `The largest ${MAX_BARS} of ${counted(totals.size, 'value')} are drawn.`
        : undefined,
    xLabel: y && !amounts ? `${x.path} · ${y.path}` : x.path,
    yLabel: amounts ? `sum of ${amounts.path}` : 'count',
    labels: largest.map(([label]) => labelOf(label)),
    values: largest.map(([, total]) => total),
  };
}

/** Keeps one point in each cell of a grid, which unlike a sample never loses an outlier. */
function thinned(xs: number[], ys: number[]): number[] {
  if (xs.length <= MAX_POINTS) return [...xs.keys()];
  const [[left, right], [bottom, top]] = [extentOf(xs), extentOf(ys)];
  let rows = [...xs.keys()];
  for (let cells = 400; rows.length > MAX_POINTS; cells = Math.floor(cells * 0.7)) {
    const cellOf = (value = 0, min: number, max: number): number =>
      Math.round(((value - min) / (max - min || 1)) * cells);
    const kept = new Map<number, number>();
    for (const row of rows)
      kept.set(cellOf(xs[row], left, right) * (cells + 1) + cellOf(ys[row], bottom, top), row);
    rows = [...kept.values()];
  }
  return rows;
}

function scatter(x: Series, y: Series): Chart {
  const notes: string[] = [];
  let [xs, ys] = [numbersOf(x), numbersOf(y)];
  let yNames: string[] | undefined;
  if (y.kind === 'category') {
    const counts = new Map<string, number>();
    for (const value of y.values) addTo(counts, textOf(value));
    const names = [...counts]
      .sort((a, b) => b[1] - a[1])
      .map(([name]) => name)
      .slice(0, MAX_BARS);
    const lanes = new Map(names.map((name, lane) => [name, lane]));
    ys = y.values.map((value) => lanes.get(textOf(value)) ?? MAX_BARS);
    yNames = [
      ...names.map(labelOf),
      ...(counts.size > MAX_BARS ? [`(${counted(counts.size - MAX_BARS, 'other')})`] : []),
    ];
  }
  const rows = thinned(xs, ys);
  if (rows.length < xs.length)
    notes.push(`Of ${counted(xs.length, 'point')}, those that overlap are drawn as one.`);
  [xs, ys] = [rows.map((row) => xs[row] ?? 0), rows.map((row) => ys[row] ?? 0)];
  return {
    type: 'scatter',
    title: '',
    note: notes[0],
    xLabel: x.path,
    yLabel: y.path,
    isTime: x.kind === 'time',
    x: xs,
    y: ys,
    yNames,
  };
}

function suitedType(x: Series, y: Series | undefined): string {
  if (x.kind === 'time') return y && isQuantity(y) ? 'line' : 'histogram';
  if (!isQuantity(x)) return 'bar';
  return y ? 'scatter' : 'histogram';
}

function draw(type: string, x: Series, y: Series | undefined): Chart {
  const wrong = (need: string): AnalyticError =>
    new AnalyticError(`PLOTTYPE=${type} needs ${need}.`, { argument: 'PLOTTYPE' });
  if (type === 'bar' || type === 'barh') return x.kind === 'time' ? binned(x, y, false) : bars(x, y);
  if (x.kind === 'category') throw wrong(`numbers or times, and ${x.path} holds text. Use PLOTTYPE=bar`);
  if (type !== 'scatter') return binned(x, y, type === 'line' || type === 'area');
  if (!y) throw wrong('a YPARAM');
  return scatter(x, y);
}

export const attributePlot: Analytic = {
  name: 'attribute-plot',
  aliases: ['attributeplot', 'plot'],
  description: 'Draws a chart suited to the attributes: over time, a histogram, bars or a scatter plot.',
  arguments: [
    {
      name: 'XPARAM',
      description: 'What to plot; first_observed is the time of each record. Required.',
      isAttribute: true,
    },
    { name: 'YPARAM', description: 'A second attribute; without it rows are counted.', isAttribute: true },
    {
      name: 'PLOTTYPE',
      description: 'The kind of chart; by default chosen from the attributes.',
      choices: ['auto', 'line', 'area', 'histogram', 'hist', 'bar', 'barh', 'scatter'],
    },
  ],

  async run(input, context) {
    const [xPath, yPath] = [context.arguments.text('XPARAM'), context.arguments.text('YPARAM')];
    const wanted = context.arguments.choice('PLOTTYPE') ?? 'auto';
    if (xPath === undefined) throw new AnalyticError('Say what to plot: WITH XPARAM=attribute.');
    const { missing, ...series } = await readSeries(input, xPath, yPath);
    let { x, y } = series;
    if (y?.kind === 'time') {
      if (x.kind === 'time')
        throw new AnalyticError('Only one of XPARAM and YPARAM can be a time.', { argument: 'YPARAM' });
      [x, y] = [y, x];
    }
    const chart = draw(wanted === 'auto' ? suitedType(x, y) : wanted, x, y);
    const notes = [
      chart.note,
      missing > 0 && `Left out: ${counted(missing, 'row')} with a missing value.`,
    ].filter(Boolean);
    const title = `${input.name}: ${y ? `${y.path} by ` : ''}${x.path}`;
    return { charts: [{ ...chart, title, note: notes.join(' ') || undefined }] };
  },
};
