import type { HuntSession } from '../hunt/hunt-session.ts';
import { newNotebook, NOTEBOOK_DOCUMENT } from '../hunt/notebook/document.ts';
import type { SourceReport, WorkOptions } from '../store/source.ts';
import type { OnProgress } from './exchange-api.ts';

export class SampleApi {
  constructor(
    private readonly hunt: HuntSession,
    private readonly work: (onProgress?: OnProgress) => WorkOptions,
  ) {}

  /** Fills an empty case with the made-up incident and the notebook that walks through it. */
  async load(onProgress?: OnProgress): Promise<SourceReport[]> {
    const { sampleIncident } = await import('../hunt/sample/incident.ts');
    const { files, cells } = sampleIncident();
    const reports = await this.hunt.addSources(files, this.work(onProgress));
    await this.hunt.writeDocument(NOTEBOOK_DOCUMENT, newNotebook(cells));
    return reports;
  }
}
