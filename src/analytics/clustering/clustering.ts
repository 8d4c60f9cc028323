import { AnalyticError, type AnalyticInput } from '../../huntflow/apply-contract.ts';
import type { Analytic, AnalyticContext } from '../analytic.ts';
import { addTo, counted, namedColumn, textOf, timeOf } from '../columns.ts';
import { seededRandom } from '../random.ts';
import { dbscan, NOISE } from './dbscan.ts';
import { kmeans } from './kmeans.ts';
import type { Points } from './points.ts';

const MAX_COLUMNS = 16;
const ONLY_FOR = { kmeans: ['n_clusters', 'max_iter', 'random_state'], dbscan: ['eps', 'min_samples'] };

/** NaN where a row has no value. A time counts in seconds. */
async function numericColumn(input: AnalyticInput, path: string): Promise<number[]> {
  return (await namedColumn(input, path, 'columns')).map((value) => {
    if (value === null) return NaN;
    const number =
      typeof value === 'number' || typeof value === 'boolean' ? Number(value) : timeOf(value) / 1000;
    if (Math.abs(number) < 1e100) return number;
    throw new AnalyticError(
      `Clustering needs numbers or times, and ${path} holds "${textOf(value).slice(0, 40)}".`,
      {
        argument: 'columns',
      },
    );
  });
}

function standardised(column: number[]): number[] {
  const known = column.filter((value) => !Number.isNaN(value));
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  const deviation = Math.sqrt(known.reduce((sum, value) => sum + (value - mean) ** 2, 0) / known.length);
  return column.map((value) => (value - mean) / (deviation || 1));
}

/** The distinct points in sorted order, so that the order of the rows cannot change the result. */
function distinctPoints(columns: number[][], size: number): { points: Points; pointOfRow: Int32Array } {
  const compare = (a: number, b: number): number => {
    for (const column of columns) if (column[a] !== column[b]) return (column[a] ?? 0) - (column[b] ?? 0);
    return 0;
  };
  const pointOfRow = new Int32Array(size).fill(-1);
  const rows = [...pointOfRow.keys()]
    .filter((row) => columns.every((column) => !Number.isNaN(column[row])))
    .sort(compare);
  const coordinates: number[] = [];
  const weights: number[] = [];
  rows.forEach((row, index) => {
    if (index > 0 && compare(rows[index - 1] ?? 0, row) === 0) weights.push((weights.pop() ?? 0) + 1);
    else {
      weights.push(1);
      for (const column of columns) coordinates.push(column[row] ?? 0);
    }
    pointOfRow[row] = weights.length - 1;
  });
  return {
    points: { dimensions: columns.length, coordinates: Float64Array.from(coordinates), weights },
    pointOfRow,
  };
}

function labelPoints(points: Points, context: AnalyticContext): Int32Array {
  const given = context.arguments;
  const method = given.choice('method') ?? 'kmeans';
  const misplaced = ONLY_FOR[method === 'kmeans' ? 'dbscan' : 'kmeans'].find((name) =>
    given.values.has(name),
  );
  if (misplaced)
    throw new AnalyticError(`${misplaced} does not apply to method=${method}.`, { argument: misplaced });
  if (method === 'dbscan') {
    return dbscan(
      points,
      given.number('eps', 0.5, 1e-9, 1e15),
      given.integer('min_samples', 5, 1, 1_000_000),
    );
  }
  const wanted = given.integer('n_clusters', 8, 1, 100);
  const count = Math.min(wanted, points.weights.length);
  if (count < wanted && count > 0)
    context.warn(`With only ${counted(count, 'distinct point')}, each is a cluster.`);
  const random = seededRandom(given.integer('random_state', 0, 0, 2 ** 32 - 1));
  return kmeans(points, count, given.integer('max_iter', 50, 1, 300), random);
}

export const clustering: Analytic = {
  name: 'scikit-learn-clustering',
  aliases: ['sklearn-cluster'],
  description:
    'Adds cluster: 0 for the largest group of similar rows, then 1, 2, …, and -1 for the outliers of dbscan.',
  arguments: [
    { name: 'columns', description: 'The numbers or times to compare. Required.', isAttribute: true },
    { name: 'method', description: 'By default kmeans.', choices: ['kmeans', 'dbscan'] },
    {
      name: 'scale',
      description: 'true measures each column in standard deviations.',
      choices: ['true', 'false'],
    },
    { name: 'n_clusters', description: 'kmeans: how many groups. By default 8.' },
    { name: 'max_iter', description: 'kmeans: the most steps to take. By default 50.' },
    { name: 'random_state', description: 'kmeans: the seed. By default 0.' },
    { name: 'eps', description: 'dbscan: how near neighbours are. By default 0.5.' },
    { name: 'min_samples', description: 'dbscan: how many rows within eps make a cluster. By default 5.' },
  ],

  async run(input, context) {
    const paths = context.arguments.names('columns');
    if (paths.length === 0 || paths.length > MAX_COLUMNS) {
      throw new AnalyticError(
        `Name 1 to ${MAX_COLUMNS} attributes to compare: WITH columns=[src_byte_count, dst_byte_count].`,
      );
    }
    const isScaled = context.arguments.flag('scale');
    const columns: number[][] = [];
    for (const path of paths) columns.push(await numericColumn(input, path));
    const { points, pointOfRow } = distinctPoints(isScaled ? columns.map(standardised) : columns, input.size);
    const labels = labelPoints(points, context);

    const sizes = new Map<number, number>();
    labels.forEach((label, point) => label !== NOISE && addTo(sizes, label, points.weights[point]));
    const ranks = new Map([...sizes].sort((a, b) => b[1] - a[1]).map(([label], rank) => [label, rank]));
    const cluster = Array.from(pointOfRow, (point) =>
      point < 0 ? null : (ranks.get(labels[point] ?? NOISE) ?? NOISE),
    );
    const incomplete = cluster.filter((label) => label === null).length;
    if (incomplete > 0)
      context.warn(`No cluster for ${counted(incomplete, 'row')} of ${input.name} with a missing value.`);
    return { added: { cluster } };
  },
};
