<script lang="ts">
  import type { ProcessTree as Tree, TreeRow } from '../../hunt/notebook/process-tree.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Async from '../kit/Async.svelte';
  import { formatCount } from '../kit/format.ts';
  import { preferences } from '../kit/preferences.svelte.ts';
  import { Query } from '../kit/query.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import type { Column } from '../kit/table/columns.ts';
  import { formatLabelledTime } from '../kit/time.ts';
  import VirtualTable from '../kit/VirtualTable.svelte';
  import { place } from '../shell/place.svelte.ts';

  const GUIDE_CLASSES: Record<string, string> = { '│': 'through', '├': 'through branch', '└': 'branch' };

  const { name }: { name: string } = $props();
  const tree = new Query(() => workspace.api.notebook.processTree(name));

  const columns: Column<TreeRow>[] = [
    {
      key: 'name',
      label: 'Process',
      text: (row) => `${[...row.guides, row.name || '?'].join(' ')}`,
      isMono: true,
    },
    { key: 'pid', label: 'Pid', text: (row) => row.pid, isNumber: true },
    { key: 'parent', label: 'Parent', text: (row) => row.parentPid, isNumber: true },
    { key: 'user', label: 'User', text: (row) => row.user },
    { key: 'command', label: 'Command line', text: (row) => row.commandLine, grows: true, isMono: true },
    {
      key: 'time',
      label: 'First seen',
      text: (row) => formatLabelledTime(row.time, preferences.zone),
      isMono: true,
    },
  ];
</script>

<Async
  query={tree}
  isEmpty={({ total }) => total === 0}
  empty="None of these processes comes from the case's sources."
>
  {#snippet children({ rows, shown, total }: Tree)}
    <VirtualTable
      label="Process tree"
      {columns}
      {rows}
      canSort={false}
      onopen={({ id }: TreeRow) => place.inspect({ kind: 'entity', id })}
    >
      {#snippet toolbar()}
        {#if shown < total}
          <span class="badge warning">The first {formatCount(shown)} of {formatCount(total)} processes</span>
        {/if}
        {#if rows.length > shown}<span class="muted truncate">
            Ancestors outside the variable are in italics.
          </span>{/if}
      {/snippet}
      {#snippet cell(row: TreeRow, column: Column<TreeRow>)}
        <span class:outside={!row.isMember}>
          {#if column.key === 'name'}
            {#each row.guides as guide, level (level)}<span class="guide {GUIDE_CLASSES[guide] ?? ''}"
              ></span>{/each}<SafeText text={row.name || '?'} />
          {:else}
            <SafeText text={column.text(row)} />
          {/if}
        </span>
      {/snippet}
    </VirtualTable>
  {/snippet}
</Async>

<style>
  .outside {
    color: var(--muted);
    font-style: italic;
  }

  .guide {
    position: relative;
    display: inline-block;
    width: 14px;
    height: var(--row-height);
    vertical-align: top;
  }

  .through::before,
  .branch::after {
    position: absolute;
    top: 0;
    left: 4px;
    height: 100%;
    border-left: 1px solid var(--border-strong);
    content: '';
  }

  .branch::after {
    width: 7px;
    height: 50%;
    border-bottom: 1px solid var(--border-strong);
  }
</style>
