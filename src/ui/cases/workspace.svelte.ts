import { proxy } from 'comlink';
import type { CaseSummary } from '../../cases/case-library.ts';
import { isNamed, messageOf, namedError } from '../../cases/rpc.ts';
import { isBundle } from '../../exchange/bundle/recognise.ts';
import type { SourceSettings } from '../../formats/record.ts';
import type { SourceReport } from '../../store/source.ts';
import { lockCase, type Release } from './case-lock.ts';
import { CaseSession } from './case-session.svelte.ts';
import { lastCaseId, rememberCase } from './last-case.ts';
import { offline, onLaunchWithFiles } from './offline.svelte.ts';
import { scriptingApi } from './scripting.ts';
import { prepareTeam } from './worker-team.ts';

export type { CaseApi } from './case-connection.ts';

/** A case holds its evidence and a database of about the same size. */
const STORED_BYTES_PER_BYTE = 2;
/** Below this, trying is quicker than asking the browser for its estimate. */
const LARGE_IMPORT_BYTES = 1_000_000;

const isHuntbook = (file: File): boolean => /\.(hf|ipynb)$/i.test(file.name);

const nameFor = (files: File[]): string =>
  files.length > 1 ? `${files[0]?.name} and ${files.length - 1} more` : (files[0]?.name ?? '');

/** Which case this tab has open, and all that makes, opens and removes cases. */
export class Workspace extends CaseSession {
  /** The cases are listed, and the last one has been reopened. */
  isStarted = $state(false);
  lastReports = $state.raw<SourceReport[]>([]);
  /** A case that this tab wants while another has it open. */
  elsewhere = $state.raw<{ id: string; name: string; wasTaken: boolean }>();
  /** Encrypted bundles that wait for their passphrase. */
  lockedBundles = $state.raw<File[]>([]);

  private starting: Promise<void> | undefined;
  private switching: Promise<unknown> = Promise.resolve();
  private release: Release | undefined;

  get cases(): CaseSummary[] {
    return this.storage.cases;
  }

  start(): Promise<void> {
    return (this.starting ??= this.resume());
  }

  createCase(name: string): Promise<void> {
    return this.inTurn(() => this.enterNew(name));
  }

  /** If another tab has the case, this sets `elsewhere` instead, unless told to take over. */
  openCase(id: string, { takeOver = false } = {}): Promise<void> {
    return this.inTurn(async () => {
      if (this.current?.id !== id) await this.enter(id, takeOver);
    });
  }

  closeCase(): Promise<void> {
    return this.inTurn(async () => {
      await this.settle();
      this.disconnect();
      this.elsewhere = undefined;
      rememberCase(undefined);
      await this.storage.refresh();
    });
  }

  /** Makes a case unless one is open. */
  ensureCase(name: string): Promise<void> {
    return this.inTurn(async () => {
      if (!this.current) await this.enterNew(name);
    });
  }

  async renameCase(id: string, name: string): Promise<void> {
    await this.storage.library.rename(id, name);
    await this.storage.refresh();
    if (this.current?.id === id) this.current = { id, name: this.nameOf(id) };
  }

  duplicateCase(id: string): Promise<void> {
    return this.inTurn(async () => {
      await this.settle();
      await this.storage.refresh();
      await this.storage.requireRoom(this.cases.find((each) => each.id === id)?.bytes ?? 0, 'A copy');
      await this.busyWith(() => this.storage.library.duplicate(id, `Copy of ${this.nameOf(id)}`));
      await this.storage.refresh();
    });
  }

  deleteCase(id: string): Promise<void> {
    return this.inTurn(async () => {
      if (this.current?.id === id) this.disconnect();
      const release = await lockCase(id);
      if (!release) throw new Error(`"${this.nameOf(id)}" is open in another tab. Close it there first.`);
      await this.storage.library.remove(id).finally(release);
      if (this.elsewhere?.id === id) this.elsewhere = undefined;
      await (this.current ? this.storage.refresh() : this.storage.releaseDeleted());
    });
  }

  /** What a drop does: a bundle opens as a new case, the rest joins the open one. Failures become notices. */
  async addFiles(files: File[], settings: SourceSettings = {}): Promise<SourceReport[]> {
    const areBundles = await Promise.all(files.map(isBundle));
    for (const bundle of files.filter((_, index) => areBundles[index])) {
      await this.openBundle(bundle).catch((error: unknown) => {
        if (isNamed(error, 'PassphraseError')) this.lockedBundles = [...this.lockedBundles, bundle];
        else if (!isNamed(error, 'AbortError')) this.notify(`${bundle.name}: ${messageOf(error)}`, 'error');
      });
    }
    const others = files.filter((_, index) => !areBundles[index]);
    const logs = others.filter((file) => !isHuntbook(file));
    try {
      const reports = logs.length > 0 ? await this.addSources(logs, settings) : [];
      for (const huntbook of others.filter(isHuntbook)) {
        await this.ensureCase(huntbook.name);
        await (await import('../hunt/actions.ts')).openHuntbook(huntbook);
      }
      return reports;
    } catch (error) {
      this.report(error);
      return [];
    }
  }

  addSources(files: File[], settings: SourceSettings = {}): Promise<SourceReport[]> {
    return this.busyWith(async (showProgress) => {
      const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
      showProgress({ phase: 'unpacking', name: files[0]?.name ?? '', bytes: 0, totalBytes, records: 0 });
      if (!this.current) prepareTeam();
      await this.start();
      if (totalBytes > LARGE_IMPORT_BYTES) {
        await this.storage.requireRoom(totalBytes * STORED_BYTES_PER_BYTE, `Importing ${nameFor(files)}`);
      }
      await this.ensureCase(nameFor(files));
      return (this.lastReports = await this.change((api) => api.addSources(files, settings, showProgress)));
    });
  }

  async openSample(): Promise<void> {
    await this.busyWith(async () => {
      await this.createCase('Sample incident (made up)');
      await this.change((api, onProgress) => api.sample.load(onProgress));
    });
  }

  /** The case stays hidden until all of the bundle is checked and its evidence has been read. */
  openBundle(bundle: Blob, passphrase?: string): Promise<void> {
    return this.inTurn(async () => {
      const { library, service } = this.storage;
      const previous = this.current;
      await this.storage.measure();
      const { id } = await library.create('', { isPending: true });
      const release = await lockCase(id);
      try {
        const options = { passphrase, maxBytes: this.storage.freeBytes };
        const name = await this.busyWith((onProgress) =>
          service.unpackBundle(id, bundle, options, proxy(onProgress)),
        );
        await this.settle();
        this.disconnect();
        await this.connect(id);
        await this.api.exchange.checkDocuments();
        await library.rename(id, name);
      } catch (error) {
        const hasLeft = !this.current;
        if (hasLeft) this.disconnect();
        await library.remove(id);
        if (hasLeft && previous) await this.enter(previous.id);
        throw error;
      } finally {
        release?.();
      }
      await this.hold(id, true);
      await this.show(id);
    });
  }

  protected override disconnect(): void {
    super.disconnect();
    this.release?.();
    this.release = undefined;
    this.lastReports = [];
  }

  private async resume(): Promise<void> {
    window.windhover = scriptingApi(this);
    void offline.start();
    onLaunchWithFiles((files) => this.addFiles(files));
    window.addEventListener('beforeunload', (event) => {
      if (this.current && ['saving', 'memory'].includes(this.saveState)) event.preventDefault();
    });
    try {
      await this.storage.start();
      void this.storage.removeAbandoned().then((wasAny) => {
        if (wasAny)
          this.notify('Opening a bundle was interrupted, and nothing of it was kept. Drop it again.');
      });
      const id = lastCaseId();
      if (id && this.cases.some((each) => each.id === id)) await this.enter(id);
    } catch (error) {
      this.report(error);
    }
    this.isStarted = true;
  }

  /** Cases are opened and closed one at a time, in the order asked. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.start(), this.switching]).then(work);
    this.switching = result.catch(() => undefined);
    return result;
  }

  private async enterNew(name: string): Promise<void> {
    await this.enter((await this.storage.library.create(name)).id);
  }

  private async enter(id: string, takeOver = false): Promise<void> {
    await this.settle();
    this.disconnect();
    if (!(await this.hold(id, takeOver))) return;
    try {
      await this.connect(id);
    } catch (error) {
      this.disconnect();
      if (isNamed(error, 'AbortError')) throw error;
      throw namedError('CaseError', `"${this.nameOf(id)}" could not be opened: ${messageOf(error)}`);
    }
    await this.show(id);
  }

  private async hold(id: string, steal: boolean): Promise<boolean> {
    const onLost = (): void => {
      if (this.release !== release) return;
      this.disconnect();
      this.elsewhere = { id, name: this.nameOf(id), wasTaken: true };
    };
    const release: Release | undefined = await lockCase(id, { steal, onLost });
    this.release = release;
    this.elsewhere = release ? undefined : { id, name: this.nameOf(id), wasTaken: false };
    return release !== undefined;
  }

  private async show(id: string): Promise<void> {
    await this.storage.refresh();
    this.current = { id, name: this.nameOf(id) };
    rememberCase(id);
    this.storage.askToPersist();
  }

  private nameOf(id: string): string {
    return this.cases.find((each) => each.id === id)?.name ?? 'Untitled case';
  }
}

export const workspace = new Workspace();
