/** From dropped files to evidence: unpacked, stored, hashed, and never kept twice. */
import type { SourceSettings } from '../formats/record.ts';
import { unpack } from '../input/unpack.ts';
import { evidenceFile, type KeptSource } from './catalog.ts';
import type { Draft } from './draft.ts';
import { CaseTooLargeError, LIMITS } from './limits.ts';
import type { SourceReport } from './source.ts';
import { workers } from './workers.ts';

const EMPTY_SHA256 = 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855';

/** A report with nothing read yet. */
export const blankReading = (): Omit<SourceReport, 'name' | 'bytes' | 'sha256' | 'settings'> => ({
  format: '',
  status: 'skipped',
  reason: undefined,
  records: 0,
  unparsed: 0,
  first: null,
  last: null,
  sessions: {},
  warnings: [],
  assumptions: [],
  roles: {},
  fields: [],
});

/** The reports of kept files are the draft's own sources, which the replay goes on to fill. */
export async function takeIn(
  draft: Draft,
  files: readonly File[],
  settings: SourceSettings,
): Promise<SourceReport[]> {
  const reports: SourceReport[] = [];
  draft.progress.totalBytes = files.reduce((sum, file) => sum + file.size, 0);
  for (const file of files) {
    const report = (name: string, bytes: number): SourceReport => ({
      name,
      bytes,
      sha256: '',
      settings,
      ...blankReading(),
    });
    for await (const { name, blob, lastModified, warnings, failure } of unpack(file, draft.work.signal)) {
      draft.progress.name = name;
      await draft.pause();
      const base = { ...report(name, blob.size), warnings };
      const reason = failure ?? refusalOf(draft, blob);
      if (reason !== undefined) reports.push({ ...base, status: 'failed', reason });
      else if (blob.size === 0) reports.push({ ...base, sha256: EMPTY_SHA256, reason: `${name} is empty.` });
      else reports.push(await keep(draft, base, blob, lastModified));
    }
    draft.progress.bytes += file.size;
  }
  return reports;
}

function refusalOf({ catalog: { sources } }: Draft, blob: Blob): string | undefined {
  if (sources.length >= LIMITS.sources) return new CaseTooLargeError(LIMITS.sources, 'files').message;
  const byteCount = sources.reduce((sum, source) => sum + source.bytes, blob.size);
  return byteCount > LIMITS.caseBytes ? new CaseTooLargeError(LIMITS.caseBytes, 'bytes').message : undefined;
}

async function keep(
  draft: Draft,
  report: SourceReport,
  blob: Blob,
  lastModified: number,
): Promise<SourceReport> {
  const { catalog, directory, hashes } = draft;
  const peers = catalog.sources.filter((source) => source.bytes === blob.size);
  const sha256 = peers.length > 0 ? await workers.sha256(blob) : undefined;
  for (const peer of peers) {
    if ((await draft.sha256(peer)) !== sha256) continue;
    // A huntflow may still name the file as it was dropped.
    const alias = report.name.slice(report.name.lastIndexOf('/') + 1);
    const isTaken = catalog.sources.some(({ name }) => name === alias || name.endsWith(`/${alias}`));
    if (!isTaken) catalog.aliases = { [alias]: peer.name, ...catalog.aliases };
    const reason = `${report.name} has the same content as ${peer.name}, which is already in the case.`;
    return { ...report, sha256, format: peer.format, status: 'duplicate', reason };
  }

  const id = catalog.nextSourceId++;
  await directory.commit(new Map([[evidenceFile(id), blob]]));
  // A live log can change under a dropped File, so everything reads the stored copy.
  const stored = await readEvidence(draft.directory, id);
  // One at a time, since hashing may hold a whole file in memory.
  const hash = sha256 ?? Promise.resolve(hashes.get(id - 1)).then(() => workers.sha256(stored));
  hashes.set(id, Promise.resolve(hash));
  hashes.get(id)?.catch(() => undefined);

  const source: KeptSource = { ...report, id, lastModified, unpackWarnings: report.warnings };
  catalog.sources.push(source);
  draft.staleSourceIds.add(id);
  return source;
}

export async function readEvidence(directory: Draft['directory'], sourceId: number): Promise<Blob> {
  const blob = await directory.read(evidenceFile(sourceId));
  if (!blob)
    throw new Error(`The case has lost ${evidenceFile(sourceId)}, the stored copy of one of its files.`);
  return blob;
}
