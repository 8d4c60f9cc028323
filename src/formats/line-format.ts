import { readLines, type RecordReader } from './lines.ts';
import type { Fields, Format, FormatName, ReadContext, Sample } from './record.ts';
import { SourceClock } from './time/clock.ts';

/** A format with one record a line. */
export interface LineFormatDefinition<Parts> {
  name: FormatName;
  /** Typical lines. A test checks that together they are detected, and that each is understood. */
  samples: readonly string[];
  /** The confidence when every line is recognised. It is higher for a more particular format. */
  confidence: number;
  recognises(line: string): boolean;
  /** Settles what the stamps leave open, where that takes a look ahead. */
  openClock?(context: ReadContext): Promise<SourceClock>;
  /** Sets a record's `time`, `host` and `parts`, or clears `isParsed`. */
  reader(clock: SourceClock, context: ReadContext): RecordReader<Parts>;
  fieldsOf(this: void, text: string): Fields;
}

const DETECTION_LINES = 400;

/** The share of the sample's lines that pass, from 0 to 1. */
export function shareOfLines(sample: Sample, passes: (line: string) => boolean): number {
  const lines = sample.lines.slice(0, DETECTION_LINES);
  return lines.length === 0 ? 0 : lines.filter(passes).length / lines.length;
}

export function defineLineFormat<Parts>(definition: LineFormatDefinition<Parts>): Format {
  return {
    name: definition.name,
    samples: [definition.samples.join('\n')],
    fieldsOf: definition.fieldsOf,
    detect(sample) {
      const share = shareOfLines(sample, (line) => definition.recognises(line));
      // Damaged and run-on lines must not hand a file to a more general format.
      return definition.confidence * (share >= 0.5 ? 0.9 + share / 10 : share);
    },
    async *read(context) {
      const clock = (await definition.openClock?.(context)) ?? new SourceClock(context);
      yield* readLines(context, definition.reader(clock, context));
    },
  };
}
