<!-- @component A component whose code is fetched when it is first shown. -->
<script lang="ts">
  import type { Component } from 'svelte';
  import Placeholder from '../kit/Placeholder.svelte';
  import { messageOf } from '../kit/format.ts';

  const { load }: { load: () => Promise<{ default: Component }> } = $props();
</script>

{#await load()}
  <Placeholder kind="loading" />
{:then { default: Loaded }}
  <svelte:boundary>
    <Loaded />
    {#snippet failed(error, reset)}
      <Placeholder kind="failed" message="This could not be drawn: {messageOf(error)}" onretry={reset} />
    {/snippet}
  </svelte:boundary>
{:catch error}
  <Placeholder
    kind="failed"
    message="This part of the app could not be loaded: {messageOf(error)}"
    onretry={() => location.reload()}
  />
{/await}
