<script lang="ts">
  import type { TraceFrame } from '../../../collectors/trace-frames.ts';
  import { formatDuration } from '../../kit/format.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import Time from '../../kit/Time.svelte';

  const { frame }: { frame: TraceFrame } = $props();

  const SOURCES_SHOWN = 50;

  // Collectors that read the same files have the same clocks, and are shown once.
  const groups = $derived.by(() => {
    const running = frame.clocks.filter(({ wall }) => wall !== null);
    const readings = running.map(({ wall, sources }) => JSON.stringify([wall, sources]));
    return [...new Set(readings)].map((reading) => {
      const members = running.filter((_, index) => readings[index] === reading);
      const { wall, sources } = members[0]!;
      return {
        names: members.map(({ collector }) => collector).join(', '),
        wall: wall!,
        sources: sources.toSorted((a, b) => b.time - a.time),
      };
    });
  });
</script>

<section class="panel" aria-label="Clocks">
  <div class="panel-header"><h2>Clocks</h2></div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="body stack" tabindex="0">
    {#each groups as { names, wall, sources } (names)}
      <dl class="facts">
        <dt>Wall clock</dt>
        <dd>
          <strong><Time time={wall} /></strong> <span class="muted"><SafeText text="for {names}" /></span>
        </dd>
        {#each sources.slice(0, SOURCES_SHOWN) as { name, time } (name)}
          <dt><SafeText text="Event clock of {name}" /></dt>
          <dd>
            <Time {time} />
            {#if time < wall}<span class="muted">{formatDuration(wall - time)} behind</span>{/if}
          </dd>
        {/each}
      </dl>
      {#if sources.length > SOURCES_SHOWN}<p class="muted">
          {sources.length - SOURCES_SHOWN} more are further behind.
        </p>{/if}
    {:else}
      <p class="muted">No collector has seen a time yet.</p>
    {/each}
  </div>
</section>

<style>
  .body {
    padding: 10px 12px;
    overflow: auto;
  }
</style>
