import type { HuntSession } from '../hunt-session.ts';
import { NOTEBOOK_DOCUMENT, parseNotebook, type Notebook } from './document.ts';

export class NotebookApi {
  constructor(private readonly hunt: HuntSession) {}

  async read(): Promise<Notebook> {
    return parseNotebook(await this.hunt.readDocument(NOTEBOOK_DOCUMENT));
  }
}
