<script lang="ts">
  import type { Lane, LaneChart } from '../../hunt/explore/lanes.ts';
  import { formatCount } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import { place } from '../shell/place.svelte.ts';
  import TimeBrush from '../shell/TimeBrush.svelte';

  const { chart, openId }: { chart: LaneChart; openId: number | undefined } = $props();
  const TRACK_HEIGHT = 8;
  const LANE_GAP = 6;
  const LEAST_LANE_HEIGHT = 20;
  const STEPS = 240;

  const lanes = $derived.by(() => {
    let bottom = 0;
    return chart.lanes.map((lane) => {
      const tracks = Math.max(0, ...(lane.bars ?? []).map(({ track }) => track + 1));
      const height = Math.max(LEAST_LANE_HEIGHT, tracks * TRACK_HEIGHT);
      bottom += height + LANE_GAP;
      return {
        ...lane,
        height,
        top: bottom - height - LANE_GAP / 2,
        inset: (height - tracks * TRACK_HEIGHT) / 2,
      };
    });
  });
  const spanMs = $derived(chart.range.to - chart.range.from);
  const stepMs = $derived(
    spanMs / STEPS > 1000 ? Math.round(spanMs / STEPS / 1000) * 1000 : Math.ceil(spanMs / STEPS),
  );

  function densityPath({ density = [] }: Lane, base: number, x: (time: number) => number): string {
    const most = Math.max(...density);
    const width = x(chart.range.to) / density.length;
    const steps = density.map((open, step) => {
      const height = open === 0 ? 0 : Math.max(1.5, (open / most) * LEAST_LANE_HEIGHT);
      return `V${base - height}H${(step + 1) * width}`;
    });
    return `M0 ${base}${steps.join('')}V${base}z`;
  }
</script>

<div class="lanes">
  <ul aria-label="Sessions by collector">
    {#each lanes as { collector, count, height } (collector)}
      <li class="row" style:height="{height + LANE_GAP}px">
        <span class="truncate spacer"><SafeText text={collector} /></span>
        <span class="muted number">{formatCount(count)}</span>
      </li>
    {/each}
  </ul>
  <TimeBrush
    label="Sessions over time"
    range={chart.range}
    start={Math.floor(chart.range.from / stepMs) * stepMs}
    {stepMs}
    height={lanes.reduce((sum, { height }) => sum + height + LANE_GAP, 0)}
    onpick={(id: string) => place.showSession(Number(id))}
  >
    {#snippet children(x: (time: number) => number)}
      {#each lanes as lane (lane.collector)}
        <line x1="0" x2="100%" y1={lane.top - LANE_GAP / 2} y2={lane.top - LANE_GAP / 2} />
        {#if lane.density}<path d={densityPath(lane, lane.top + lane.height, x)} />{/if}
        {#each lane.bars ?? [] as bar (bar.id)}
          <rect
            class:open={bar.id === openId}
            data-pick={bar.id}
            x={Math.min(x(bar.from), x(chart.range.to) - 3)}
            y={lane.top + lane.inset + bar.track * TRACK_HEIGHT + 1}
            width={Math.max(3, x(bar.to) - x(bar.from))}
            height={TRACK_HEIGHT - 2}
            rx="1"
          >
            <title>{visibleText(bar.key)}</title>
          </rect>
        {/each}
      {/each}
    {/snippet}
  </TimeBrush>
</div>

<style>
  .lanes {
    display: flex;
    gap: 12px;
    padding: 10px 12px 4px;
  }
  ul {
    width: 150px;
    margin: 0;
    padding: 0;
    font-size: 12px;
    list-style: none;
  }
  line {
    stroke: var(--border);
    shape-rendering: crispEdges;
  }
  path {
    fill: var(--series-other);
  }
  rect {
    fill: var(--series-0);
    cursor: pointer;
  }
  rect:hover,
  .open {
    fill: var(--series-1);
    stroke: var(--text);
  }
</style>
