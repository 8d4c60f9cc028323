<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { workspace } from './workspace.svelte.ts';

  const LOOKS = {
    saved: { icon: Check, text: 'Saved', tone: 'muted' },
    saving: { icon: Ellipsis, text: 'Saving', tone: 'muted' },
    failed: { icon: TriangleAlert, text: 'Not saved', tone: 'badge danger' },
    memory: { icon: TriangleAlert, text: 'In memory only', tone: 'badge warning' },
  };
  const look = $derived(LOOKS[workspace.saveState]);
</script>

{#if workspace.current}
  <span class="status {look.tone}" data-testid="save-status" title={workspace.saveFailure}>
    <look.icon size={13} />{look.text}
  </span>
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
