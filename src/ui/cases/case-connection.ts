import { proxy, transfer, type Remote } from 'comlink';
import type { OnProgress } from '../../cases/exchange-api.ts';
import type { OpenCase } from '../../cases/open-case.ts';
import { messageOf, namedError } from '../../cases/rpc.ts';
import type { StorageService } from '../../cases/storage-service.ts';
import { takeTeam } from './worker-team.ts';

/** An object as it is called across a worker: every method, at any depth, returns a promise. */
export type Called<T> = {
  [Key in keyof T]: T[Key] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : Called<T[Key]>;
};
export type CaseApi = Called<OpenCase>;
type Call = (path: string[], args: unknown[]) => Promise<unknown>;

/** Turns `api.a.b(x)` into `call(['a', 'b'], [x])`, so that one `api` outlives any worker. */
export function caseApi(call: Call): CaseApi {
  const at = (path: string[]): unknown =>
    new Proxy(() => undefined, {
      get: (_, key) => (typeof key === 'symbol' || key === 'then' ? undefined : at([...path, key])),
      apply: (_, __, args: unknown[]) => call(path, args),
    });
  return at([]) as CaseApi;
}

/** After one of these, WebAssembly's memory or the heap can no longer be trusted. */
const isFatal = (error: unknown): boolean =>
  error instanceof Error &&
  (error.name === 'RuntimeError' || /^(Array buffer allocation failed|out of memory)/.test(error.message));

/** One life of the open case's workers. Ending it rejects every call that is under way. */
export class CaseConnection {
  readonly opened: Promise<void>;
  private readonly team = takeTeam((reason) => this.crash(reason));
  private readonly pending = new Set<(reason: Error) => void>();
  private endedBy: Error | undefined;

  constructor(
    id: string,
    storage: Remote<StorageService>,
    onProgress: OnProgress,
    private readonly onCrash: (reason: string) => void,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.opened = this.track(async () => {
      const isOnDisk = await storage.serveDirectory(id, transfer(port1, [port1]));
      await this.team.service.open(id, transfer(port2, [port2]), isOnDisk, proxy(onProgress));
    });
  }

  call(path: string[], args: unknown[]): Promise<unknown> {
    return this.track(async () => {
      await this.opened;
      const method = ['case', ...path].reduce<unknown>(
        (parent, key) => (parent as Record<string, unknown>)[key],
        this.team.service,
      ) as (...args: unknown[]) => Promise<unknown>;
      return method(...args.map((arg) => (typeof arg === 'function' ? proxy(arg) : arg)));
    });
  }

  /** Asks the calls under way to stop, and resolves to whether they did so in time. */
  async abort(graceMs: number): Promise<boolean> {
    const underWay = [...this.pending];
    if (underWay.length === 0) return true;
    this.call(['abort'], []).catch(() => undefined);
    await new Promise((resolve) => setTimeout(resolve, graceMs));
    return !underWay.some((call) => this.pending.has(call));
  }

  end(reason: Error): void {
    this.endedBy ??= reason;
    this.team.terminate();
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
  }

  private crash(reason: string): void {
    if (this.endedBy) return;
    this.end(namedError('WorkerCrashError', `The worker that holds the case stopped: ${reason}`));
    this.onCrash(reason);
  }

  private track<T>(work: () => Promise<T>): Promise<T> {
    if (this.endedBy) return Promise.reject(this.endedBy);
    return new Promise<T>((resolve, reject) => {
      this.pending.add(reject);
      work()
        .then(resolve, (error: Error) => (isFatal(error) ? this.crash(messageOf(error)) : reject(error)))
        .finally(() => this.pending.delete(reject));
    });
  }
}
