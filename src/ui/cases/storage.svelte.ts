import { wrap, type Remote } from 'comlink';
import type { CaseLibrary, CaseSummary } from '../../cases/case-library.ts';
import { keepErrorDetails, namedError } from '../../cases/rpc.ts';
import type { StorageService } from '../../cases/storage-service.ts';
import type { Called } from './case-connection.ts';
import { lockCase } from './case-lock.ts';
import { startStorageWorker } from './storage-worker.ts';
import { formatBytes } from '../kit/format.ts';

/** The browser's storage as the page sees it: the cases, the room left, and how safe they are. */
export class CaseStorage {
  cases = $state.raw<CaseSummary[]>([]);
  /** Why cases are kept in memory only. */
  unavailableReason = $state<string>();
  estimate = $state.raw<{ usage: number; quota: number }>();
  /** The browser has promised not to evict the cases. */
  isPersistent = $state(false);
  service!: Remote<StorageService>;
  private worker: Worker | undefined;
  private hasAskedToPersist = false;

  get library(): Called<CaseLibrary> {
    return this.service.library as unknown as Called<CaseLibrary>;
  }

  get freeBytes(): number | undefined {
    return this.estimate && Math.max(0, this.estimate.quota - this.estimate.usage);
  }

  async start(): Promise<void> {
    keepErrorDetails();
    const worker = startStorageWorker();
    this.worker = worker;
    this.service = wrap<StorageService>(worker);
    this.unavailableReason = await new Promise((resolve, reject) => {
      worker.onerror = () =>
        reject(new Error('The app could not start its storage worker. Reload the page.'));
      this.service.start().then(resolve, reject);
    });
    await this.refresh();
  }

  /** The browser keeps a deleted Blob on disk for as long as a worker has a handle on it, even an unused one. */
  async releaseDeleted(): Promise<void> {
    if (this.unavailableReason !== undefined) return;
    this.worker?.terminate();
    await this.start();
  }

  async refresh(): Promise<void> {
    this.cases = await this.library.list();
  }

  async measure(): Promise<void> {
    if (this.unavailableReason || !('storage' in navigator)) return;
    const { usage, quota } = await navigator.storage.estimate().catch((): StorageEstimate => ({}));
    this.estimate = usage === undefined || quota === undefined ? undefined : { usage, quota };
    this.isPersistent = await navigator.storage.persisted().catch(() => false);
  }

  /** Firefox asks the user, so nothing waits for the answer. */
  askToPersist({ again = false } = {}): void {
    if ((this.hasAskedToPersist && !again) || this.unavailableReason || !('storage' in navigator)) return;
    this.hasAskedToPersist = true;
    navigator.storage.persist().then(
      (isGranted) => (this.isPersistent = isGranted),
      () => undefined,
    );
  }

  async requireRoom(bytes: number, what: string): Promise<void> {
    await this.measure();
    const free = this.freeBytes ?? Infinity;
    if (bytes <= free) return;
    throw namedError(
      'QuotaExceededError',
      `${what} needs about ${formatBytes(bytes)}, and the browser has ${formatBytes(free)} left. ` +
        'Export and delete a case, or free disk space.',
    );
  }

  /** Removes what a closed tab left of a bundle that it was opening. Resolves to whether there was any. */
  async removeAbandoned(): Promise<boolean> {
    let wasAny = false;
    for (const id of await this.library.pendingIds()) {
      const release = await lockCase(id);
      if (!release) continue;
      // Its tab may have finished while this one waited for the lock.
      if ((await this.library.pendingIds()).includes(id)) {
        await this.library.remove(id);
        wasAny = true;
      }
      release();
    }
    return wasAny;
  }
}
