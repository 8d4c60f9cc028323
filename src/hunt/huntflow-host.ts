import type { AnalyticsHost } from '../huntflow/apply-contract.ts';
import { listWords } from '../huntflow/errors.ts';
import type { HuntflowHost } from '../huntflow/host.ts';
import type { Store } from '../store/store.ts';
import type { CaseFiles } from './case-files.ts';
import type { DataSourceManager } from './data-sources.ts';

const tables = () => import('../exchange/tables/index.ts');

export function huntflowHost(
  store: Store,
  files: CaseFiles,
  dataSources: DataSourceManager,
  analytics: AnalyticsHost,
): HuntflowHost {
  return {
    analytics,
    fileNames: () => files.names(),
    sourceSchemes: () => dataSources.schemes(),
    fetchSource: (uri) => dataSources.load(uri, store),
    async loadTable(path) {
      const blob = await files.read(path);
      if (blob) return { name: path, items: await (await tables()).readTable(path, blob) };
      const known = files.names();
      const others = known.length > 0 ? ` It has ${listWords(known, 'and')}.` : '';
      throw new Error(`The case has no file "${path}". Add it first.${others}`);
    },
    saveTable: async (path, columns, rows) =>
      files.write(path, await (await tables()).writeTable(path, columns, rows)),
  };
}
