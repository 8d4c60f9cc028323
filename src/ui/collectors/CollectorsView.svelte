<script lang="ts">
  import { place } from '../shell/place.svelte.ts';
  import EditPane from './edit/EditPane.svelte';
  import ReplayPane from './replay/ReplayPane.svelte';
  import Switcher from './Switcher.svelte';

  const pane = $derived(place.param('pane') === 'replay' ? 'replay' : 'edit');
</script>

<div class="bar row">
  <Switcher
    label="Pane"
    choices={{ edit: 'Edit', replay: 'Replay' }}
    value={pane}
    onchange={(next: string) =>
      place.go('collectors', { pane: next === 'replay' ? next : undefined, why: undefined, line: undefined })}
  />
  <p class="muted truncate">
    {pane === 'edit'
      ? 'A collector gathers records that belong together into sessions.'
      : 'Step through the logs as the collectors saw them.'}
  </p>
</div>

{#if pane === 'edit'}<EditPane />{:else}<ReplayPane />{/if}

<style>
  .bar {
    gap: 12px;
    padding: 10px 12px 0;
  }
</style>
