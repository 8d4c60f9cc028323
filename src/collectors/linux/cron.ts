import type { LogEvent } from '../../entities/log-event.ts';
import type { SyslogParts } from '../../formats/syslog.ts';
import type { Collector, CollectorContext } from '../collector.ts';
import { detachDeeply } from '../coverage.ts';

const CRON = /^(?:\/usr\/sbin\/)?crond?(?:\(pam_unix\))?$/i;
const TELLS_OF_JOB = /^(?:\(\S+\) CMD \(|(?:pam_unix\(crond?:session\): )?session opened )/;
/** Jobs start on the minute, and a busy host takes some seconds over them. */
const ONE_ROUND_MS = 20_000;
const MAX_ROUNDS = 10_000;
const MAX_LINES_IN_ROUND = 1000;

export const isCron = (program: string): boolean => CRON.test(program);

interface JobLine {
  event: LogEvent;
  recordId: number;
  pid: number;
}

/** The jobs that one user's tables start together on one host. */
interface Round {
  time: number;
  sessions: JobLine[];
  commands: JobLine[];
}

const byPid = (a: JobLine, b: JobLine): number => a.pid - b.pid;

/**
 * Makes one event of a job's PAM line and its CMD line. They lie in different files and come in
 * either order, and the command runs in a child, so they are paired in the order of their pids.
 */
export function startCronLines(context: CollectorContext): Collector {
  const rounds = new Map<string, Round>();

  function emit({ sessions, commands }: Round): void {
    sessions.sort(byPid);
    for (const [index, { event, recordId }] of commands.sort(byPid).entries()) {
      const session = sessions[index];
      context.emit(event, session ? [session.recordId, recordId].sort((a, b) => a - b) : recordId);
    }
    for (const { event, recordId } of sessions.slice(commands.length)) context.emit(event, recordId);
  }

  function finish(): void {
    rounds.forEach(emit);
    rounds.clear();
  }

  function roundOf({ host, user, time }: LogEvent): Round {
    const key = `${host} ${user?.login}`;
    const open = rounds.get(key);
    if (open) {
      const hasRoom = open.sessions.length + open.commands.length < MAX_LINES_IN_ROUND;
      if (hasRoom && Math.abs(time - open.time) <= ONE_ROUND_MS) return open;
      emit(open);
    } else if (rounds.size >= MAX_ROUNDS) finish();
    const round = { time, sessions: [], commands: [] };
    rounds.set(key, round);
    return round;
  }

  return {
    take(record) {
      const parts = record.parts as SyslogParts | undefined;
      if (!parts || !isCron(parts.program) || !TELLS_OF_JOB.test(parts.message)) return false;
      const event = detachDeeply(context.eventOf(record));
      if (event.action !== 'cron') return false;
      const round = roundOf(event);
      (event.process ? round.commands : round.sessions).push({
        event,
        recordId: record.id,
        pid: parts.pid ?? 0,
      });
      return true;
    },
    finish,
  };
}
