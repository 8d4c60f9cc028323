import { feature } from 'topojson-client';
import outline from 'world-atlas/countries-110m.json?raw';
import type { Chart } from '../../huntflow/apply-contract.ts';
import { numberText, pixels, visible, type Drawing, type Shape } from './shapes.ts';

const [NORTH, SOUTH] = [84, -58];
const MAX_WIDTH = 960;

let knownRings: number[][][] | undefined;

/** Natural Earth's countries, as rings of [longitude, latitude]. */
function countryRings(): number[][][] {
  const topology = JSON.parse(outline) as Parameters<typeof feature>[0];
  const countries = topology.objects.countries && feature(topology, topology.objects.countries);
  return (countries && 'features' in countries ? countries.features : []).flatMap(({ geometry }) => {
    if (geometry.type === 'MultiPolygon') return geometry.coordinates.flat();
    return geometry.type === 'Polygon' ? geometry.coordinates : [];
  });
}

export function drawMap({ pins }: Extract<Chart, { type: 'map' }>, room: number): Drawing {
  const width = Math.min(room, MAX_WIDTH);
  const scale = width / 360;
  const xOf = (longitude: number): number => pixels((longitude + 180) * scale);
  const yOf = (latitude: number): number =>
    pixels((NORTH - Math.min(NORTH, Math.max(SOUTH, latitude))) * scale);

  const path = (knownRings ??= countryRings())
    .filter((ring) => ring.some(([, latitude = 0]) => latitude > SOUTH))
    .flatMap((ring) => {
      // A ring across the date line is drawn at both edges, or it would streak across the map.
      const crosses = ring.some(
        ([longitude = 0], index) => Math.abs(longitude - (ring[index - 1]?.[0] ?? longitude)) > 180,
      );
      return (crosses ? [0, -360] : [0]).map((shift) => {
        const points = ring.flatMap(([longitude = 0, latitude = 0]) => {
          const shifted = longitude + shift + (crosses && longitude < 0 ? 360 : 0);
          return Math.abs(shifted) > 180 ? [] : `${xOf(shifted)} ${yOf(latitude)}`;
        });
        return points.length > 0 ? `M${points.join(' ')}Z` : '';
      });
    });
  const land: Shape = {
    tag: 'path',
    attributes: { d: path.join(''), 'stroke-width': 0.3 },
    fill: 'hover',
    stroke: 'muted',
  };
  const most = pins.reduce((count, pin) => Math.max(count, pin.count), 10);
  const marks = pins.map((pin): Shape => ({
    tag: 'circle',
    attributes: {
      cx: xOf(pin.longitude),
      cy: yOf(pin.latitude),
      r: pixels(2 + 8 * Math.sqrt(pin.count / most)),
      'fill-opacity': 0.7,
    },
    fill: 'series-4',
    stroke: 'series-4',
    tip: visible(`${pin.label}: ${numberText(pin.count)}`),
  }));
  return { width, height: Math.ceil(yOf(SOUTH)), shapes: [land, ...marks] };
}
