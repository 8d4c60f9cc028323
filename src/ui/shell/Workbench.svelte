<!-- @component An open case: the current view, with the inspector beside it. -->
<script lang="ts">
  import { untrack, type Component } from 'svelte';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Placeholder from '../kit/Placeholder.svelte';
  import DateOrderQuestion from '../sources/DateOrderQuestion.svelte';
  import ImportReport from '../sources/ImportReport.svelte';
  import SourceDialog from '../sources/SourceDialog.svelte';
  import DropZone from '../start/DropZone.svelte';
  import InspectorPanel from './InspectorPanel.svelte';
  import Lazy from './Lazy.svelte';
  import { place } from './place.svelte.ts';
  import { titleOf, type ViewName } from './route.ts';
  import ScopeBar from './ScopeBar.svelte';

  const LOADERS: Record<ViewName, () => Promise<{ default: Component }>> = {
    overview: () => import('../overview/OverviewView.svelte'),
    sessions: () => import('../sessions/SessionsView.svelte'),
    records: () => import('../records/RecordsView.svelte'),
    hunt: () => import('../hunt/HuntView.svelte'),
    collectors: () => import('../collectors/CollectorsView.svelte'),
    findings: () => import('../findings/FindingsView.svelte'),
  };

  const hasScope = $derived(['overview', 'sessions', 'records'].includes(place.view));
  const source = $derived(workspace.sources.find(({ id }) => String(id) === place.param('source')));

  // After an import, an id in the address may stand for something else.
  let revision = workspace.dataRevision;
  $effect.pre(() => {
    if (revision === workspace.dataRevision) return;
    revision = workspace.dataRevision;
    untrack(() => place.replace({ inspect: undefined, session: undefined, at: undefined }));
  });
</script>

<div class="workbench">
  <main tabindex="-1">
    <ImportReport />
    <DateOrderQuestion />
    <div
      class="view"
      role={place.view === 'findings' ? 'region' : 'tabpanel'}
      aria-label={titleOf(place.view)}
    >
      {#if hasScope && workspace.sources.length === 0}
        {#if workspace.progress}
          <Placeholder kind="loading" message="The logs will show here once they are read and stored." />
        {:else}
          <div class="vacant"><DropZone /></div>
        {/if}
      {:else}
        {#if hasScope}<ScopeBar />{/if}
        {#key place.view}<Lazy load={LOADERS[place.view]} />{/key}
      {/if}
    </div>
    {#if source}
      {#key source.id}<SourceDialog {source} onclose={() => place.replace({ source: undefined })} />{/key}
    {/if}
  </main>
  {#if place.inspected}<InspectorPanel target={place.inspected} />{/if}
</div>

<style>
  .workbench,
  main,
  .view {
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  main,
  .view {
    flex-direction: column;
    outline: 0;
  }
  .vacant {
    width: min(640px, 90%);
    margin: 12vh auto;
  }
</style>
