import { squaredDistance, type Points } from './points.ts';

/** Lloyd's steps end when one improves the total squared distance by less than this share. */
const TOLERANCE = 1e-4;

function pickWeighted(weights: ArrayLike<number>, total: number, random: () => number): number {
  let remaining = random() * total;
  for (let index = 0; index < weights.length; index++) {
    remaining -= weights[index] ?? 0;
    if (remaining < 0) return index;
  }
  return weights.length - 1;
}

/** Greedy k-means++: each centre is the best of a few points drawn far from the centres so far. */
function seedCentres(
  { dimensions, coordinates, weights }: Points,
  count: number,
  random: () => number,
): Float64Array {
  const centres = new Float64Array(count * dimensions);
  const trials = 2 + Math.floor(Math.log(count));
  let costs = new Float64Array(weights.length).fill(Infinity);
  let total = weights.reduce((sum, weight) => sum + weight, 0);
  for (let centre = 0; centre < count; centre++) {
    let best = { point: 0, total: Infinity, costs };
    for (let trial = 0; trial < (centre === 0 ? 1 : trials); trial++) {
      const point = pickWeighted(centre === 0 ? weights : costs, total, random);
      const tried = new Float64Array(costs.length);
      let sum = 0;
      for (let other = 0; other < tried.length; other++) {
        const cost =
          (weights[other] ?? 0) * squaredDistance(coordinates, other, coordinates, point, dimensions);
        sum += tried[other] = Math.min(costs[other] ?? 0, cost);
      }
      if (sum < best.total) best = { point, total: sum, costs: tried };
    }
    ({ costs, total } = best);
    centres.set(
      coordinates.subarray(best.point * dimensions, (best.point + 1) * dimensions),
      centre * dimensions,
    );
  }
  return centres;
}

/** The cluster of each point. There must be at least `count` points. */
export function kmeans(points: Points, count: number, maxSteps: number, random: () => number): Int32Array {
  const { dimensions, coordinates, weights } = points;
  const labels = new Int32Array(weights.length);
  let centres = seedCentres(points, count, random);
  let previousCost = Infinity;
  for (let step = 0; step < maxSteps; step++) {
    const sums = new Float64Array(centres.length);
    const sizes = new Float64Array(count);
    let cost = 0;
    for (let point = 0; point < labels.length; point++) {
      let nearest = 0;
      let least = Infinity;
      for (let centre = 0; centre < count; centre++) {
        const distance = squaredDistance(coordinates, point, centres, centre, dimensions);
        if (distance >= least) continue;
        nearest = centre;
        least = distance;
      }
      const weight = weights[point] ?? 0;
      labels[point] = nearest;
      cost += weight * least;
      sizes[nearest] = (sizes[nearest] ?? 0) + weight;
      for (let axis = 0; axis < dimensions; axis++) {
        const at = nearest * dimensions + axis;
        sums[at] = (sums[at] ?? 0) + weight * (coordinates[point * dimensions + axis] ?? 0);
      }
    }
    if (previousCost - cost <= TOLERANCE * cost) break;
    previousCost = cost;
    centres = centres.map((old, at) => {
      const size = sizes[Math.floor(at / dimensions)] ?? 0;
      return size > 0 ? (sums[at] ?? 0) / size : old;
    });
  }
  return labels;
}
