<!-- @component The time range and source filter that Overview, Sessions and Records share. -->
<script lang="ts">
  import CalendarRange from '@lucide/svelte/icons/calendar-range';
  import Files from '@lucide/svelte/icons/files';
  import Button from '../kit/Button.svelte';
  import { countOf, formatCount, formatDuration } from '../kit/format.ts';
  import Popover from '../kit/Popover.svelte';
  import Time from '../kit/Time.svelte';
  import { logs } from '../sources/logs.svelte.ts';
  import { place } from './place.svelte.ts';
  import RangeForm from './RangeForm.svelte';
  import SourceFilter from './SourceFilter.svelte';

  const range = $derived(place.scope.range);
  const hasMs = $derived(range !== undefined && (range.from % 1000 !== 0 || range.to % 1000 !== 0));
  const records = $derived(logs.shown.reduce((sum, source) => sum + source.records, 0));
</script>

<div class="bar row" role="group" aria-label="Time range and sources">
  <span class:narrowed={range}>
    <Popover icon={CalendarRange} width={300}>
      {#snippet trigger()}
        {#if range}<Time time={range.from} {hasMs} /> to <Time time={range.to} {hasMs} />{:else}All time{/if}
      {/snippet}
      {#snippet children(close)}<RangeForm ondone={close} />{/snippet}
    </Popover>
  </span>
  <span class:narrowed={place.scope.sourceIds}>
    <Popover icon={Files} width={420}>
      {#snippet trigger()}
        {place.scope.sourceIds
          ? `${formatCount(logs.shown.length)} of ${countOf(logs.all.length, 'source')}`
          : 'All sources'}
      {/snippet}
      <SourceFilter />
    </Popover>
  </span>
  {#if range || place.scope.sourceIds}
    <Button variant="quiet" onclick={() => place.go(place.view, { range: undefined, sources: undefined })}>
      Show everything
    </Button>
  {/if}
  <span class="spacer"></span>
  <span class="muted truncate">
    {#if range}
      {formatDuration(range.to - range.from)}
    {:else}
      {countOf(records, 'record')} in {countOf(logs.shown.length, 'source')}
    {/if}
  </span>
</div>

<style>
  .bar {
    flex: none;
    padding: 8px 12px;
  }
  .bar > span:not(.muted) {
    display: flex;
  }
  .narrowed :global(button[popovertarget]) {
    border-color: var(--accent);
    background: var(--selected);
  }
</style>
