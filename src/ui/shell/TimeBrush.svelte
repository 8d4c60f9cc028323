<!-- @component A chart's time axis, and the means to zoom the shared range on it by pointer or keys. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { TimeRange } from '../../hunt/explore/scope.ts';
  import { preferences } from '../kit/preferences.svelte.ts';
  import { timeTicks } from '../kit/time-ticks.ts';
  import { formatLabelledTime, formatTime } from '../kit/time.ts';
  import { place } from './place.svelte.ts';
  import { zoomOut } from './zoom.ts';

  interface Props {
    label: string;
    range: TimeRange;
    /** A selection is made of whole steps, of which the first begins at `start`. */
    start: number;
    stepMs: number;
    height: number;
    /** What the steps from one to another, inclusive, hold. */
    describe?: (first: number, last: number) => string;
    /** A click on an element that has `data-pick`, in place of a zoom. */
    onpick?: (value: string) => void;
    /** SVG, given the horizontal position of a time. */
    children: Snippet<[(time: number) => number]>;
  }

  const { label, range, start, stepMs, height, describe, onpick, children }: Props = $props();
  const AXIS_HEIGHT = 20;
  const TICK_SPACING = 115;
  let width = $state(0);
  let cursor = $state<number>();
  let anchor = $state<number>();
  let picked: string | undefined;

  const x = $derived(
    (time: number) =>
      ((Math.max(range.from, Math.min(time, range.to)) - range.from) / (range.to - range.from)) * width,
  );
  const lastStep = $derived(Math.ceil((range.to - start) / stepMs) - 1);
  const ticks = $derived(timeTicks(range.from, range.to, width / TICK_SPACING, preferences.zone));
  const selection = $derived.by(() => {
    if (cursor === undefined) return undefined;
    const [first, last] = [Math.min(cursor, anchor ?? cursor), Math.max(cursor, anchor ?? cursor)];
    const [from, to] = [start + first * stepMs, start + (last + 1) * stepMs];
    const shown = { from: Math.max(from, range.from), to: Math.min(to, range.to) };
    const { zone } = preferences;
    const times = `${formatTime(shown.from, zone, stepMs < 1000)} to ${formatLabelledTime(shown.to, zone, stepMs < 1000)}`;
    return { ...shown, text: [times, describe?.(first, last)].filter(Boolean).join(' · ') };
  });

  const clamp = (step: number): number => Math.max(0, Math.min(step, lastStep));

  function clear(): void {
    cursor = anchor = undefined;
  }

  function zoom(): void {
    if (selection) place.setRange(selection);
    clear();
  }

  function follow(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const share = (event.clientX - event.currentTarget.getBoundingClientRect().left) / width;
    cursor = clamp(Math.floor((range.from + share * (range.to - range.from) - start) / stepMs));
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    picked = event.target instanceof SVGElement ? event.target.dataset.pick : undefined;
    event.currentTarget.setPointerCapture(event.pointerId);
    follow(event);
    anchor = cursor;
  }

  function onpointerup(): void {
    if (anchor === undefined) return;
    if (picked === undefined || anchor !== cursor) return zoom();
    clear();
    onpick?.(picked);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const at = cursor ?? -1;
    const moves = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      PageUp: at - 10,
      PageDown: at + 10,
      Home: 0,
      End: lastStep,
    };
    const next = Object.entries(moves).find(([key]) => key === event.key)?.[1];
    if (next !== undefined) {
      anchor = event.shiftKey ? (anchor ?? cursor ?? 0) : undefined;
      cursor = clamp(next);
    } else if (event.key === 'Enter' || event.key === '+') zoom();
    else if (event.key === '-') zoomOut();
    else if (event.key === 'Escape' && selection) clear();
    else return;
    event.preventDefault();
  }
</script>

<div
  class="chart"
  role="slider"
  tabindex="0"
  aria-label={label}
  aria-valuemin={0}
  aria-valuemax={lastStep}
  aria-valuenow={cursor ?? 0}
  aria-valuetext={selection?.text ?? 'Arrows move, Shift and arrows select, Enter zooms in, minus zooms out'}
  bind:clientWidth={width}
  {onpointerdown}
  onpointermove={follow}
  {onpointerup}
  onpointerleave={clear}
  onpointercancel={clear}
  onblur={clear}
  {onkeydown}
>
  <svg width="100%" height={height + AXIS_HEIGHT} aria-hidden="true">
    {#each ticks as tick (tick.time)}
      {@const left = x(tick.time)}
      <line x1={left} x2={left} y1="0" y2={height + 4} />
      {#if left < width - 20}
        <text
          x={left}
          y={height + 16}
          text-anchor={left < 50 ? 'start' : left > width - 50 ? 'end' : 'middle'}
        >
          {tick.label}
        </text>
      {/if}
    {/each}
    <line x1="0" x2={width} y1={height + 0.5} y2={height + 0.5} />
    {@render children(x)}
    {#if selection}
      <rect
        class="selection"
        x={x(selection.from)}
        width={x(selection.to) - x(selection.from)}
        y="0"
        {height}
      />
    {/if}
  </svg>
  {#if selection}
    <span class="readout panel" class:leftwards={x(selection.from) > width / 2}>{selection.text}</span>
  {/if}
</div>

<style>
  .chart {
    position: relative;
    flex: 1;
    min-width: 0;
    outline-offset: 3px;
    cursor: crosshair;
    touch-action: pan-y;
    user-select: none;
  }
  svg {
    display: block;
  }
  line {
    stroke: var(--border);
    shape-rendering: crispEdges;
  }
  text {
    fill: var(--muted);
    font-size: 11px;
    font-variant-numeric: tabular-nums;
  }
  .selection {
    fill: var(--accent);
    fill-opacity: 0.16;
    stroke: var(--accent);
    pointer-events: none;
  }
  .readout {
    position: absolute;
    z-index: 2;
    top: -24px;
    right: 0;
    padding: 1px 8px;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
    pointer-events: none;
  }
  .leftwards {
    right: auto;
    left: 0;
  }
</style>
