import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dbscan } from '../../../src/analytics/clustering/dbscan.ts';
import { AnalyticsManager } from '../../../src/analytics/manager.ts';

test.each([
  ['rarity', 3_000_001, 'up to 3,000,000 rows'],
  ['mine', 250_001, 'up to 250,000 rows'],
])('%s refuses %i rows before reading any', async (uri, size, message) => {
  const manager = new AnalyticsManager({ names: () => [], read: async () => undefined });
  manager.setScripts([{ name: 'mine', script: 'function analytic() {}' }]);
  const inputs = [{ name: 'v', type: 'url', size }];
  await expect(manager.run({ uri, inputs, arguments: new Map() })).rejects.toThrow(message);
});

test("dbscan's grid misses no neighbour", () => {
  const point = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 4, maxLength: 4 });
  const check = (points) => {
    const labels = dbscan(
      { dimensions: 4, coordinates: Float64Array.from(points.flat()), weights: points.map(() => 1) },
      2.5,
      3,
    );
    const near = points.map((a) =>
      [...points.keys()].filter((b) => Math.hypot(...a.map((x, axis) => x - points[b][axis])) <= 2.5),
    );
    near.forEach((neighbours, index) => {
      const coreLabels = new Set(
        neighbours.filter((other) => near[other].length >= 3).map((other) => labels[other]),
      );
      expect(labels[index] === -1).toBe(coreLabels.size === 0);
      if (neighbours.length >= 3) expect([...coreLabels]).toEqual([labels[index]]);
    });
  };
  fc.assert(fc.property(fc.array(point, { minLength: 30, maxLength: 80 }), check), { seed: 1, numRuns: 40 });
});
