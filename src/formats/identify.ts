import { readBytes } from '../input/chunks.ts';
import { findEncoding, toUtf8 } from '../input/encoding.ts';
import { SAMPLE_BYTES } from './lines.ts';
import { binaryReason, knownFileReason, textReason, untimedFormat } from './not-a-log.ts';
import type { Assumption, Format, Sample, SourceSettings } from './record.ts';
import { formatNamed, FORMATS, GENERIC_CONFIDENCE, GENERIC_FORMATS } from './registry.ts';
import { sampleOf } from './sample.ts';

export type Identification =
  | { format: Format; content: Blob; assumptions: Assumption[]; warnings: string[] }
  | { format: undefined; reason: string };

const LEAST_CONFIDENCE = 0.15;

function detectFormat(sample: Sample): Format | undefined {
  let best: Format | undefined;
  let bestConfidence = LEAST_CONFIDENCE;
  for (const format of FORMATS) {
    if (bestConfidence > GENERIC_CONFIDENCE && GENERIC_FORMATS.includes(format)) break;
    const confidence = format.detect(sample);
    if (confidence > bestConfidence) [best, bestConfidence] = [format, confidence];
  }
  return best;
}

/**
 * The format of a file and its content as that format reads it, or why it is not a log. It rejects
 * only for a setting that is not valid.
 */
export async function identify(name: string, blob: Blob, settings: SourceSettings): Promise<Identification> {
  const chosen = settings.format && formatNamed(settings.format);
  if (blob.size === 0) return { format: undefined, reason: 'It is empty.' };

  const head = await readBytes(blob, 0, SAMPLE_BYTES);
  const evtx = formatNamed('evtx');
  if (
    chosen ? chosen === evtx : evtx.detect({ name, bytes: head, text: '', lines: [] }) >= LEAST_CONFIDENCE
  ) {
    return { format: evtx, content: blob, assumptions: [], warnings: [] };
  }
  const knownReason = knownFileReason(name, head);
  if (knownReason) return { format: undefined, reason: knownReason };

  const found = settings.encoding ? { name: settings.encoding, isGuess: false } : await findEncoding(blob);
  const content = await toUtf8(blob, found?.name ?? 'utf-8');
  const sample = await sampleOf(name, content);
  const hinted = settings.roles?.time ? untimedFormat(sample) : undefined;
  // A log with a damaged stretch looks binary, so the formats have their say even then.
  const format = chosen ?? detectFormat(sample) ?? (hinted && formatNamed(hinted));
  if (!format) return { format: undefined, reason: found ? textReason(sample) : binaryReason(name) };

  const assumptions: Assumption[] = [];
  if (found?.isGuess) {
    const message = `It is not UTF-8 and names no encoding, so it was read as ${found.name}. If letters look wrong, set the source's encoding.`;
    assumptions.push({ setting: 'encoding', value: found.name, message });
  }
  return { format, content, assumptions, warnings: assumptions.map(({ message }) => message) };
}
