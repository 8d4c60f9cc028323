import { writeFileSync } from 'node:fs';
import { runnerImport } from 'vite';

const EVENTS_PER_MEGABYTE = 2000;

/** Writes a Security log of about that size, and gives its true totals. */
export async function makeEvtx(megabytes, path) {
  const { module } = await runnerImport('./tests/fixtures/evtx-writer.ts', { configFile: false });
  const records = megabytes * EVENTS_PER_MEGABYTE;
  const bytes = module.writeEvtx(module.securityEvents(records));
  writeFileSync(path, bytes);
  return { kind: 'evtx', bytes: bytes.length, records };
}
