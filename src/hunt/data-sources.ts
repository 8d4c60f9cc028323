import type { Store } from '../store/store.ts';

/** A program's own answer to `FROM scheme://…`. */
export interface DataSource {
  scheme: string;
  /** Anything that could be added as a source, or an object such as a STIX bundle. */
  fetch(uri: string): Blob | string | object | Promise<Blob | string | object>;
}

export class DataSourceManager {
  private readonly byScheme = new Map<string, DataSource>();

  register(source: DataSource): void {
    const scheme = source.scheme.toLowerCase();
    if (!/^[a-z][a-z0-9]*$/.test(scheme) || scheme === 'case') {
      throw new Error(`"${source.scheme}" cannot be a scheme: use letters and digits, and not "case".`);
    }
    this.byScheme.set(scheme, source);
  }

  schemes(): string[] {
    return [...this.byScheme.keys()];
  }

  /** What is fetched becomes a source of the case, so that the hunt can be repeated without the program. */
  async load(uri: string, store: Store): Promise<number[] | undefined> {
    const source = this.byScheme.get(/^(\w+):\/\//.exec(uri)?.[1]?.toLowerCase() ?? '');
    if (!source) return undefined;
    const data = await source.fetch(uri);
    const part = data instanceof Blob || typeof data === 'string' ? data : JSON.stringify(data);
    const reports = await store.addSources([data instanceof File ? data : new File([part], uri)]);
    const fetched = store
      .sources()
      .filter(({ sha256 }) => reports.some((report) => report.sha256 === sha256));
    const ids = fetched.filter(({ status }) => status === 'read').map(({ id }) => id);
    if (ids.length === 0) throw new Error(fetched[0]?.reason ?? reports[0]?.reason ?? `${uri} gave no data.`);
    return ids;
  }
}
