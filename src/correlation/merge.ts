import { Cursor, type MergeInput } from './cursor.ts';

const RECORDS_BETWEEN_PAUSES = 4096;

export interface MergeVisitor<Input extends MergeInput> {
  /** Handles the cursor's head record. True asks for a pause before the next. */
  visit(cursor: Cursor<Input>): boolean;
  /** Awaited every few thousand records. It rejects to stop the merge. */
  pause(): Promise<void>;
}

const precedes = (a: Cursor, b: Cursor): boolean =>
  a.mergeTime < b.mergeTime || (a.mergeTime === b.mergeTime && a.rank < b.rank);

/** Sorts by first time, then by hash, so that the order of adding files does not matter. */
async function rank(cursors: Cursor[]): Promise<void> {
  const hashes = new Map<Cursor, string>();
  for (const cursor of cursors) {
    const isTied = cursors.some((other) => other !== cursor && other.mergeTime === cursor.mergeTime);
    hashes.set(cursor, isTied ? await cursor.input.sha256() : '');
  }
  const byHash = (a: Cursor, b: Cursor): number =>
    Number(hashes.get(a)! > hashes.get(b)!) - Number(hashes.get(a)! < hashes.get(b)!);
  cursors.sort((a, b) => (a.mergeTime === b.mergeTime ? byHash(a, b) : a.mergeTime - b.mergeTime));
  cursors.forEach((cursor, index) => (cursor.rank = index));
}

/** Moves the first cursor back to its place in the otherwise sorted list. */
function resort<Input extends MergeInput>(cursors: Cursor<Input>[]): void {
  const moved = cursors[0]!;
  let at = 0;
  for (; at + 1 < cursors.length && precedes(cursors[at + 1]!, moved); at++) cursors[at] = cursors[at + 1]!;
  cursors[at] = moved;
}

/** Visits records until a pause is due (true) or the first cursor needs a refill (false). */
function drain<Input extends MergeInput>(cursors: Cursor<Input>[], visitor: MergeVisitor<Input>): boolean {
  for (let count = 1; ; count++) {
    const cursor = cursors[0]!;
    const wantsPause = visitor.visit(cursor);
    if (!cursor.step()) return false;
    if (cursors.length > 1) resort(cursors);
    if (wantsPause || count === RECORDS_BETWEEN_PAUSES) return true;
  }
}

/** Visits the records of all inputs by time. Each input keeps its own order. */
export async function mergeByTime<Input extends MergeInput>(
  inputs: readonly Input[],
  hostOffsetSeconds: Readonly<Record<string, number>>,
  visitor: MergeVisitor<Input>,
): Promise<void> {
  const offsets = new Map(Object.entries(hostOffsetSeconds).map(([host, seconds]) => [host, seconds * 1000]));
  const all = inputs.map((input) => new Cursor(input, offsets));
  try {
    const cursors: Cursor<Input>[] = [];
    for (const cursor of all) if (await cursor.refill()) cursors.push(cursor);
    await rank(cursors);
    while (cursors.length > 0) {
      if (!drain(cursors, visitor)) {
        if (await cursors[0]!.refill()) resort(cursors);
        else cursors.shift();
      }
      await visitor.pause();
    }
  } finally {
    await Promise.allSettled(all.map((cursor) => cursor.release()));
  }
}
