<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Button from '../kit/Button.svelte';
  import { workspace } from './workspace.svelte.ts';

  const LOOKS = {
    saved: { icon: Check, text: 'Saved', tone: 'muted' },
    saving: { icon: Ellipsis, text: 'Saving', tone: 'muted' },
    failed: { icon: TriangleAlert, text: 'Not saved', tone: 'badge danger' },
    memory: { icon: TriangleAlert, text: 'In memory only', tone: 'badge warning' },
  };
  const look = $derived(LOOKS[workspace.saveState]);

  const SLOW_MS = 2000;
  /** Work with no progress bar, such as a script's query, must be stoppable from any view. */
  let isSlow = $state(false);
  $effect(() => {
    isSlow = false;
    if (!workspace.isBusy || workspace.progress) return;
    const timer = setTimeout(() => (isSlow = true), SLOW_MS);
    return () => clearTimeout(timer);
  });
</script>

{#if workspace.current}
  <span class="status {look.tone}" data-testid="save-status" title={workspace.saveFailure}>
    <look.icon size={13} />{look.text}
  </span>
  {#if isSlow}<Button size="small" onclick={() => workspace.cancel()}>Stop</Button>{/if}
{/if}

<style>
  .status {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 4px;
    min-width: 58px;
    font-size: 12px;
  }
</style>
