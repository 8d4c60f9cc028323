import type { LogRecord } from '../formats/record.ts';
import type { ReplaySink } from './contract.ts';

/** Numbers records and sessions from 0, and keeps nothing. */
export function countingSink(): ReplaySink {
  let records = 0;
  let sessions = 0;
  const ignore = (): void => {};
  return {
    record: (record: LogRecord) => void (record.id = records++),
    openSession: () => sessions++,
    flag: ignore,
    closeSession: ignore,
    event: ignore,
    warn: ignore,
    pause: () => Promise.resolve(),
  };
}
