import type { WriteBundleOptions } from '../exchange/bundle/index.ts';
import { FINDINGS_DOCUMENT, readFindings } from '../hunt/explore/findings.ts';
import type { HuntSession } from '../hunt/hunt-session.ts';
import { NOTEBOOK_DOCUMENT, parseNotebook } from '../hunt/notebook/document.ts';
import type { RuntimeDirectory } from '../store/directory.ts';
import type { WorkOptions } from '../store/source.ts';
import type { BundleContents, BundleScope } from './bundle-contents.ts';
import type { Verification } from './verify.ts';

export type OnProgress = NonNullable<WorkOptions['onProgress']>;

export interface ExportOptions extends Pick<WriteBundleOptions, 'name' | 'passphrase'> {
  scope?: BundleScope;
}

/** The open case's bundles. The code behind each method is loaded when it is first called. */
export class ExchangeApi {
  constructor(
    private readonly hunt: HuntSession,
    private readonly work: (onProgress?: OnProgress) => WorkOptions,
  ) {}

  /** Rejects if a document that came in a bundle is malformed. Opening the hunt has checked the rest. */
  async checkDocuments(): Promise<void> {
    parseNotebook(await this.hunt.readDocument(NOTEBOOK_DOCUMENT));
    readFindings(await this.hunt.readDocument(FINDINGS_DOCUMENT));
  }

  contents(scope: BundleScope): Promise<BundleContents> {
    return this.hunt.exclusive(async () => {
      const { describeContents } = await import('./bundle-contents.ts');
      const { directory, remarks } = await this.leaving(scope);
      const variables = scope.kind === 'all' ? [...this.hunt.symtable.keys()] : [];
      return describeContents(directory, { variables, remarks });
    });
  }

  exportBundle(
    { scope = { kind: 'all' }, ...options }: ExportOptions,
    onProgress?: OnProgress,
  ): Promise<Blob> {
    const work = this.work(onProgress);
    return this.hunt.exclusive(async () => {
      const { writeBundle } = await import('../exchange/bundle/index.ts');
      return writeBundle((await this.leaving(scope)).directory, { ...options, ...work });
    });
  }

  verify(onProgress?: OnProgress): Promise<Verification> {
    const work = this.work(onProgress);
    return this.hunt.exclusive(async () => (await import('./verify.ts')).verifyCase(this.hunt, work));
  }

  private async leaving(scope: BundleScope): Promise<{ directory: RuntimeDirectory; remarks: string[] }> {
    if (scope.kind === 'all') return { directory: this.hunt.runtimeDirectory, remarks: [] };
    return (await import('./partial/partial-case.ts')).partialCase(this.hunt, scope);
  }
}
