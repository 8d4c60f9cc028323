import type { CloseReason } from '../../correlation/open-session.ts';
import { workspace } from '../cases/workspace.svelte.ts';

export const CLOSE_REASONS: Readonly<Record<CloseReason, string>> = {
  count: 'It reached its greatest number of records.',
  'wall-timer': 'The wall clock reached its deadline.',
  'event-timer': 'The event clock reached its deadline.',
  'end-record': 'A record ended it.',
  replaced: 'A new session took its key.',
  cleared: 'The script cleared it.',
  limit: 'It was closed to keep within a limit on memory.',
  'end-of-input': 'It was still open when the logs ended.',
};

/** `auth.log:12`. */
export const placeOf = ({ sourceId, line }: { sourceId: number; line: number }): string =>
  `${workspace.sources.find(({ id }) => id === sourceId)?.name ?? 'a removed file'}:${line}`;
