import type { KeptSource } from './catalog.ts';
import type { Draft } from './draft.ts';
import { readEvidence } from './intake.ts';
import { addWarning } from './reading.ts';

const COMPARED_BYTES = 4096;
/** Keeps the pairs few when thousands of small files begin in the same second. */
const MAX_COMPARED_SOURCES = 8;

/** A live log that was copied twice gives two files, of which the later begins with all of the earlier. */
export async function warnOfEarlierCopies(draft: Draft, group: KeptSource[]): Promise<void> {
  const byStart = new Map<string, KeptSource[]>();
  for (const source of group.toSorted((a, b) => a.bytes - b.bytes)) {
    if (source.first === null) continue;
    const shorterOnes = byStart.get(source.first) ?? [];
    for (const shorter of shorterOnes) {
      if (!(await endsAlike(draft, shorter, source))) continue;
      const message = `${source.name} (${source.records} records) begins with all of ${shorter.name} (${shorter.records}), so those records are counted twice. Remove the shorter file.`;
      addWarning(source, message);
      addWarning(shorter, message);
    }
    byStart.set(source.first, [...shorterOnes, source].slice(-MAX_COMPARED_SOURCES));
  }
}

/** Whether the longer file has the shorter one's last bytes at the same place. */
async function endsAlike({ directory }: Draft, shorter: KeptSource, longer: KeptSource): Promise<boolean> {
  const read = async ({ id }: KeptSource): Promise<string> =>
    (await readEvidence(directory, id))
      .slice(Math.max(0, shorter.bytes - COMPARED_BYTES), shorter.bytes)
      .text();
  return (await read(shorter)) === (await read(longer));
}
