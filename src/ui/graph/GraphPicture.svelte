<script lang="ts">
  import Scan from '@lucide/svelte/icons/scan';
  import { onMount, untrack } from 'svelte';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { countOf } from '../kit/format.ts';
  import { preferences } from '../kit/preferences.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { place } from '../shell/place.svelte.ts';
  import type { GraphCanvas } from './canvas.ts';
  import type { Graph } from './graph.svelte.ts';
  import { typeColour } from './type-colour.ts';

  const { graph }: { graph: Graph } = $props();
  let container: HTMLElement;
  let canvas = $state.raw<GraphCanvas>();
  let width = $state(0);

  onMount(() => {
    let isGone = false;
    import('./canvas.ts').then(
      ({ GraphCanvas }) => {
        if (!isGone)
          canvas = new GraphCanvas(container, graph, (id) => place.inspect({ kind: 'entity', id }));
      },
      (error: unknown) => workspace.report(error),
    );
    return () => {
      isGone = true;
      canvas?.destroy();
    };
  });

  $effect(() => {
    canvas?.sync();
    untrack(() => canvas?.highlight(graph.selectedId));
  });
  $effect(() => canvas?.highlight(graph.selectedId));
  $effect(() => {
    if (preferences.theme) canvas?.restyle();
  });
  $effect(() => {
    if (width > 0) canvas?.fit();
  });
</script>

<div class="picture panel" bind:clientWidth={width}>
  <!-- Cytoscape adds a <style>, which the CSP refuses, unless an element has this id. -->
  <span id="__________cytoscape_stylesheet" hidden></span>
  <div
    class="canvas"
    role="img"
    aria-label="{countOf(graph.nodes.length, 'entity', 'entities')} and {countOf(
      graph.edges.length,
      'relation',
    )}, also listed beside this picture"
    bind:this={container}
  ></div>
  <div class="row legend muted">
    {#each graph.types as type (type)}
      <span><i style:background="var({typeColour(type)})"></i><SafeText text={type} /></span>
    {/each}
    <span class="spacer"></span>
    <Button variant="quiet" size="small" icon={Scan} label="Fit the graph" onclick={() => canvas?.fit()} />
  </div>
</div>

<style>
  .picture {
    display: flex;
    flex-direction: column;
    min-height: 0;
    overflow: hidden;
  }

  .canvas {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: hidden;
  }

  .legend {
    flex-wrap: wrap;
    gap: 0 12px;
    padding: 3px 4px 3px 10px;
    border-top: 1px solid var(--border);
    font-size: 12px;
  }

  i {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 5px;
    border-radius: 50%;
  }
</style>
