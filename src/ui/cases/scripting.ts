import type { SourceSettings } from '../../formats/record.ts';
import { Queue } from '../../store/queue.ts';
import type { SourceReport } from '../../store/source.ts';
import type { CaseApi } from './case-connection.ts';
import type { Workspace } from './workspace.svelte.ts';

const FORWARDED = [
  'addCollector',
  'sources',
  'execute',
  'page',
  'parse',
  'getVariableNames',
  'getVariable',
  'createVariable',
  'doComplete',
] as const;
type Forwarded = Pick<CaseApi['hunt'], (typeof FORWARDED)[number]>;

/** `HuntSession`'s methods, on the case that the page has open. */
export interface ScriptingApi extends Forwarded {
  addSources(files: Iterable<File>, settings?: SourceSettings): Promise<SourceReport[]>;
  exportBundle(options?: { passphrase?: string }): Promise<Blob>;
  /** Opens the bundle as a new case. */
  openBundle(bundle: Blob, options?: { passphrase?: string }): Promise<void>;
  /** Closes the case, which stays stored. The next call makes a new one. */
  close(): Promise<void>;
}

declare global {
  interface Window {
    windhover: ScriptingApi;
  }
}

export function scriptingApi(workspace: Workspace): ScriptingApi {
  // As in the library, calls take effect in the order in which they are made, awaited or not.
  const queue = new Queue();

  function unlessElsewhere<T>(work: () => Promise<T>): Promise<T> {
    return queue.run(async () => {
      await workspace.start();
      if (workspace.current || !workspace.elsewhere) return work();
      // A script that meant the case in the other tab must not get answers from a new, empty one.
      throw new Error(
        `"${workspace.elsewhere.name}" is open in another tab. Take it over, or call close() first.`,
      );
    });
  }

  function onOpenCase<T>(work: Parameters<typeof workspace.change<T>>[0]): Promise<T> {
    return unlessElsewhere(async () => {
      await workspace.ensureCase('Untitled case');
      await workspace.settle();
      return workspace.change(work);
    });
  }

  const forward =
    (name: keyof Forwarded) =>
    (...args: unknown[]): Promise<unknown> =>
      onOpenCase(({ hunt }) => (hunt[name] as (...args: unknown[]) => Promise<unknown>)(...args));

  return {
    ...(Object.fromEntries(FORWARDED.map((name) => [name, forward(name)])) as Forwarded),
    addSources: (files, settings) => unlessElsewhere(() => workspace.addSources([...files], settings)),
    exportBundle: (options) =>
      onOpenCase((api, onProgress) =>
        api.exchange.exportBundle({ name: workspace.current?.name, ...options }, onProgress),
      ),
    openBundle: (bundle, options) => queue.run(() => workspace.openBundle(bundle, options?.passphrase)),
    close: () => queue.run(() => workspace.closeCase()),
  };
}
