import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { chartSvg } from '../../../src/analytics/chart-svg.ts';
import { applied, openHunt, range, timeAt } from './support.ts';

const TRAFFIC = range(100).map((n) => ({
  start: timeAt(n * 30),
  src_port: n,
  dst_port: n < 70 ? 443 : 22,
  sent: n,
  received: n * 2,
  app: n % 4 ? 'web' : null,
}));
const plot = async (given, rows = TRAFFIC) =>
  (await applied('network-traffic', rows, `APPLY attribute-plot ON v WITH ${given}`)).charts[0];
const sum = (values) => values.reduce((total, value) => total + value, 0);

function svgTexts(svg) {
  const [parser, texts] = [new SaxesParser(), []];
  parser.on('text', (text) => texts.push(text));
  parser.write(svg).close();
  return texts;
}

test.each([
  ['XPARAM=start', { type: 'histogram', isTime: true, width: 30_000 }, 100],
  ['XPARAM=start, YPARAM=id', { type: 'histogram', isTime: true }, 100],
  ['XPARAM=start, YPARAM=sent', { type: 'line', yLabel: 'sum of sent per 30 seconds' }, 4950],
  ['XPARAM=sent', { type: 'histogram', isTime: false, start: 0, width: 5 }, 100],
  ['XPARAM=dst_port', { type: 'bar', labels: ['443', '22'], values: [70, 30] }, 100],
  ['xparam=dst_port, yparam=sent', { type: 'bar', labels: ['22', '443'] }, 4950],
  ['XPARAM=app', { type: 'bar', note: 'Left out: 25 rows with a missing value.' }, 75],
  ['XPARAM=src_port', { type: 'bar', note: 'The largest 25 of 100 values are drawn.' }, 25],
  ['XPARAM=sent, YPARAM=received', { type: 'scatter' }, 9900],
  ['XPARAM=sent, PLOTTYPE=line', { type: 'line' }, 100],
])('plots %s', async (given, expected, total) => {
  const chart = await plot(given);
  expect(chart).toMatchObject(expected);
  expect(sum(chart.values ?? chart.y)).toBe(total);
  expect(svgTexts(chartSvg(chart))).toContain(chart.title);
  expect(chartSvg(chart)).not.toMatch(/NaN|Infinity|undefined/);
});

test('a thinned scatter plot keeps its outlier', async () => {
  const rows = [
    ...range(6000).map((n) => ({ sent: n % 80, received: Math.floor(n / 80) })),
    { sent: 90, received: 90 },
  ];
  const chart = await plot('XPARAM=sent, YPARAM=received', rows);
  expect(chart.x.length).toBeLessThanOrEqual(4000);
  expect(chart.x).toContain(90);
});

test('first_observed plots each record of an entity', async () => {
  const line = (minute) =>
    `192.0.2.1 - - [06/Jan/2025:10:${minute}:00 +0000] "GET / HTTP/1.1" 200 5 "-" "-"\n`;
  const hunt = await openHunt({ 'access.log': [10, 20, 30].map(line).join('') });
  const { chart } = (
    await hunt.execute('a = GET ipv4-addr APPLY attribute-plot ON a WITH XPARAM=first_observed')
  ).find(({ kind }) => kind === 'chart');
  expect([chart.start, sum(chart.values)]).toEqual([Date.parse('2025-01-06T10:10:00Z'), 3]);
});

test('text from a log stays text in a drawing', async () => {
  const svg = chartSvg(await plot('XPARAM=app', [{ app: '</text><script>\u0001\u202e&' }]));
  expect(svgTexts(svg)).toContain('</text><script>‹U+0001›‹U+202E›&');
  expect(svg).not.toContain('<script');
});

test('a pin lies where its coordinates say', () => {
  const svg = chartSvg({
    type: 'map',
    title: 'map',
    pins: [{ latitude: -6, longitude: 90, label: 'here', count: 1 }],
  });
  expect(svg).toContain('<circle cx="600" cy="200"');
  expect(svg).not.toContain('NaN');
});
