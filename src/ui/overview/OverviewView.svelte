<script lang="ts">
  import { workspace } from '../cases/workspace.svelte.ts';
  import Async from '../kit/Async.svelte';
  import Button from '../kit/Button.svelte';
  import { formatDuration } from '../kit/format.ts';
  import { Query } from '../kit/query.svelte.ts';
  import ChartHeader from '../shell/ChartHeader.svelte';
  import { place } from '../shell/place.svelte.ts';
  import FacetCard from './FacetCard.svelte';
  import { histogramQuery } from './histogram-query.svelte.ts';
  import HistogramChart from './HistogramChart.svelte';
  import SourceTable from './SourceTable.svelte';

  const FACET_LENGTH = 5;

  const histogram = histogramQuery(() => place.scope);
  const facets = new Query(() => {
    void workspace.dataRevision;
    return workspace.api.explore.facets(place.scope, FACET_LENGTH);
  });
</script>

<div class="overview">
  {#if place.param('welcome')}
    <div class="callout row">
      <p class="spacer">
        <strong>This incident is made up.</strong> One intrusion hides among ordinary activity. Look around, or
        let the notebook walk you to it.
      </p>
      <Button variant="primary" size="small" onclick={() => place.go('hunt', { welcome: undefined })}>
        Follow the hunt
      </Button>
    </div>
  {/if}
  <section class="panel histogram" aria-label="Histogram" aria-busy={histogram.isLoading}>
    <ChartHeader
      title="Records over time"
      detail={histogram.value ? `${formatDuration(histogram.value.barMs)} a bar` : undefined}
    />
    <Async query={histogram} empty="No record of these sources has a time.">
      {#snippet children(value)}<HistogramChart histogram={value} />{/snippet}
    </Async>
  </section>
  <div class="facets" class:panel={!facets.value} aria-busy={facets.isLoading}>
    <Async query={facets}>
      {#snippet children(values)}
        {#each values as facet (facet.name)}<FacetCard {facet} />{/each}
      {/snippet}
    </Async>
  </div>
  <SourceTable />
</div>

<style>
  .overview {
    display: grid;
    flex: 1;
    grid-auto-rows: max-content;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;
    min-height: 0;
    padding: 0 12px 12px;
    overflow: auto;
  }
  .histogram {
    display: flex;
    flex-direction: column;
    min-height: 236px;
  }
  .facets {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(190px, 1fr));
    gap: 10px;
  }
  .facets.panel {
    min-height: 200px;
  }
</style>
