/** Distinct points. Point `i` has its coordinates at `i * dimensions`, and stands for `weights[i]` rows. */
export interface Points {
  dimensions: number;
  coordinates: Float64Array;
  weights: number[];
}

export function squaredDistance(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  dimensions: number,
): number {
  let sum = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const difference = (a[i * dimensions + axis] ?? 0) - (b[j * dimensions + axis] ?? 0);
    sum += difference * difference;
  }
  return sum;
}
