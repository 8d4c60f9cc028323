<!-- @component A time in the chosen zone, with its label. -->
<script lang="ts">
  import { preferences } from './preferences.svelte.ts';
  import { formatTime, zoneLabel } from './time.ts';

  const { time, hasMs = true }: { time: number | string | null; hasMs?: boolean } = $props();
</script>

{#if time === null}
  <span class="muted">no time</span>
{:else}
  <span class="time" title={preferences.zone}>
    {formatTime(time, preferences.zone, hasMs)}
    <span class="muted">{zoneLabel(time, preferences.zone)}</span>
  </span>
{/if}

<style>
  .time {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
</style>
