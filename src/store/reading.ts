import type { ReplayInput } from '../collectors/contract.ts';
import type { FormatName, LogRecord, RecordOrigin } from '../formats/record.ts';
import { formatNamed } from '../formats/registry.ts';
import type { KeptSource } from './catalog.ts';

const MAX_WARNINGS = 50;

/** Reading one source failed; the others are unharmed. */
export class SourceFailure extends Error {
  constructor(
    readonly source: KeptSource,
    cause: unknown,
  ) {
    super(`${source.name} could not be read: ${cause instanceof Error ? cause.message : String(cause)}`, {
      cause,
    });
  }
}

export function addWarning({ warnings }: KeptSource, message: string): void {
  if (warnings.length > MAX_WARNINGS || warnings.includes(message)) return;
  warnings.push(warnings.length < MAX_WARNINGS ? message : 'There are more warnings than these.');
}

/** The source's records. Its warnings and assumptions are noted on it as they are read. */
export function replayInput(source: KeptSource, content: Blob, sha256: () => Promise<string>): ReplayInput {
  const { settings, lastModified } = source;
  const format = formatNamed(source.format as FormatName);
  const origin: RecordOrigin = {
    sourceId: source.id,
    name: source.name,
    format,
    roles: { ...settings.roles },
  };
  async function* batches(): AsyncIterable<LogRecord[]> {
    try {
      yield* format.read({
        origin,
        content,
        settings,
        lastModified,
        assume(assumption) {
          source.assumptions = [
            ...source.assumptions.filter((a) => a.message !== assumption.message),
            assumption,
          ];
        },
        warn: (message) => addWarning(source, message),
      });
    } catch (error) {
      throw new SourceFailure(source, error);
    }
    source.roles = origin.roles;
  }
  const { collector, clockOffsetSeconds } = settings;
  return { origin, batches: batches(), sha256, collector, clockOffsetSeconds };
}
