import { AnalyticError } from '../../huntflow/apply-contract.ts';
import { pushTo } from '../columns.ts';
import { squaredDistance, type Points } from './points.ts';

export const NOISE = -1;
const MAX_COMPARISONS = 300_000_000;
const GRID_AXES = 3;
/** Odd multipliers that spread a cell's coordinates over 30 bits. Cells that collide only cost time. */
const STRIDES = [1, 40_507, 506_952_113];

/** Points by the cell, `eps` wide, that they lie in. */
class Grid {
  private readonly cells = new Map<number, number[]>();
  private readonly offsets: number[] = [0];
  private readonly keys: Int32Array;

  constructor({ dimensions, coordinates, weights }: Points, eps: number) {
    const strides = STRIDES.slice(0, Math.min(dimensions, GRID_AXES));
    for (const stride of strides)
      this.offsets.push(...this.offsets.flatMap((offset) => [offset - stride, offset + stride]));
    this.keys = Int32Array.from(weights, (_, point) =>
      strides.reduce(
        (key, stride, axis) =>
          key + Math.imul(Math.floor((coordinates[point * dimensions + axis] ?? 0) / eps), stride),
        0,
      ),
    );
    this.keys.forEach((key, point) => pushTo(this.cells, key & 0x3fffffff, point));
  }

  /** The point's own cell first. */
  cellsAround(point: number): number[][] {
    const found: number[][] = [];
    for (const offset of this.offsets) {
      const cell = this.cells.get(((this.keys[point] ?? 0) + offset) & 0x3fffffff);
      if (cell) found.push(cell);
    }
    return found;
  }
}

/** The cluster of each point, or NOISE. */
export function dbscan(points: Points, eps: number, minSamples: number): Int32Array {
  const { dimensions, coordinates, weights } = points;
  const grid = new Grid(points, eps);
  let comparisons = 0;
  const isNear = (a: number, b: number): boolean => {
    if (++comparisons > MAX_COMPARISONS) {
      throw new AnalyticError(
        'dbscan would compare more than 300 million pairs. Use fewer rows or columns, a smaller eps, or kmeans.',
      );
    }
    return squaredDistance(coordinates, a, coordinates, b, dimensions) <= eps * eps;
  };
  const isCore = weights.map((_, point) => {
    let neighbours = 0;
    return grid
      .cellsAround(point)
      .some((cell) =>
        cell.some((other) => isNear(point, other) && (neighbours += weights[other] ?? 0) >= minSamples),
      );
  });

  const labels = new Int32Array(weights.length).fill(NOISE);
  let cluster = 0;
  isCore.forEach((startsCluster, first) => {
    if (!startsCluster || labels[first] !== NOISE) return;
    const pending = [first];
    for (let point = pending.pop(); point !== undefined; point = pending.pop()) {
      for (const cell of grid.cellsAround(point)) {
        // A labelled point leaves its cell, so a dense cluster is not compared with itself over and over.
        let kept = 0;
        for (const other of cell) {
          if (!isNear(point, other)) cell[kept++] = other;
          else {
            labels[other] = cluster;
            if (isCore[other]) pending.push(other);
          }
        }
        cell.length = kept;
      }
    }
    cluster++;
  });
  return labels;
}
