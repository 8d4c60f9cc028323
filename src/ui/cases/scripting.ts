import type { SourceSettings } from '../../formats/record.ts';
import type { SourceReport } from '../../store/source.ts';
import type { CaseApi } from './case-connection.ts';
import type { Workspace } from './workspace.svelte.ts';

const FORWARDED = [
  'addCollector',
  'sources',
  'execute',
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
  // A script that meant the case in the other tab must not get answers from a new, empty one.
  async function refuseIfElsewhere(): Promise<void> {
    await workspace.start();
    if (workspace.current || !workspace.elsewhere) return;
    throw new Error(
      `"${workspace.elsewhere.name}" is open in another tab. Take it over, or call close() first.`,
    );
  }

  async function onOpenCase<T>(work: Parameters<typeof workspace.change<T>>[0]): Promise<T> {
    await refuseIfElsewhere();
    await workspace.ensureCase('Untitled case');
    return workspace.change(work);
  }

  const forward =
    (name: keyof Forwarded) =>
    (...args: unknown[]): Promise<unknown> =>
      onOpenCase(({ hunt }) => (hunt[name] as (...args: unknown[]) => Promise<unknown>)(...args));

  return {
    ...(Object.fromEntries(FORWARDED.map((name) => [name, forward(name)])) as Forwarded),
    async addSources(files, settings) {
      await refuseIfElsewhere();
      return workspace.addSources([...files], settings);
    },
    async exportBundle(options) {
      await workspace.settle();
      return onOpenCase((api, onProgress) =>
        api.exchange.exportBundle({ name: workspace.current?.name, ...options }, onProgress),
      );
    },
    openBundle: (bundle, options) => workspace.openBundle(bundle, options?.passphrase),
    close: () => workspace.closeCase(),
  };
}
