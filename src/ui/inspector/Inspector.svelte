<script lang="ts">
  import type { Target } from '../../hunt/explore/scope.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import EntityInspector from './EntityInspector.svelte';
  import RecordInspector from './RecordInspector.svelte';

  const { target }: { target: Target } = $props();
  const kind = $derived(target.kind);
  const id = $derived(target.id);
  let frame: HTMLElement;

  // Following a link inside the inspector removes that link, and would drop the focus with it.
  $effect.pre(() => {
    void [kind, id];
    if (frame?.contains(document.activeElement)) frame.focus();
  });
</script>

<div class="inspector" tabindex="-1" bind:this={frame}>
  {#key `${kind} ${id} ${workspace.dataRevision}`}
    {#if kind === 'entity'}<EntityInspector {id} />{:else}<RecordInspector {id} />{/if}
  {/key}
</div>

<style>
  .inspector {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow-y: auto;
    outline: none;
  }

  .inspector :global(.part) {
    display: flex;
    flex-direction: column;
    gap: 6px;
    padding: 10px 12px;
    border-bottom: 1px solid var(--border);
  }

  .inspector :global(.part > h3) {
    color: var(--muted);
    font-size: 12px;
  }
</style>
