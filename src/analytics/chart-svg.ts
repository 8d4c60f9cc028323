import type { Chart } from '../huntflow/apply-contract.ts';
import { drawChart } from './charts/draw.ts';
import { FONT_SIZE, label, UTC, visible, type Clock, type Paint, type Shape } from './charts/shapes.ts';

export type Palette = Record<Paint | 'surface', string>;

/** The light theme, which also suits print. */
export const LIGHT_PALETTE: Palette = {
  surface: '#ffffff',
  text: '#1b222c',
  muted: '#545e6d',
  border: '#dde1e7',
  hover: '#edf0f4',
  'series-0': '#3b78c9',
  'series-4': '#cf5468',
};

const WIDTH = 800;
const MARGIN = 12;
const LINE_HEIGHT = 22;

const escaped = (text: string | number): string =>
  String(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);

function element({ tag, attributes, fill, stroke, text = '', tip }: Shape, palette: Palette): string {
  const all = {
    ...attributes,
    fill: fill ? palette[fill] : 'none',
    ...(stroke && { stroke: palette[stroke] }),
  };
  const written = Object.entries(all).map(([name, value]) => `${name}="${escaped(value)}"`);
  return `<${tag} ${written.join(' ')}>${tip ? `<title>${escaped(tip)}</title>` : ''}${escaped(text)}</${tag}>`;
}

/** The chart as an SVG document that stands alone: no script, style sheet or link. */
export function chartSvg(chart: Chart, palette = LIGHT_PALETTE, clock: Clock = UTC): string {
  const { width, height, shapes } = drawChart(chart, WIDTH, clock);
  const title = label(0, -10, chart.title, 'start', width);
  const captions: Shape[] = [
    { ...title, attributes: { ...title.attributes, 'font-weight': 600 }, fill: 'text' },
  ];
  if (chart.note) captions.push(label(0, height + 16, chart.note, 'start', width * 1.15));
  const [outerWidth, outerHeight] = [width + 2 * MARGIN, height + 2 * MARGIN + captions.length * LINE_HEIGHT];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${escaped(visible(chart.title))}" width="${outerWidth}" height="${outerHeight}" viewBox="0 0 ${outerWidth} ${outerHeight}" font-family="system-ui, sans-serif" font-size="${FONT_SIZE}">`,
    `<rect width="100%" height="100%" fill="${escaped(palette.surface)}"></rect>`,
    `<g transform="translate(${MARGIN} ${MARGIN + LINE_HEIGHT})">`,
    ...[...captions, ...shapes].map((shape) => element(shape, palette)),
    '</g></svg>',
  ].join('\n');
}
