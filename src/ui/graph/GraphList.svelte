<!-- @component The graph as lists, for the keyboard and for screen readers. -->
<script lang="ts">
  import Button from '../kit/Button.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import { place } from '../shell/place.svelte.ts';
  import type { Graph } from './graph.svelte.ts';

  const { graph }: { graph: Graph } = $props();
  let list: HTMLSelectElement;

  function follow(id: number): void {
    graph.selectedId = id;
    list.focus();
  }
</script>

<div class="list stack">
  <select
    size="10"
    aria-label="Entities in the graph"
    bind:this={list}
    bind:value={() => graph.selectedId, (id) => (graph.selectedId = id)}
  >
    {#each graph.types as type (type)}
      <optgroup label={visibleText(type)}>
        {#each graph.nodes.filter((node) => node.type === type) as { id, label } (id)}
          <option value={id}>{visibleText(label)}</option>
        {/each}
      </optgroup>
    {/each}
  </select>
  {#if graph.selected}
    {@const { id } = graph.selected}
    <div class="row">
      <Button aria-busy={graph.isExpanding} onclick={() => graph.expand(id)}>Expand</Button>
      <Button onclick={() => place.inspect({ kind: 'entity', id })}>Inspect</Button>
    </div>
    <ul class="panel" aria-label="Relations of the selected entity">
      {#each graph.relations as { key, path, isOutgoing, other } (key)}
        <li>
          <span class="muted">
            {isOutgoing ? 'its' : 'it is the'}
            <SafeText text={path} />
            {isOutgoing ? 'is' : 'of'}
          </span>
          <button type="button" class="link truncate" onclick={() => follow(other.id)}>
            <SafeText text={other.label} />
          </button>
        </li>
      {:else}
        <li class="muted">No relation is drawn. Expand it to look for some.</li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .list {
    min-height: 0;
  }

  select {
    flex: 1;
    height: auto;
    min-height: 0;
    padding: 4px;
    border-color: var(--border);
  }

  optgroup {
    color: var(--muted);
  }

  option {
    padding: 2px 4px;
    overflow: hidden;
    color: var(--text);
    text-overflow: ellipsis;
  }

  ul {
    flex: 1;
    margin: 0;
    padding: 6px 10px;
    overflow-y: auto;
    list-style: none;
  }

  li .muted {
    font-size: 11.5px;
  }

  .link {
    display: block;
    max-width: 100%;
    margin-bottom: 4px;
  }
</style>
