import { bundleParts } from '../exchange/bundle/write.ts';
import { Locator } from '../hunt/explore/anchors.ts';
import { FINDINGS_DOCUMENT, readFindings } from '../hunt/explore/findings.ts';
import { Snapshot } from '../hunt/explore/snapshot.ts';
import { HuntSession } from '../hunt/hunt-session.ts';
import { NotebookApi } from '../hunt/notebook/notebook-api.ts';
import type { CellRemark } from '../hunt/notebook/verify.ts';
import { MemoryDirectory } from '../store/directory.ts';
import { workers } from '../store/workers.ts';
import type { WorkOptions } from '../store/source.ts';
import { messageOf } from './rpc.ts';
import { sourceDifferences } from './source-differences.ts';

export interface Verification {
  checked: { sources: number; variables: number; cells: number; findings: number };
  differences: string[];
  /** What could not be compared, and why. */
  skipped: string[];
}

const MAX_ENTITIES_COMPARED = 100_000;

async function compareHashes({ store }: HuntSession, result: Verification, work: WorkOptions): Promise<void> {
  const totalBytes = store.sources().reduce((sum, source) => sum + source.bytes, 0);
  let bytes = 0;
  for (const source of store.sources()) {
    work.signal?.throwIfAborted();
    work.onProgress?.({ phase: 'unpacking', name: source.name, bytes, totalBytes, records: 0 });
    const sha256 = await workers.sha256(await store.evidence(source.id));
    if (sha256 !== source.sha256) {
      result.differences.push(`${source.name}: the SHA-256 was ${source.sha256}, and is now ${sha256}.`);
    }
    bytes += source.bytes;
    result.checked.sources++;
  }
}

/** In any order, since entities are numbered as the sources were imported. */
async function valuesOf(hunt: HuntSession, name: string): Promise<string[]> {
  const entities = await hunt.interpreter.objectsOf(name, true);
  return entities.map((entity) => JSON.stringify(Object.entries(entity).sort())).sort();
}

async function compareVariables(hunt: HuntSession, copy: HuntSession, result: Verification): Promise<void> {
  const variables = hunt.interpreter.variables();
  for (const { name, entities, records, version } of variables) {
    // `_` is usually another name for the last result.
    if (name === '_' && variables.some((other) => other.name !== name && other.version === version)) continue;
    try {
      await copy.execute(`INFO ${name}`);
      const now = copy.symtable.get(name);
      if (now?.entities !== entities || now.records !== records) {
        result.differences.push(
          `Variable ${name} had ${entities} entities in ${records} records, and now has ${now?.entities} in ${now?.records}.`,
        );
      } else if (entities > MAX_ENTITIES_COMPARED) {
        result.skipped.push(`Variable ${name} is so large that only its size was compared.`);
      } else {
        const [stored, fresh] = [await valuesOf(hunt, name), await valuesOf(copy, name)];
        if (stored.some((entity, index) => entity !== fresh[index])) {
          result.differences.push(`Variable ${name} now has other values.`);
        }
      }
    } catch (error) {
      result.differences.push(`Variable ${name} cannot be made again: ${messageOf(error)}`);
    }
    result.checked.variables++;
  }
}

async function compareFindings(copy: HuntSession, result: Verification): Promise<void> {
  const locator = await Locator.build(new Snapshot(copy.store));
  for (const finding of readFindings(await copy.readDocument(FINDINGS_DOCUMENT))) {
    const label = `The finding on ${finding.location || finding.title}`;
    const subject = (await locator.locate(finding))?.subject;
    if (!subject) result.differences.push(`${label} is about something that the evidence does not hold.`);
    else if (finding.anchor.kind === 'record' && subject.title !== finding.title) {
      result.differences.push(`${label} quotes other text than that record has.`);
    }
    result.checked.findings++;
  }
}

async function compareCells(copy: HuntSession, result: Verification): Promise<void> {
  const { checked, differences, skipped } = await new NotebookApi(copy).verify();
  const describe = ({ position, message }: CellRemark): string => `Cell ${position}: ${message}`;
  result.checked.cells = checked;
  result.differences.push(...differences.map(describe));
  result.skipped.push(...skipped.map(describe));
}

/** Derives a scratch copy of the case from its evidence alone, and compares the two. Call it in `exclusive`. */
export async function verifyCase(hunt: HuntSession, work: WorkOptions = {}): Promise<Verification> {
  const result: Verification = {
    checked: { sources: 0, variables: 0, cells: 0, findings: 0 },
    differences: [],
    skipped: [],
  };
  await compareHashes(hunt, result, work);
  const runtimeDirectory = new MemoryDirectory();
  await runtimeDirectory.commit(await bundleParts(hunt.runtimeDirectory));
  const copy = await HuntSession.open({ runtimeDirectory, ...work });
  try {
    result.differences.push(...sourceDifferences(hunt.store.sources(), copy.store.sources()));
    await compareVariables(hunt, copy, result);
    await compareFindings(copy, result);
    // Last, because the cells set variables.
    await compareCells(copy, result);
  } finally {
    await copy.close();
  }
  return result;
}
