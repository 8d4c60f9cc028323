import type { ReplayInput } from '../collectors/contract.ts';
import {
  detach,
  type FieldValue,
  type FormatName,
  type LogRecord,
  type RecordOrigin,
} from '../formats/record.ts';
import { formatNamed } from '../formats/registry.ts';
import type { KeptSource } from './catalog.ts';
import { isDictionary, visitFields } from './field-names.ts';

const MAX_WARNINGS = 50;
/** Field names are gathered from the first records of a source, and from one in so many after. */
const FIELD_SAMPLE_HEAD = 3000;
const FIELD_SAMPLE_STEP = 251;
const MAX_FIELD_NAMES = 1000;

/** Reading one source failed; the others are unharmed. */
export class SourceFailure extends Error {
  constructor(
    readonly source: KeptSource,
    readonly reason: string,
  ) {
    super(`${source.name} could not be read: ${reason}`);
  }
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A record's fields as JSON, where the evidence cannot give them again. */
export function storedFields(record: LogRecord): string | undefined {
  const { format } = record.origin;
  return format.fieldsOf || (format.fieldReader && record.isParsed)
    ? undefined
    : JSON.stringify(record.fields);
}

export function addWarning({ warnings }: KeptSource, message: string): void {
  if (warnings.length > MAX_WARNINGS || warnings.includes(message)) return;
  warnings.push(warnings.length < MAX_WARNINGS ? message : 'There are more warnings than these.');
}

/** The source's records. Its warnings, assumptions and field names are noted on it as they are read. */
export function replayInput(source: KeptSource, content: Blob, sha256: () => Promise<string>): ReplayInput {
  const { settings, lastModified } = source;
  const format = formatNamed(source.format as FormatName);
  const origin: RecordOrigin = {
    sourceId: source.id,
    name: source.name,
    format,
    roles: { ...settings.roles },
  };
  const names = new Set<string>();
  const noteField = (name: string, value: FieldValue): void => {
    if (!isDictionary(value) && names.size < MAX_FIELD_NAMES && !names.has(name)) names.add(detach(name));
  };
  async function* batches(): AsyncIterable<LogRecord[]> {
    let untilSample = 0;
    let sampleCount = 0;
    try {
      const read = format.read({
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
      for await (const batch of read) {
        for (
          ;
          untilSample < batch.length;
          untilSample += ++sampleCount < FIELD_SAMPLE_HEAD ? 1 : FIELD_SAMPLE_STEP
        ) {
          visitFields(batch[untilSample]!.fields, noteField);
        }
        untilSample -= batch.length;
        yield batch;
      }
    } catch (error) {
      throw new SourceFailure(source, reasonOf(error));
    }
    source.fields = [...names];
    source.roles = origin.roles;
  }
  const { collector, clockOffsetSeconds } = settings;
  return { origin, batches: batches(), sha256, collector, clockOffsetSeconds };
}
