<script lang="ts">
  import ListTree from '@lucide/svelte/icons/list-tree';
  import Table from '@lucide/svelte/icons/table-2';
  import Waypoints from '@lucide/svelte/icons/waypoints';
  import type { VariableInfo } from '../../huntflow/output.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { draw, hunt } from './actions.ts';

  const { variable }: { variable: VariableInfo } = $props();
  const { name, type, command, entities } = $derived(variable);
  const quiet = { variant: 'quiet', size: 'small' } as const;
</script>

{#if entities > 0}
  <span class="actions">
    <Button
      {...quiet}
      icon={Table}
      label="Show {name} as a table"
      onclick={() => hunt(workspace.api.notebook.displayHuntflow(name))}
    />
    {#if command !== 'group'}
      {#if type === 'process'}
        <Button
          {...quiet}
          icon={ListTree}
          label="Draw {name} as a process tree"
          onclick={() => draw('tree', name)}
        />
      {/if}
      <Button
        {...quiet}
        icon={Waypoints}
        label="Draw {name} as a graph"
        onclick={() => draw('graph', name)}
      />
    {/if}
  </span>
{/if}

<style>
  .actions {
    display: inline-flex;
    flex: none;
  }
</style>
