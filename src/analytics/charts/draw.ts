import type { Chart } from '../../huntflow/apply-contract.ts';
import { drawMap } from './draw-map.ts';
import { extentOf, roundStep, roundTimeStep } from './scales.ts';
import {
  box,
  CHARACTER_WIDTH,
  label,
  numberText,
  pixels,
  rule,
  timeText,
  visible,
  type Clock,
  type Drawing,
  type Shape,
} from './shapes.ts';

type BarChart = Extract<Chart, { type: 'bar' }>;
type PlaneChart = Extract<Chart, { isTime: boolean }>;

const ROW_HEIGHT = 22;
const PLOT_HEIGHT = 220;
const [TOP, BOTTOM, RIGHT] = [26, 42, 36];
const DAY_MS = 86_400_000;
const MAX_TICKS = 60;

const widthOf = (texts: string[]): number =>
  extentOf(texts.map((text) => visible(text).length))[1] * CHARACTER_WIDTH;

function ticksBetween(min: number, max: number, step: number, shift = 0): number[] {
  const first = Math.ceil((min + shift) / step);
  const length = Math.min(MAX_TICKS, Math.floor((max + shift) / step) - first + 1);
  return Array.from({ length }, (_, index) => (first + index) * step - shift + 0);
}

function drawBars({ labels, values, xLabel, yLabel }: BarChart, width: number): Drawing {
  const left = Math.min(width * 0.45, widthOf([...labels, xLabel])) + 14;
  const span = width - left - widthOf(values.map(numberText)) - 16;
  const [min, max] = extentOf([0, ...values]);
  const xOf = (value: number): number => left + ((value - min) / (max - min || 1)) * span;
  const height = TOP + values.length * ROW_HEIGHT + 4;
  const rows = values.flatMap((value, row): Shape[] => {
    const [y, name] = [TOP + row * ROW_HEIGHT, labels[row] ?? ''];
    const [from, to] = [xOf(Math.min(0, value)), xOf(Math.max(0, value))];
    return [
      { ...label(left - 8, y + 15, name, 'end', left - 10), fill: 'text' },
      box(from, y + 3, to - from, ROW_HEIGHT - 6, `${name}: ${numberText(value)}`),
      label(to + 6, y + 15, numberText(value), 'start'),
    ];
  });
  const heads = [label(left - 8, 14, xLabel, 'end', left - 10), label(left, 14, yLabel, 'start')];
  return { width, height, shapes: [...heads, rule(xOf(0), TOP, xOf(0), height - 4), ...rows] };
}

function xAxisOf(
  chart: PlaneChart,
  [min, max]: [number, number],
  span: number,
  clock: Clock,
): { ticks: [number, string][]; title: string } {
  if (!chart.isTime) {
    const room = Math.max(70, widthOf([numberText(Math.round(min)), numberText(Math.round(max))]) + 24);
    const ticks = ticksBetween(min, max, roundStep(((max - min) * room) / span));
    return { ticks: ticks.map((tick) => [tick, numberText(tick)]), title: chart.xLabel };
  }
  const step = roundTimeStep(((max - min) * 90) / span);
  const covered = chart.type === 'histogram' ? [min, max - 1] : extentOf(chart.x);
  const [firstDay, lastDay] = covered.map((time) => timeText(time, clock).slice(0, 10));
  const [from, to] = step >= DAY_MS ? [0, 10] : [max - min > DAY_MS ? 5 : 11, step < 60_000 ? 19 : 16];
  return {
    ticks: ticksBetween(min, max, step, clock.offsetMs(min)).map((tick) => [
      tick,
      timeText(tick, clock).slice(from, to),
    ]),
    title: `${chart.xLabel} (${firstDay === lastDay ? firstDay : `${firstDay} to ${lastDay}`}, ${clock.name})`,
  };
}

function yAxisOf(chart: PlaneChart): { min: number; max: number; ticks: [number, string][]; height: number } {
  if (chart.type !== 'histogram' && chart.yNames) {
    const { length } = chart.yNames;
    return {
      min: length - 0.5,
      max: -0.5,
      ticks: [...chart.yNames.entries()],
      height: Math.max(3, length) * ROW_HEIGHT,
    };
  }
  const values = chart.type === 'histogram' ? chart.values : chart.y;
  const [low, high] = extentOf(chart.type === 'scatter' ? values : [0, ...values]);
  const step = Math.max(values.every(Number.isInteger) ? 1 : 0, roundStep((high - low) / 5));
  const min = Math.floor(low / step) * step;
  const max = Math.max(min + step, Math.ceil(high / step) * step);
  const ticks = ticksBetween(min - step / 2, max + step / 2, step);
  return { min, max, ticks: ticks.map((tick) => [tick, numberText(tick)]), height: PLOT_HEIGHT };
}

function xExtentOf(chart: PlaneChart): [number, number] {
  if (chart.type === 'histogram') return [chart.start, chart.start + chart.width * chart.values.length];
  const [min, max] = extentOf(chart.x);
  const margin = max === min ? (chart.isTime ? 60_000 : 1) : chart.type === 'scatter' ? (max - min) / 50 : 0;
  return [min - margin, max + margin];
}

function drawPlane(chart: PlaneChart, width: number, clock: Clock): Drawing {
  const yAxis = yAxisOf(chart);
  const left = Math.min(width * 0.35, widthOf(yAxis.ticks.map(([, text]) => text))) + 16;
  const [span, bottom] = [width - left - RIGHT, TOP + yAxis.height];
  const [min, max] = xExtentOf(chart);
  const xAxis = xAxisOf(chart, [min, max], span, clock);
  const xOf = (value: number): number => pixels(left + ((value - min) / (max - min || 1)) * span);
  const yOf = (value: number): number =>
    pixels(bottom - ((value - yAxis.min) / (yAxis.max - yAxis.min || 1)) * yAxis.height);
  const shapes: Shape[] = [
    label(2, 12, chart.yLabel, 'start'),
    label(left + span / 2, bottom + BOTTOM - 5, xAxis.title, 'middle'),
    ...yAxis.ticks.flatMap(([tick, text]) => [
      rule(left, yOf(tick), left + span, yOf(tick)),
      label(left - 8, yOf(tick) + 4, text, 'end', left - 10),
    ]),
    ...xAxis.ticks.flatMap(([tick, text]) => [
      rule(xOf(tick), bottom, xOf(tick), bottom + 4, 'muted'),
      label(xOf(tick), bottom + 18, text, 'middle'),
    ]),
    rule(left, bottom, left + span, bottom, 'muted'),
  ];

  const tips = chartTable(chart, clock).rows.map((cells) => cells.join(': '));
  if (chart.type === 'histogram') {
    chart.values.forEach((value, bin) => {
      if (value === 0) return;
      const [from, to] = [xOf(chart.start + bin * chart.width), xOf(chart.start + (bin + 1) * chart.width)];
      const thickness = Math.max(1, Math.abs(yOf(value) - yOf(0)));
      shapes.push(
        box(from, value > 0 ? yOf(0) - thickness : yOf(0), to - from - 1, thickness, tips[bin] ?? ''),
      );
    });
  } else {
    const points = chart.x.map((x, index) => ({ cx: xOf(x), cy: yOf(chart.y[index] ?? 0) }));
    const isLine = chart.type === 'line';
    if (isLine) {
      const d = `M${points.map(({ cx, cy }) => `${cx} ${cy}`).join(' ')}`;
      shapes.push({
        tag: 'path',
        attributes: { d, 'stroke-width': 1.5, 'stroke-linejoin': 'round' },
        stroke: 'series-0',
      });
    }
    const style = { r: isLine ? 2 : 3, 'fill-opacity': isLine ? 1 : 0.65 };
    points.forEach((point, index) =>
      shapes.push({
        tag: 'circle',
        attributes: { ...point, ...style },
        fill: 'series-0',
        tip: visible(tips[index] ?? ''),
      }),
    );
  }
  return { width, height: bottom + BOTTOM, shapes };
}

/** The chart's figures as text, for readers who cannot use the picture. */
export function chartTable(chart: Chart, clock: Clock): { columns: string[]; rows: string[][] } {
  if (chart.type === 'map') {
    const rows = chart.pins.map((pin) => [
      pin.label,
      ...[pin.latitude, pin.longitude, pin.count].map(numberText),
    ]);
    return { columns: ['place', 'latitude', 'longitude', 'addresses'], rows };
  }
  if (chart.type === 'bar') {
    return {
      columns: [chart.xLabel, chart.yLabel],
      rows: chart.values.map((value, row) => [chart.labels[row] ?? '', numberText(value)]),
    };
  }
  const xText = (x: number): string => (chart.isTime ? timeText(x, clock) : numberText(x));
  const columns = [chart.isTime ? `${chart.xLabel} (${clock.name})` : chart.xLabel, chart.yLabel];
  if (chart.type === 'histogram') {
    return {
      columns,
      rows: chart.values.map((value, bin) => [
        `from ${xText(chart.start + bin * chart.width)}`,
        numberText(value),
      ]),
    };
  }
  return {
    columns,
    rows: chart.y.map((y, index) => [xText(chart.x[index] ?? 0), chart.yNames?.[y] ?? numberText(y)]),
  };
}

/** The chart without its title and note, at most `width` wide. */
export function drawChart(chart: Chart, width: number, clock: Clock): Drawing {
  if (chart.type === 'map') return drawMap(chart, width);
  const values = chart.type === 'bar' || chart.type === 'histogram' ? chart.values : chart.y;
  if (values.length === 0) return { width, height: 40, shapes: [label(2, 24, 'Nothing to draw.', 'start')] };
  return chart.type === 'bar' ? drawBars(chart, width) : drawPlane(chart, width, clock);
}
