<!-- @component A variable as a process tree or a graph, in place of the notebook. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import { onMount, tick } from 'svelte';
  import { workspace } from '../cases/workspace.svelte.ts';
  import GraphView from '../graph/GraphView.svelte';
  import ProcessTree from '../graph/ProcessTree.svelte';
  import Button from '../kit/Button.svelte';
  import Placeholder from '../kit/Placeholder.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { place } from '../shell/place.svelte.ts';
  import { draw } from './actions.ts';
  import type { Notebook } from './notebook.svelte.ts';

  const { notebook, name, isTree }: { notebook: Notebook; name: string; isTree: boolean } = $props();
  const variable = $derived(notebook.state?.variables.find((each) => each.name === name));
  const opener = document.activeElement;
  let frame: HTMLElement;

  onMount(() => {
    frame.focus();
    return () =>
      void tick().then(() => {
        if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
      });
  });
</script>

<section class="drawing stack" aria-label={isTree ? 'Process tree' : 'Graph'} tabindex="-1" bind:this={frame}>
  <div class="row">
    <Button icon={ArrowLeft} onclick={() => place.go('hunt', { tree: undefined, graph: undefined })}>
      Notebook
    </Button>
    <h2 class="truncate spacer">
      {isTree ? 'Process tree' : 'Graph'} of <code><SafeText text={name} /></code>
    </h2>
    {#if variable?.type === 'process'}
      <Button onclick={() => draw(isTree ? 'graph' : 'tree', name)}>
        {isTree ? 'As a graph' : 'As a tree'}
      </Button>
    {/if}
  </div>
  {#if !notebook.state}
    <Placeholder kind="loading" />
  {:else if !variable}
    <Placeholder message="There is no variable of this name. Run the cell that sets it." />
  {:else}
    {#key `${variable.version} ${workspace.dataRevision}`}
      {#if isTree && variable.type === 'process'}<ProcessTree {name} />{:else}<GraphView {name} />{/if}
    {/key}
  {/if}
</section>

<style>
  .drawing {
    position: absolute;
    inset: 0;
    padding: 10px 12px 12px;
    outline: none;
    background: var(--page);
  }
</style>
