<script lang="ts">
  import type { Target } from '../../hunt/explore/scope.ts';
  import type { PivotOffer } from '../../hunt/notebook/pivots.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Async from '../kit/Async.svelte';
  import Button from '../kit/Button.svelte';
  import { Query } from '../kit/query.svelte.ts';

  const { target }: { target: Target } = $props();
  const pivots = new Query(() => workspace.api.notebook.pivots(target));

  async function follow(label: string): Promise<void> {
    const { hunt } = await import('../hunt/actions.ts');
    await hunt(workspace.api.notebook.pivotHuntflow(target, label));
  }
</script>

<Async query={pivots}>
  {#snippet children(offers: PivotOffer[])}
    <div class="row" role="group" aria-label="Pivots">
      {#each offers as { label, hint } (label)}
        <Button size="small" title="Adds to the notebook: {hint}" onclick={() => follow(label)}>
          {label}
        </Button>
      {/each}
    </div>
  {/snippet}
</Async>

<style>
  .row {
    flex-wrap: wrap;
    gap: 4px;
  }
</style>
