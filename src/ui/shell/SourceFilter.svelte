<script lang="ts">
  import Button from '../kit/Button.svelte';
  import { formatCount } from '../kit/format.ts';
  import Placeholder from '../kit/Placeholder.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import { logs } from '../sources/logs.svelte.ts';
  import SourceName from '../sources/SourceName.svelte';
  import { place } from './place.svelte.ts';

  const MOST_LISTED = 200;
  let text = $state('');
  const shownIds = $derived(logs.shown.map(({ id }) => id));
  const found = $derived(
    logs.all.filter(({ name, format }) => `${name} ${format}`.toLowerCase().includes(text.toLowerCase())),
  );

  function show(ids: number[]): void {
    place.setSources(ids.length === logs.all.length ? undefined : ids);
  }

  function toggle(id: number): void {
    show(shownIds.includes(id) ? shownIds.filter((other) => other !== id) : [...shownIds, id]);
  }
</script>

<div class="stack">
  <div class="row">
    <input
      class="spacer"
      type="search"
      aria-label="Find a source"
      placeholder="Name or format"
      bind:value={text}
    />
    <Button onclick={() => show(found.map(({ id }) => id))}>{text ? 'Only these' : 'All'}</Button>
    <Button onclick={() => show([])}>None</Button>
  </div>
  <div class="list">
    {#each found.slice(0, MOST_LISTED) as source (source.id)}
      <div class="row">
        <label class="row spacer">
          <input type="checkbox" checked={shownIds.includes(source.id)} onchange={() => toggle(source.id)} />
          <SourceName sourceId={source.id} />
        </label>
        <span class="muted number">{formatCount(source.records)}</span>
        <Button
          variant="quiet"
          size="small"
          label="Only {visibleText(source.name)}"
          onclick={() => show([source.id])}
        >
          Only
        </Button>
      </div>
    {:else}
      <Placeholder message="No source matches." />
    {/each}
    {#if found.length > MOST_LISTED}
      <Placeholder message="Type a name to find the other {formatCount(found.length - MOST_LISTED)}." />
    {/if}
  </div>
</div>

<style>
  .list {
    max-height: 360px;
    overflow: auto;
  }
  label {
    min-width: 0;
    min-height: 26px;
  }
</style>
