<script lang="ts">
  import type { Histogram } from '../../hunt/explore/histogram.ts';
  import { countOf, formatCount } from '../kit/format.ts';
  import { place } from '../shell/place.svelte.ts';
  import TimeBrush from '../shell/TimeBrush.svelte';
  import { logs } from '../sources/logs.svelte.ts';
  import SourceName from '../sources/SourceName.svelte';
  import { roundCeiling, stacksOf, type Stack } from './stacks.ts';

  interface Props {
    histogram: Histogram;
    /** A strip without a legend. */
    isCompact?: boolean;
  }

  const { histogram, isCompact = false }: Props = $props();
  const height = $derived(isCompact ? 40 : 132);
  /** A lone record must not vanish beside a flood. */
  const LEAST_HEIGHT = 2;

  const stacks = $derived(stacksOf(histogram.series, (id) => logs.positionOf(id)));
  const totals = $derived(stacks.at(-1)?.tops ?? []);
  const ceiling = $derived(roundCeiling(Math.max(0, ...totals)));

  function path({ bottoms, tops }: Stack, x: (time: number) => number): string {
    const { start, barMs } = histogram;
    const bars = tops.map((top, bar) => {
      const bottom = bottoms[bar] ?? 0;
      if (top === bottom) return '';
      const scale = Math.max(height / ceiling, LEAST_HEIGHT / (totals[bar] ?? 1));
      const left = Math.round(x(start + bar * barMs));
      const width = Math.max(1, Math.round(x(start + (bar + 1) * barMs)) - left - 1);
      return `M${left} ${height - bottom * scale}h${width}V${height - top * scale}h${-width}z`;
    });
    return bars.join('');
  }

  function describe(first: number, last: number): string {
    const count = totals.slice(first, last + 1).reduce((sum, total) => sum + total, 0);
    return countOf(count, 'record');
  }
</script>

<div class="plot">
  <div class="scale muted number" style:height="{height}px" aria-hidden="true">
    {#each isCompact ? [ceiling, 0] : [ceiling, ceiling / 2, 0] as count (count)}<span>
        {formatCount(count)}
      </span>{/each}
  </div>
  <TimeBrush
    label="Records over time"
    range={histogram.range}
    start={histogram.start}
    stepMs={histogram.barMs}
    {height}
    {describe}
  >
    {#snippet children(x: (time: number) => number)}
      {#each stacks as stack, index (index)}<path d={path(stack, x)} fill={stack.colour} />{/each}
    {/snippet}
  </TimeBrush>
</div>
<div class="legend" hidden={isCompact}>
  {#each stacks as { sourceIds, colour, total }, index (index)}
    <button type="button" title="Show only this" onclick={() => place.setSources(sourceIds)}>
      <SourceName
        sourceId={sourceIds[0] ?? -1}
        name={sourceIds.length > 1 ? countOf(sourceIds.length, 'other source') : undefined}
        {colour}
      />
      <span class="muted number">{formatCount(total)}</span>
    </button>
  {:else}
    <span class="muted">No records in this range.</span>
  {/each}
  {#if histogram.timeless > 0}<span class="badge">
      Not drawn: {countOf(histogram.timeless, 'record')} without a time
    </span>{/if}
  {#if histogram.strays > 0}
    <span class="badge warning">
      Not drawn: {countOf(histogram.strays, 'record')} dated far from the rest
    </span>
  {/if}
</div>

<style>
  .plot {
    display: flex;
    gap: 8px;
    padding: 14px 12px 0;
  }
  .scale {
    display: flex;
    flex-direction: column;
    justify-content: space-between;
    font-size: 11px;
    line-height: 0;
  }
  .legend:not([hidden]) {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 4px;
    min-height: 32px;
    padding: 2px 8px 6px;
  }
  button {
    display: flex;
    align-items: center;
    gap: 6px;
    max-width: 280px;
    height: 24px;
    padding: 0 6px;
    border: 0;
    border-radius: var(--radius);
    background: none;
    font-size: 12px;
    cursor: pointer;
  }
  button:hover {
    background: var(--hover);
  }
</style>
