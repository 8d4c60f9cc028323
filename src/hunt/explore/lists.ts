/** The first index below `length` that passes, when all that pass come after all that fail. */
export function firstPassing(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A list of unsigned 32-bit integers, at four bytes each. */
export class IntegerList {
  length = 0;
  private items = new Uint32Array(256);

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new Uint32Array(this.length * 2);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  /** Gives the items, and lets go of the spare room. */
  finish(): Uint32Array {
    const items = this.items.slice(0, this.length);
    this.items = new Uint32Array(1);
    this.length = 0;
    return items;
  }
}

/** Rising ids and their positions. One import's ids are consecutive, so only each run's start is kept. */
export class IdRuns {
  length = 0;
  private readonly firstIds: number[] = [];
  private readonly firstPositions: number[] = [];
  private nextId = -1;

  /** Returns the id's position. */
  push(id: number): number {
    if (id !== this.nextId) {
      this.firstIds.push(id);
      this.firstPositions.push(this.length);
    }
    this.nextId = id + 1;
    return this.length++;
  }

  idAt(position: number): number {
    const run = runOf(this.firstPositions, position);
    return this.firstIds[run]! + position - this.firstPositions[run]!;
  }

  /** -1 for an id that is not here. */
  positionOf(id: number): number {
    const run = runOf(this.firstIds, id);
    if (run < 0) return -1;
    const position = this.firstPositions[run]! + id - this.firstIds[run]!;
    const end = run + 1 < this.firstPositions.length ? this.firstPositions[run + 1]! : this.length;
    return position < end ? position : -1;
  }
}

function runOf(starts: readonly number[], value: number): number {
  if (starts.length === 1) return value >= starts[0]! ? 0 : -1;
  return firstPassing(starts.length, (run) => starts[run]! > value) - 1;
}
