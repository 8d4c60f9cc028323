import type { Store } from '../../store/store.ts';

/** Long work lets the worker answer other calls this often. */
const TURN_MS = 30;

export type Pause = () => Promise<void>;

/** One revision of the store, and what has been worked out about it. */
export class Snapshot {
  readonly revision: number;
  private readonly kept = new Map<unknown, unknown>();
  private turnEndsAt = 0;

  /** `giveWay` resolves when nothing more urgent is under way. */
  constructor(
    readonly store: Store,
    private readonly giveWay?: () => Promise<unknown>,
  ) {
    this.revision = store.revision;
  }

  /** Cheap enough to await every few thousand rows. */
  readonly pause: Pause = async () => {
    if (performance.now() >= this.turnEndsAt) {
      await new Promise((resolve) => setTimeout(resolve));
      await this.giveWay?.();
      this.turnEndsAt = performance.now() + TURN_MS;
    }
    if (this.store.revision !== this.revision) throw new Error('The case changed while it was being read.');
  };

  /** What `build` gives, built once. A failure is not kept. */
  once<T>(build: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    let result = this.kept.get(build) as Promise<T> | undefined;
    if (!result) {
      this.kept.set(build, (result = build(this)));
      result.catch(() => this.kept.delete(build));
    }
    return result;
  }
}

/** Keeps the answer to the latest question only. A new question stops the work on the one before. */
export class Latest<T> {
  private current: { snapshot: Snapshot; key: string; answer: Promise<T> } | undefined;
  private questionCount = 0;

  answer(snapshot: Snapshot, question: unknown, work: (pause: Pause) => Promise<T>): Promise<T> {
    const key = JSON.stringify(question);
    if (this.current?.snapshot === snapshot && this.current.key === key) return this.current.answer;
    const number = ++this.questionCount;
    const answer = work(async () => {
      await snapshot.pause();
      if (number !== this.questionCount) throw new Error('A newer request took the place of this one.');
    });
    this.current = { snapshot, key, answer };
    answer.catch(() => {
      if (number === this.questionCount) this.current = undefined;
    });
    return answer;
  }
}

const STRIDE = 2 ** 16;

/** Calls `work` on consecutive stretches of `from..to`, pausing between them. */
export async function inStrides(
  from: number,
  to: number,
  pause: Pause,
  work: (start: number, end: number) => void,
): Promise<void> {
  for (let start = from; start < to; start += STRIDE) {
    work(start, Math.min(to, start + STRIDE));
    await pause();
  }
}
