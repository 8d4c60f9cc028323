<script lang="ts">
  import { workspace } from '../cases/workspace.svelte.ts';
  import Async from '../kit/Async.svelte';
  import { Query } from '../kit/query.svelte.ts';
  import { Graph } from './graph.svelte.ts';
  import GraphList from './GraphList.svelte';
  import GraphPicture from './GraphPicture.svelte';

  const { name }: { name: string } = $props();
  const start = new Query(async () => new Graph(await workspace.api.notebook.graph(name)));
</script>

<Async
  query={start}
  isEmpty={({ members }: Graph) => members.length === 0}
  empty="None of these rows is an entity of the case's sources."
>
  {#snippet children(graph: Graph)}
    <div class="graph">
      {#key graph}<GraphPicture {graph} />{/key}
      <GraphList {graph} />
    </div>
    <p class="muted" role="status">
      {graph.remark || 'Click an entity to inspect it. Double-click it to add its relations.'}
    </p>
  {/snippet}
</Async>

<style>
  .graph {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr) minmax(180px, 26%);
    gap: 8px;
    min-height: 0;
  }
</style>
