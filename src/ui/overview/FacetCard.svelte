<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import type { Facet } from '../../hunt/explore/facets.ts';
  import Button from '../kit/Button.svelte';
  import { formatCount } from '../kit/format.ts';
  import Placeholder from '../kit/Placeholder.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import { place } from '../shell/place.svelte.ts';

  const { facet }: { facet: Facet } = $props();
  const most = $derived(facet.top[0]?.count ?? 1);
  const rarest = $derived(
    facet.rarest.filter(({ value }) => !facet.top.some((other) => other.value === value)),
  );
  const lists = $derived([
    { title: 'Top', values: facet.top },
    { title: 'Rarest', values: rarest },
  ]);

  function search(value: string): void {
    place.go('records', { search: value, regex: undefined, unparsed: undefined, at: undefined });
  }
</script>

<section class="panel" aria-labelledby="facet-{facet.name}">
  <div class="panel-header">
    <h2 id="facet-{facet.name}" class="spacer">{facet.name}</h2>
    <span class="muted">{formatCount(facet.distinct)} distinct</span>
  </div>
  {#each lists.filter(({ values }) => values.length > 0) as { title, values } (title)}
    <h3 class="muted">
      <span>{title}</span>{#if title === 'Top'}<span>Events</span>{:else if facet.equallyRare > 0}<span>
          {formatCount(facet.equallyRare)} more as rare
        </span>{/if}
    </h3>
    <ul aria-label="{title} {facet.name}">
      {#each values as { value, count, entityId } (value)}
        <li>
          <button
            type="button"
            class="value"
            title={visibleText(value)}
            style:--share="{(100 * count) / most}%"
            onclick={() => place.inspect({ kind: 'entity', id: entityId })}
          >
            <span class="truncate spacer"><SafeText text={value} /></span>
            <span class="muted number">{formatCount(count)}</span>
          </button>
          <Button
            variant="quiet"
            size="small"
            icon={Search}
            label="Search records for {visibleText(value)}"
            onclick={() => search(value)}
          />
        </li>
      {/each}
    </ul>
  {:else}
    <Placeholder message="No event here names any {facet.name}." />
  {/each}
</section>

<style>
  h2 {
    text-transform: capitalize;
  }
  h3 {
    display: flex;
    justify-content: space-between;
    padding: 6px 34px 2px 12px;
    font-size: 11.5px;
    font-weight: 500;
  }
  ul {
    margin: 0;
    padding: 0 4px 4px 6px;
    list-style: none;
  }
  li {
    display: flex;
  }
  .value {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 8px;
    min-width: 0;
    height: 24px;
    padding: 0 6px;
    border: 0;
    background: linear-gradient(var(--selected), var(--selected)) 0 / var(--share) 20px no-repeat;
    text-align: start;
    cursor: pointer;
  }
  .value:hover {
    background-color: var(--hover);
  }
  li:not(:hover, :focus-within) :global(svg) {
    opacity: 0.4;
  }
</style>
