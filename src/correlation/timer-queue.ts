export class Timer<Owner> {
  /** Where the heap has it. A deadline that moves later is re-sorted only when it reaches the top. */
  sortedAt: number;
  index = -1;

  constructor(
    readonly queue: TimerQueue<Owner>,
    readonly owner: Owner,
    /** Settles equal deadlines. */
    readonly rank: number,
    public deadline: number,
  ) {
    this.sortedAt = deadline;
  }
}

const precedes = <Owner>(a: Timer<Owner>, b: Timer<Owner>): boolean =>
  a.sortedAt < b.sortedAt || (a.sortedAt === b.sortedAt && a.rank < b.rank);

/** A clock and the timers that run on it, in a binary heap. */
export class TimerQueue<Owner> {
  /** Epoch milliseconds; -Infinity until the clock is first set. */
  now = -Infinity;
  /** No timer is due before this. */
  earliest = Infinity;
  private readonly heap: Timer<Owner>[] = [];

  get size(): number {
    return this.heap.length;
  }

  add(owner: Owner, rank: number, deadline: number): Timer<Owner> {
    const timer = new Timer(this, owner, rank, deadline);
    this.heap.push(timer);
    this.settle(timer, this.heap.length - 1);
    return timer;
  }

  move(timer: Timer<Owner>, deadline: number): void {
    timer.deadline = deadline;
    if (deadline >= timer.sortedAt) return;
    timer.sortedAt = deadline;
    this.settle(timer, timer.index);
  }

  remove(timer: Timer<Owner>): void {
    const last = this.heap.pop();
    if (last && last !== timer) this.settle(last, timer.index);
    else if (this.heap.length === 0) this.earliest = Infinity;
  }

  /** The earliest timer whose deadline is at or before the clock. It stays in the queue. */
  due(): Timer<Owner> | undefined {
    while (this.earliest <= this.now) {
      const top = this.heap[0];
      if (!top || top.deadline === top.sortedAt) return top;
      top.sortedAt = top.deadline;
      this.settle(top, 0);
    }
    return undefined;
  }

  private settle(timer: Timer<Owner>, from: number): void {
    const { heap } = this;
    let at = from;
    while (at > 0) {
      const parent = heap[(at - 1) >> 1]!;
      if (!precedes(timer, parent)) break;
      heap[at] = parent;
      parent.index = at;
      at = (at - 1) >> 1;
    }
    for (let next = 2 * at + 1; next < heap.length; next = 2 * at + 1) {
      if (next + 1 < heap.length && precedes(heap[next + 1]!, heap[next]!)) next++;
      const child = heap[next]!;
      if (!precedes(child, timer)) break;
      heap[at] = child;
      child.index = at;
      at = next;
    }
    heap[at] = timer;
    timer.index = at;
    this.earliest = heap[0]!.sortedAt;
  }
}
