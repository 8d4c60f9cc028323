import type { PlacedFinding } from '../../hunt/explore/explore-api.ts';
import type { Target } from '../../hunt/explore/scope.ts';
import { workspace } from '../cases/workspace.svelte.ts';
import { Query } from '../kit/query.svelte.ts';

/** The case's findings, kept up to date. Create it while a component starts. */
export class Findings extends Query<PlacedFinding[]> {
  constructor() {
    super(() => {
      void [workspace.dataRevision, workspace.documentsRevision];
      return workspace.api.explore.findings();
    });
  }

  on(kind: Target['kind'], id: number): PlacedFinding | undefined {
    return this.value?.find(({ target }) => target?.id === id && target.kind === kind);
  }
}
