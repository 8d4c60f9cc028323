<!-- @component A chart that APPLY drew, with its figures as a table and a download. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Table from '@lucide/svelte/icons/table';
  import { chartSvg, LIGHT_PALETTE } from '../../analytics/chart-svg.ts';
  import { chartTable, drawChart } from '../../analytics/charts/draw.ts';
  import { FONT_SIZE, type Clock } from '../../analytics/charts/shapes.ts';
  import type { Chart } from '../../huntflow/apply-contract.ts';
  import Button from '../kit/Button.svelte';
  import { download } from '../kit/download.ts';
  import { preferences } from '../kit/preferences.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { zoneOffsetMs } from '../kit/time.ts';

  const MIN_WIDTH = 320;
  const MAX_WIDTH = 1100;

  const { chart }: { chart: Chart } = $props();
  let room = $state(800);
  let showsTable = $state(false);

  const clock: Clock = $derived({
    name: preferences.zone,
    offsetMs: (timeMs: number) => (Math.abs(timeMs) < 8e15 ? zoneOffsetMs(timeMs, preferences.zone) : 0),
  });
  const drawing = $derived(drawChart(chart, Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, room)), clock));

  function save(): void {
    const theme = getComputedStyle(document.documentElement);
    const colours = Object.keys(LIGHT_PALETTE).map(
      (name) => [name, theme.getPropertyValue(`--${name}`).trim()] as const,
    );
    const palette = { ...LIGHT_PALETTE, ...Object.fromEntries(colours) };
    download(`${chart.title.replaceAll(':', '')}.svg`, chartSvg(chart, palette, clock));
  }
</script>

<figure class="stack">
  <figcaption class="row">
    <strong class="truncate spacer"><SafeText text={chart.title} /></strong>
    <Button
      variant="quiet"
      size="small"
      icon={Table}
      aria-pressed={showsTable}
      onclick={() => (showsTable = !showsTable)}
    >
      Figures
    </Button>
    <Button variant="quiet" size="small" icon={Download} onclick={save}>Download SVG</Button>
  </figcaption>
  <div class="picture" bind:clientWidth={room}>
    <svg
      role="img"
      aria-label="{chart.title}. The Figures button lists its values."
      width={drawing.width}
      height={drawing.height}
      font-size={FONT_SIZE}
    >
      {#each drawing.shapes as { tag, attributes, fill, stroke, text, tip }, index (index)}
        <svelte:element
          this={tag}
          xmlns="http://www.w3.org/2000/svg"
          {...attributes}
          style:fill={fill ? `var(--${fill})` : 'none'}
          style:stroke={stroke && `var(--${stroke})`}
        >
          {#if tip}<title>{tip}</title>{/if}{text}
        </svelte:element>
      {/each}
    </svg>
  </div>
  {#if chart.note}<p class="muted"><SafeText text={chart.note} /></p>{/if}
  {#if showsTable}
    {@const { columns, rows } = chartTable(chart, clock)}
    <!-- A region that scrolls must take the focus, or the keyboard cannot scroll it. -->
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="figures panel" role="group" aria-label="Figures of the chart" tabindex="0">
      <table class="plain-table">
        <thead>
          <tr>
            {#each columns as column, index (index)}<th scope="col">
                <SafeText text={column || 'value'} />
              </th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each rows as cells, row (row)}
            <tr>
              {#each cells as cell, index (index)}<td><SafeText text={cell} /></td>{/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {/if}
</figure>

<style>
  figure {
    min-width: 0;
  }

  /* The picture takes its width from the page, and must not hold the page open when that shrinks. */
  .picture {
    overflow: hidden;
    contain: inline-size;
  }

  svg {
    display: block;
  }

  .figures {
    max-height: 260px;
    overflow: auto;
  }
</style>
