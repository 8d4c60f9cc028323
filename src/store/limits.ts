/** The largest case. Each bound keeps an import inside a tab's memory and the range of its ids. */
export const LIMITS = {
  caseBytes: 4_000_000_000,
  records: 40_000_000,
  sources: 20_000,
  /** Of one type: distinct URLs, addresses, files, users; processes; connections with an id. */
  distinctEntities: 8_000_000,
  /** Of one type, together. */
  distinctTextBytes: 500_000_000,
  /** STIX bundles are resolved together, in memory. */
  bundleBytes: 500_000_000,
  entityTypes: 4_000,
} as const;

export class CaseTooLargeError extends Error {
  override readonly name = 'CaseTooLargeError';

  constructor(limit: number, what: string) {
    super(
      `A case holds at most ${limit.toLocaleString('en-US')} ${what}, and this would pass that. ` +
        'The case is as it was. Put these files in a case of their own, or split them.',
    );
  }
}

export class NoRoomError extends Error {
  override readonly name = 'QuotaExceededError';

  constructor() {
    super(
      'The browser has no room left, so the change was not saved. Export and delete a case, or free disk space.',
    );
  }
}
