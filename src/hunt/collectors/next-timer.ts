import type { ReplayInput, ReplayOptions } from '../../collectors/contract.ts';
import { countingSink } from '../../collectors/counting-sink.ts';
import { Run } from '../../collectors/run.ts';

/** Replays until a timer fires later than the position `after`, and gives that position. */
export async function findNextTimer(
  inputs: ReplayInput[],
  options: ReplayOptions,
  after: number,
  pause: () => Promise<void>,
): Promise<number | undefined> {
  let position = -1;
  let found: number | undefined;
  const stop = new Error('A timer has fired.');
  const run = new Run(
    { ...countingSink(), pause: () => (found === undefined ? pause() : Promise.reject(stop)) },
    {
      arriving: (record) => (position = record.id),
      closed(_collector, { closedBy }) {
        if (position > after && closedBy?.endsWith('-timer')) found ??= position;
      },
    },
  );
  await run.replay(inputs, options).catch((error: unknown) => {
    if (error !== stop) throw error;
  });
  return found;
}
