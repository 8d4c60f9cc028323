/** Why a session closed, by its `closed_by`. */
export interface Closing {
  cause: string;
  /** The clock that the trigger ran on. */
  clock: string;
  /** The session may be incomplete. */
  isCutShort?: boolean;
}

const NO_CLOCK = 'None: no timer fired.';

const CLOSINGS = new Map<string, Closing>([
  ['end-record', { cause: 'Its last record arrived.', clock: NO_CLOCK }],
  ['count', { cause: 'It reached the number of records that its collector allows.', clock: NO_CLOCK }],
  [
    'wall-timer',
    { cause: 'Its timer ran out.', clock: "Wall clock: the latest time in any of the collector's files." },
  ],
  [
    'event-timer',
    { cause: 'Its timer ran out.', clock: "Event clock: the time in its own source's records." },
  ],
  ['replaced', { cause: 'A new session took its key.', clock: NO_CLOCK }],
  ['cleared', { cause: 'Its collector discarded it.', clock: NO_CLOCK }],
  [
    'limit',
    {
      cause: 'A bound on memory was reached, so it may go on in another session.',
      clock: NO_CLOCK,
      isCutShort: true,
    },
  ],
  ['end-of-input', { cause: 'It was still open when the logs ended.', clock: NO_CLOCK }],
]);

export const closingOf = (closedBy: string): Closing => CLOSINGS.get(closedBy) ?? { cause: '', clock: '' };
