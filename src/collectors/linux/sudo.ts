import type { LogEvent } from '../../entities/log-event.ts';
import type { SyslogParts } from '../../formats/syslog.ts';
import type { Collector, CollectorContext } from '../collector.ts';
import { repeatOf } from './repeats.ts';

const CONTINUED = /^ *(\S.{0,255}?) : \(command continued\) (.*)$/s;
/** The pieces of one command are written together. */
const PIECES_WITHIN_MS = 2000;
const MAX_WAITING = 64;

export const isSudo = (program: string): boolean => program === 'sudo' || program === 'sudo-rs';

/** The event of a line in which sudo ran or refused a command. Its user is the one who asked. */
export function sudoEvent(time: number, host: string | undefined, message: string): LogEvent | undefined {
  const at = message.indexOf('COMMAND=');
  const head = at < 0 || at > 8192 ? null : /^ *(\S.{0,255}?) : (.*)$/s.exec(message.slice(0, at));
  if (!head) return undefined;
  const details = head[2]!.split(/ ?; /).filter((detail) => detail !== '');
  const setting = (name: string): string | undefined =>
    details.find((detail) => detail.startsWith(`${name}=`))?.slice(name.length + 1);
  const refusal = /^[A-Z]+=/.test(details[0] ?? 'NONE=') ? undefined : details[0];
  const target = setting('USER');
  return {
    time,
    host,
    provider: 'sudo',
    action: 'sudo',
    outcome: refusal === undefined ? 'success' : 'failure',
    user: { login: head[1] },
    process: commandProcess(message.slice(at + 'COMMAND='.length), target, setting('PWD')),
    extra: { ...(target && { x_target_user: target }), ...(refusal && { x_reason: refusal }) },
  };
}

/** A command that was logged without a pid of its own. Each is a process by itself. */
export const commandProcess = (commandLine: string, login?: string, cwd?: string): LogEvent['process'] => ({
  name: /^\S*?([^\s/]+)(?:\s|$)/.exec(commandLine.slice(0, 4096))?.[1],
  commandLine,
  cwd,
  user: login === undefined ? undefined : { login },
  phase: 'start',
});

/** Puts together the commands that sudo splits over lines. */
export function startSudoLines(context: CollectorContext): Collector {
  const waiting: { event: LogEvent; recordIds: number[] }[] = [];
  const emitFirst = (): void => {
    const { event, recordIds } = waiting.shift()!;
    context.emit(event, recordIds);
  };
  return {
    take(record) {
      while (
        waiting[0] &&
        (record.time - waiting[0].event.time > PIECES_WITHIN_MS || waiting.length > MAX_WAITING)
      ) {
        emitFirst();
      }
      const parts = record.parts as SyslogParts | undefined;
      if (!parts || !isSudo(parts.program) || repeatOf(parts.message)) return false;
      const [, login, piece] = CONTINUED.exec(parts.message) ?? [];
      const begun =
        piece && waiting.findLast(({ event }) => event.host === record.host && event.user?.login === login);
      if (begun) {
        // sudo splits at a space, and drops it.
        begun.event.process!.commandLine += ` ${piece}`;
        begun.recordIds.push(record.id);
        return true;
      }
      const event = piece === undefined ? sudoEvent(record.time, record.host, parts.message) : undefined;
      if (event) waiting.push({ event, recordIds: [record.id] });
      return event !== undefined;
    },
    finish() {
      while (waiting.length > 0) emitFirst();
    },
  };
}
