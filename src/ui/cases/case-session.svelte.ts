import type { OnProgress } from '../../cases/exchange-api.ts';
import type { CaseSnapshot } from '../../cases/open-case.ts';
import { isNamed, messageOf, namedError } from '../../cases/rpc.ts';
import type { ImportProgress, Source } from '../../store/source.ts';
import { caseApi, CaseConnection, type CaseApi } from './case-connection.ts';
import { CaseStorage } from './storage.svelte.ts';
import { prepareTeam } from './worker-team.ts';

export type SaveState = 'saved' | 'saving' | 'failed' | 'memory';

export interface Notice {
  id: number;
  tone: 'info' | 'error';
  text: string;
}

const CANCEL_GRACE_MS = 300;
const cancelled = (): Error => namedError('AbortError', 'Cancelled.');

/** The open case as the views see it, kept in step with its worker. `Workspace` says which case that is. */
export class CaseSession {
  readonly storage = new CaseStorage();
  current = $state.raw<{ id: string; name: string }>();
  sources = $state.raw<Source[]>([]);
  dataRevision = $state(0);
  variablesRevision = $state(0);
  documentsRevision = $state(0);
  progress = $state.raw<ImportProgress>();
  notices = $state.raw<Notice[]>([]);
  saveFailure = $state<string>();
  /** Some change, import or export is under way. */
  isBusy = $state(false);

  /** Stays valid when the worker is replaced. Functions among the arguments become callbacks. */
  readonly api: CaseApi = caseApi(
    (path, args) =>
      this.connection?.call(path, args) ?? Promise.reject(namedError('AbortError', 'No case is open.')),
  );

  private connection: CaseConnection | undefined;
  private connectedId = '';
  private seen: CaseSnapshot['revisions'] | undefined;
  private changes = Promise.resolve();
  private workCount = 0;
  private noticeCount = 0;

  get saveState(): SaveState {
    if (this.storage.unavailableReason !== undefined) return 'memory';
    if (this.isBusy) return 'saving';
    return this.saveFailure === undefined ? 'saved' : 'failed';
  }

  /** Runs a call that may change the case. When it settles, the change is stored and the revisions show it. */
  change<T>(work: (api: CaseApi, onProgress: OnProgress) => Promise<T>): Promise<T> {
    const result = this.busyWith(async (onProgress) => {
      const { connection } = this;
      try {
        return await work(this.api, onProgress);
      } finally {
        // If the worker is gone, its successor reports the state of the case.
        const following = this.follow().catch(() => undefined);
        // Cancelled work is over at once, however long the successor takes to open the case.
        if (connection === this.connection) await following;
      }
    });
    this.changes = Promise.allSettled([this.changes, result]).then(() => undefined);
    return result;
  }

  /** Resolves when every change that was begun has ended. */
  settle(): Promise<void> {
    return this.changes;
  }

  /** Stops what is under way, which then rejects with an `AbortError`. What was saved stays. */
  async cancel(): Promise<void> {
    const { connection } = this;
    void this.storage.service.abort();
    prepareTeam();
    if (!connection || (await connection.abort(CANCEL_GRACE_MS)) || connection !== this.connection) return;
    if (this.current) await this.restart();
    else this.disconnect();
  }

  notify(text: string, tone: Notice['tone'] = 'info'): void {
    const others = this.notices.filter((notice) => notice.text !== text);
    this.notices = [...others, { id: ++this.noticeCount, tone, text }];
  }

  /** Shows a failure that no view is waiting for. A cancellation is not one. */
  report(error: unknown): void {
    if (!isNamed(error, 'AbortError')) this.notify(messageOf(error), 'error');
  }

  dismiss(id: number): void {
    this.notices = this.notices.filter((notice) => notice.id !== id);
  }

  protected async busyWith<T>(work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
    let phase = 'quiet' as 'quiet' | 'reporting' | 'over';
    this.workCount++;
    this.isBusy = true;
    try {
      return await work((progress) => {
        // Progress travels on a channel of its own, and may arrive after the result.
        if (phase === 'over') return;
        phase = 'reporting';
        this.progress = progress;
      });
    } finally {
      if (phase === 'reporting') this.progress = undefined;
      phase = 'over';
      this.isBusy = --this.workCount > 0;
    }
  }

  protected connect(id: string): Promise<void> {
    this.connection?.end(cancelled());
    this.connectedId = id;
    this.seen = undefined;
    return this.busyWith(async (onProgress) => {
      let hasOpened = false;
      const connection = new CaseConnection(id, this.storage.service, onProgress, (reason) => {
        // A worker that dies while it opens the case would die again.
        if (!hasOpened) return;
        this.notify(
          `The case's worker stopped (${reason}) and was restarted. What was saved is kept.`,
          'error',
        );
        void this.restart();
      });
      this.connection = connection;
      await connection.opened;
      await this.follow();
      hasOpened = true;
    });
  }

  protected disconnect(): void {
    this.connection?.end(cancelled());
    this.connection = undefined;
    this.current = undefined;
    this.sources = [];
    this.saveFailure = undefined;
  }

  private async restart(): Promise<void> {
    try {
      await this.connect(this.connectedId);
    } catch (error) {
      if (isNamed(error, 'AbortError')) return;
      this.disconnect();
      this.report(error);
    }
  }

  private async follow(): Promise<void> {
    const { sources, revisions, notices, saveFailure } = await this.api.snapshot();
    if (revisions.data !== this.seen?.data) {
      this.sources = sources;
      this.dataRevision++;
    }
    if (revisions.variables !== this.seen?.variables) this.variablesRevision++;
    if (revisions.documents !== this.seen?.documents) this.documentsRevision++;
    this.seen = revisions;
    this.saveFailure = saveFailure;
    for (const text of notices) this.notify(text);
  }
}
