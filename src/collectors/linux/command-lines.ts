import type { BuiltInCollector } from '../collector.ts';
import { startCronLines } from './cron.ts';
import { startSudoLines } from './sudo.ts';

/** Puts together what sudo and cron tell over several lines. It makes no sessions and has no settings. */
export const COMMAND_LINES: Pick<BuiltInCollector, 'formats' | 'start'> = {
  formats: ['syslog', 'journald'],
  start(context) {
    const sudo = startSudoLines(context);
    const cron = startCronLines(context);
    return {
      take: (record) => sudo.take(record) || cron.take(record),
      finish() {
        sudo.finish?.();
        cron.finish?.();
      },
    };
  },
};
