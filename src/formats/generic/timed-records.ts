import type { FieldRoles, Fields, LogRecord, ReadContext } from '../record.ts';
import { SourceClock } from '../time/clock.ts';
import { type Stamp, wholeStamp } from '../time/stamp.ts';
import { guessRoles, roleValue } from './roles.ts';

type Read = (context: ReadContext) => AsyncIterable<LogRecord[]>;

/** For a look ahead, whose findings the real reading will report. */
export function quietly(context: ReadContext): ReadContext {
  const { origin, content, settings, lastModified } = context;
  return { origin, content, settings, lastModified, assume: () => undefined, warn: () => undefined };
}

/** Puts the user's roles, else the guessed ones, in force. An empty name takes a role away. */
export function settleRoles(context: ReadContext, guessed: FieldRoles): FieldRoles {
  const chosen = context.settings.roles ?? {};
  const roles: FieldRoles = Object.fromEntries(
    Object.entries({ ...guessed, ...chosen }).filter(([, path]) => path),
  );
  const guesses = Object.entries(guessed).filter(([role]) => !(role in chosen));
  if (guesses.length > 0) {
    const value = guesses.map(([role, path]) => `${role}: ${path}`).join(', ');
    context.assume({
      setting: 'roles',
      value,
      message: `Fields were guessed from their names and values (${value}).`,
    });
  }
  return (context.origin.roles = roles);
}

/** The records that `read` gives, with the time and host that their fields hold. */
export async function* timedRecords(
  context: ReadContext,
  sampled: Fields[],
  read: Read,
): AsyncGenerator<LogRecord[]> {
  const guess = guessRoles(sampled);
  const roles = settleRoles(context, guess.roles);
  const otherTimes = context.settings.roles?.time === undefined ? guess.otherTimes : [];
  const timeValue = (fields: Fields): string | number | undefined =>
    otherTimes.reduce((value, path) => value ?? roleValue(fields, path), roleValue(fields, roles.time));

  async function* stamps(): AsyncGenerator<(Stamp | undefined)[]> {
    for await (const batch of read(quietly(context))) {
      const found = batch.map((record) => wholeStamp(timeValue(record.fields)));
      // Epochs leave nothing to settle.
      if (!found.some(Boolean)) return;
      yield found;
    }
  }
  const clock = await SourceClock.survey(context, stamps());

  let untimed = 0;
  let example = '';
  for await (const batch of read(context)) {
    for (const record of batch) {
      if (!record.isParsed) continue;
      const value = timeValue(record.fields);
      record.time = clock.parse(value);
      record.host = roleValue(record.fields, roles.host)?.toString();
      if (!Number.isNaN(record.time) || untimed++ > 0) continue;
      example = `line ${record.line}${value === undefined ? '' : `, "${String(value).slice(0, 60)}"`}`;
    }
    yield batch;
  }
  if (!roles.time) context.warn("No field holds a time. Choose one in the source's settings.");
  else if (untimed > 0) {
    context.warn(
      `Records with no readable time in "${roles.time}": ${untimed} (first at ${example}). Each takes the time of the record before it.`,
    );
  }
}
