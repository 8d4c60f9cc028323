/** In place of a timer's number: there is no timer. */
export const NO_TIMER = -1;

/**
 * A clock and the timers that run on it, in a binary heap. A timer is a number and its data lie in
 * flat arrays: with tens of thousands open, following pointers would miss the cache at every level.
 */
export class TimerQueue<Owner> {
  /** Epoch milliseconds; -Infinity until the clock is first set. */
  now = -Infinity;
  /** No timer is due before this. */
  earliest = Infinity;
  size = 0;

  // By place in the heap. A deadline that moves later is sorted anew only when it reaches the top.
  private readonly timers: number[] = [];
  private readonly sortedAt: number[] = [];
  private readonly ranks: number[] = [];
  // By timer.
  private readonly deadlines: number[] = [];
  private readonly places: number[] = [];
  private readonly owners: (Owner | undefined)[] = [];
  private readonly unused: number[] = [];

  /** `rank` settles equal deadlines. */
  add(owner: Owner, rank: number, deadline: number): number {
    const timer = this.unused.pop() ?? this.owners.length;
    this.owners[timer] = owner;
    this.deadlines[timer] = deadline;
    this.places[timer] = this.size;
    this.settle(timer, deadline, rank, this.size++);
    return timer;
  }

  move(timer: number, deadline: number): void {
    const isEarlier = deadline < this.deadlines[timer]!;
    this.deadlines[timer] = deadline;
    if (!isEarlier) return;
    const place = this.places[timer]!;
    if (deadline < this.sortedAt[place]!) this.settle(timer, deadline, this.ranks[place]!, place);
  }

  remove(timer: number): void {
    const place = this.places[timer]!;
    const last = --this.size;
    this.owners[timer] = undefined;
    this.unused.push(timer);
    if (place < last) this.settle(this.timers[last]!, this.sortedAt[last]!, this.ranks[last]!, place);
    else if (last === 0) this.earliest = Infinity;
  }

  deadlineOf(timer: number): number {
    return this.deadlines[timer]!;
  }

  /** The owner of the first timer whose deadline, `earliest`, is at or before the clock. */
  due(): Owner | undefined {
    while (this.size > 0 && this.earliest <= this.now) {
      const top = this.timers[0]!;
      const deadline = this.deadlines[top]!;
      if (deadline === this.earliest) return this.owners[top];
      this.settle(top, deadline, this.ranks[0]!, 0);
    }
    return undefined;
  }

  private settle(timer: number, deadline: number, rank: number, from: number): void {
    const { sortedAt, ranks, size } = this;
    let at = from;
    for (let parent; at > 0 && this.follows((parent = (at - 1) >> 1), deadline, rank); at = parent) {
      this.copy(parent, at);
    }
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.follows(child, sortedAt[child + 1]!, ranks[child + 1]!)) child++;
      if (this.follows(child, deadline, rank)) break;
      this.copy(child, at);
      at = child;
    }
    this.timers[at] = timer;
    sortedAt[at] = deadline;
    ranks[at] = rank;
    this.places[timer] = at;
    this.earliest = sortedAt[0]!;
  }

  private follows(place: number, deadline: number, rank: number): boolean {
    const there = this.sortedAt[place]!;
    return there > deadline || (there === deadline && this.ranks[place]! > rank);
  }

  private copy(from: number, to: number): void {
    const timer = (this.timers[to] = this.timers[from]!);
    this.sortedAt[to] = this.sortedAt[from]!;
    this.ranks[to] = this.ranks[from]!;
    this.places[timer] = to;
  }
}
