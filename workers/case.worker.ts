import { expose, proxy, transfer, wrap } from 'comlink';
import type { OnProgress } from '../src/cases/exchange-api.ts';
import { OpenCase } from '../src/cases/open-case.ts';
import { keepErrorDetails } from '../src/cases/rpc.ts';
import type { RuntimeDirectory } from '../src/store/directory.ts';
import type { sha256 } from '../src/store/hashing.ts';
import type { Recorder, ReplayOutcome } from '../src/store/tape/recorder.ts';
import { workers } from '../src/store/workers.ts';

/** Makes a call to the worker reject, rather than wait for ever, when the worker is lost. */
function guard(worker: Worker, job: string): <T>(call: Promise<T>) => Promise<T> {
  // Unless it is cancelled, the event would also be reported as a crash of this worker.
  const lost = new Promise<never>((_, reject) => {
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(`The worker that ${job} could not run.`));
    };
  });
  return (call) => Promise.race([call, lost]);
}

function hashInWorker(): typeof sha256 {
  const worker = new Worker(new URL('./hash.worker.ts', import.meta.url), { type: 'module' });
  const [hash, guarded] = [wrap<typeof sha256>(worker), guard(worker, 'hashes evidence')];
  return (blob) => guarded(hash(blob));
}

function recordInWorker(): Recorder {
  const worker = new Worker(new URL('./replay.worker.ts', import.meta.url), { type: 'module' });
  const [record, guarded] = [wrap<Recorder>(worker), guard(worker, 'reads logs')];
  return (job, client) =>
    guarded<ReplayOutcome>(
      record(
        job,
        proxy({ ...client, play: (tape) => client.play(tape).then((buffer) => transfer(buffer, [buffer])) }),
      ),
    );
}

const service = {
  case: undefined as OpenCase | undefined,
  async open(id: string, directory: MessagePort, onProgress: OnProgress): Promise<void> {
    service.case = await OpenCase.open(id, wrap<RuntimeDirectory>(directory), onProgress);
  },
};
export type CaseService = typeof service;

keepErrorDetails();
workers.sha256 = hashInWorker();
workers.record = recordInWorker();
expose(service);
