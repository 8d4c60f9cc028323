import { expose, wrap } from 'comlink';
import type { OnProgress } from '../src/cases/exchange-api.ts';
import { OpenCase } from '../src/cases/open-case.ts';
import { keepErrorDetails } from '../src/cases/rpc.ts';
import type { RuntimeDirectory } from '../src/store/directory.ts';
import { useHasher, type sha256 } from '../src/store/hashing.ts';

/** Hashing takes as long as reading a log, so it runs on another core. */
function hashInWorker(): typeof sha256 {
  const worker = new Worker(new URL('./hash.worker.ts', import.meta.url), { type: 'module' });
  const hash = wrap<typeof sha256>(worker);
  // Unless it is cancelled, the event would also be reported as a crash of this worker.
  const lost = new Promise<never>((_, reject) => {
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error('The worker that hashes evidence could not run.'));
    };
  });
  return (blob) => Promise.race([hash(blob), lost]);
}

const service = {
  case: undefined as OpenCase | undefined,
  async open(id: string, directory: MessagePort, onProgress: OnProgress): Promise<void> {
    service.case = await OpenCase.open(id, wrap<RuntimeDirectory>(directory), onProgress);
  },
};
export type CaseService = typeof service;

keepErrorDetails();
useHasher(hashInWorker());
expose(service);
