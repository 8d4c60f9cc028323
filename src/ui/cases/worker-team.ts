import { transfer, wrap } from 'comlink';
import type { CaseService } from '../../../workers/case.worker.ts';

/**
 * The workers of one open case. The page starts them all, because a Firefox worker that starts
 * workers of its own sometimes never runs again.
 */
export class WorkerTeam {
  private readonly holder = new Worker(new URL('../../../workers/case.worker.ts', import.meta.url), {
    type: 'module',
  });
  private readonly helpers = [
    new Worker(new URL('../../../workers/replay.worker.ts', import.meta.url), { type: 'module' }),
    new Worker(new URL('../../../workers/hash.worker.ts', import.meta.url), { type: 'module' }),
  ];
  readonly service = wrap<CaseService>(this.holder);

  constructor(public onError: (reason: string) => void) {
    for (const worker of [this.holder, ...this.helpers])
      worker.onerror = (event) => this.onError(event.message || 'its script could not be loaded');
    const [replay, hash] = this.helpers.map((helper) => {
      const { port1, port2 } = new MessageChannel();
      helper.postMessage(port1, [port1]);
      return transfer(port2, [port2]);
    });
    void this.service.join(replay!, hash!);
  }

  terminate(): void {
    for (const worker of [this.holder, ...this.helpers]) worker.terminate();
  }
}

let spare: WorkerTeam | undefined;

/** Starts the next case's workers ahead of need. */
export const prepareTeam = (): WorkerTeam =>
  (spare ??= new WorkerTeam(() => {
    spare?.terminate();
    spare = undefined;
  }));

/** For when there is time to spare. A case that opens cuts it short, and reports any real failure. */
export function warmTeam(): void {
  if (!spare)
    prepareTeam()
      .service.warmUp()
      .catch(() => undefined);
}

export function takeTeam(onError: (reason: string) => void): WorkerTeam {
  const team = spare ?? new WorkerTeam(onError);
  spare = undefined;
  team.onError = onError;
  return team;
}
