<!-- @component What became of the record in hand. -->
<script lang="ts">
  import type { ReplayTrace, TracedSession, TraceFrame } from '../../../collectors/trace-frames.ts';
  import { countOf } from '../../kit/format.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import Time from '../../kit/Time.svelte';
  import { placeOf } from '../wording.ts';
  import KeyDialog from './KeyDialog.svelte';

  const { trace, frame }: { trace: ReplayTrace; frame: TraceFrame } = $props();

  const { record } = $derived(frame);
  const sessions = $derived(trace.sessions.filter(({ id }) => record?.sessions.includes(id)));
  const readers = $derived(record?.clocks.map(({ collector }) => collector) ?? []);
  let asked = $state.raw<TracedSession>();

  function story({ states, closed }: TracedSession): string {
    const count = states.findLast(({ position }) => position <= frame.position)?.recordCount ?? 1;
    const role =
      count === 1
        ? 'It opened the session'
        : `It joined ${countOf(count - 1, 'earlier record')} in the session`;
    return closed?.position === frame.position ? `${role}, which then closed (${closed.by}).` : `${role}.`;
  }
</script>

<section class="panel" aria-label="Why here?">
  <div class="panel-header"><h2>Why here?</h2></div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="body stack" tabindex="0">
    {#if record}
      <p><SafeText text="{placeOf(record)}, from {record.eventSource}," /> <Time time={record.time} /></p>
      {#each sessions as session (session.id)}
        <p>
          <strong><SafeText text={session.collector} /></strong> gave it the key
          <code><SafeText text={session.key} /></code>. {story(session)}
          <button type="button" class="link" onclick={() => (asked = session)}>Sessions with this key</button>
        </p>
      {:else}
        <p>
          <strong>No collector took it.</strong>
          <SafeText
            text={readers.length > 0
              ? `It was offered to ${readers.join(', ')}.`
              : 'None that is enabled reads its file.'}
          />
        </p>
      {/each}
    {:else}
      <p>The logs have ended, so every session that was still open is closed.</p>
    {/if}
  </div>
</section>

{#if asked}<KeyDialog collector={asked.collector} key={asked.key} onclose={() => (asked = undefined)} />{/if}

<style>
  .body {
    padding: 10px 12px;
    overflow: auto;
    overflow-wrap: anywhere;
  }
</style>
