import { expose, proxy, transfer, wrap } from 'comlink';
import type { OnProgress } from '../src/cases/exchange-api.ts';
import { OpenCase } from '../src/cases/open-case.ts';
import { openPageFile } from '../src/cases/page-files.ts';
import { keepErrorDetails } from '../src/cases/rpc.ts';
import { warmUp } from '../src/cases/warm-up.ts';
import type { RuntimeDirectory } from '../src/store/directory.ts';
import type { sha256 } from '../src/store/hashing.ts';
import type { Recorder } from '../src/store/tape/recorder.ts';
import { workers } from '../src/store/workers.ts';

const idleness = new AbortController();

const service = {
  case: undefined as OpenCase | undefined,

  /** Takes the ports of the other workers. */
  join(replay: MessagePort, hash: MessagePort): void {
    const record = wrap<Recorder>(replay);
    workers.sha256 = wrap<typeof sha256>(hash);
    workers.record = (job, client) =>
      record(
        job,
        proxy({ ...client, play: (tape) => client.play(tape).then((buffer) => transfer(buffer, [buffer])) }),
      );
  },

  warmUp: (): Promise<void> => warmUp(idleness.signal),

  async open(id: string, directory: MessagePort, isOnDisk: boolean, onProgress: OnProgress): Promise<void> {
    idleness.abort();
    const pageFile = isOnDisk ? await openPageFile(id) : undefined;
    service.case = await OpenCase.open(id, wrap<RuntimeDirectory>(directory), { pageFile, onProgress });
  },
};
export type CaseService = typeof service;

keepErrorDetails();
expose(service);
