<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { ReplayGroup } from '../../../hunt/collectors/collectors-api.ts';
  import { workspace } from '../../cases/workspace.svelte.ts';
  import Placeholder from '../../kit/Placeholder.svelte';
  import SafeText from '../../kit/SafeText.svelte';
  import Clocks from './Clocks.svelte';
  import { Player } from './player.svelte.ts';
  import RecordTape from './RecordTape.svelte';
  import SessionTables from './SessionTables.svelte';
  import Transport from './Transport.svelte';
  import WhyHere from './WhyHere.svelte';

  const { group, start }: { group: ReplayGroup; start?: { sourceId: number; line: number } } = $props();

  const { collectors } = workspace.api;
  const player = new Player(
    collectors,
    untrack(() => group),
  );

  onMount(() => {
    void (start ? player.seekLine(start.sourceId, start.line) : player.seek(0));
    return () => {
      player.pause();
      // It fails only when the worker is gone, and the replay with it.
      collectors.stopReplay().catch(() => undefined);
    };
  });
</script>

<Transport {player} />

{#if player.message}
  <p class={['callout', player.message.isFailure && 'danger']} role="status">
    <SafeText text={player.message.text} multiline />
  </p>
{/if}

{#if player.frame && player.trace}
  {@const { frame, trace } = player}
  <RecordTape
    {trace}
    position={frame.position}
    onpick={(position: number) => (player.pause(), player.seek(position))}
  />
  <div class="grid">
    <WhyHere {trace} {frame} />
    <Clocks {frame} />
    <SessionTables {trace} {frame} />
  </div>
{:else if !player.message}
  <Placeholder
    kind="loading"
    message={player.isLoading ? 'Replaying up to this record…' : 'Let go to replay up to this record.'}
  />
{/if}

<style>
  .grid {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    grid-template-rows: 170px minmax(200px, 1fr);
    gap: 10px;
    min-height: 380px;
  }

  .grid > :global(section) {
    display: flex;
    flex-direction: column;
    min-height: 0;
    overflow: hidden;
  }
</style>
