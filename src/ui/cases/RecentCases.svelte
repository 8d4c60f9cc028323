<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import Button from '../kit/Button.svelte';
  import { formatBytes } from '../kit/format.ts';
  import Placeholder from '../kit/Placeholder.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import Time from '../kit/Time.svelte';
  import { dialogs } from './dialogs.svelte.ts';
  import { workspace } from './workspace.svelte.ts';

  const open = (id: string): Promise<void> =>
    workspace.openCase(id).catch((error: unknown) => workspace.report(error));
</script>

<section class="panel" aria-labelledby="recent-cases">
  <div class="panel-header">
    <h2 id="recent-cases" class="spacer">Recent cases</h2>
    <Button size="small" variant="quiet" onclick={() => (dialogs.shown = { kind: 'storage' })}>
      Storage
    </Button>
    <Button size="small" onclick={() => (dialogs.shown = { kind: 'new' })}>New case</Button>
  </div>
  {#if workspace.cases.length > 0}
    <ul>
      {#each workspace.cases as target (target.id)}
        <li class="row">
          <button type="button" class="link truncate spacer" onclick={() => open(target.id)}>
            <SafeText text={target.name} />
          </button>
          <Time time={target.modifiedMs} hasMs={false} />
          <span class="size muted number">{formatBytes(target.bytes)}</span>
          <Button
            size="small"
            variant="quiet"
            icon={Trash}
            label="Delete {target.name}"
            onclick={() => (dialogs.shown = { kind: 'delete', target })}
          />
        </li>
      {/each}
    </ul>
  {:else if workspace.isStarted}
    <Placeholder message="No cases in this browser yet." />
  {:else}
    <Placeholder kind="loading" />
  {/if}
</section>

<style>
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    padding: 4px 8px 4px 12px;
  }
  li + li {
    border-top: 1px solid var(--border);
  }
  .link {
    min-height: 24px;
  }
  .size {
    width: 64px;
  }
</style>
