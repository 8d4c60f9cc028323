import type { Fields, Sample } from '../record.ts';
import { sampleJson } from './records.ts';

/** The confidence of a particular JSON format. It beats plain JSON when most objects are its own. */
export function jsonConfidence(
  sample: Sample,
  isOwn: (object: Fields) => boolean,
  arrayKey?: string,
): number {
  const objects = sampleJson(sample, arrayKey);
  return objects.filter(isOwn).length * 2 > objects.length ? 0.97 : 0;
}
