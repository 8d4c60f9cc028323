<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { tick } from 'svelte';
  import type { Cell, CellKind } from '../../hunt/notebook/document.ts';
  import Button from '../kit/Button.svelte';
  import { CELL_KINDS } from './kinds.ts';
  import type { Notebook } from './notebook.svelte.ts';

  const { notebook, cell, index }: { notebook: Notebook; cell: Cell; index: number } = $props();
  const name = $derived(`cell ${index + 1}`);
  const quiet = { variant: 'quiet', size: 'small' } as const;

  async function move(to: number, { currentTarget: button }: MouseEvent): Promise<void> {
    if (to < 0 || to >= (notebook.cells?.length ?? 0)) return;
    notebook.move(cell, to);
    // Moving an element takes the focus from it.
    await tick();
    if (button instanceof HTMLElement) button.focus();
  }
</script>

<div class="row panel">
  <select
    aria-label="Kind of {name}"
    value={cell.kind}
    onchange={(event) => notebook.setKind(cell.id, event.currentTarget.value as CellKind)}
  >
    {#each CELL_KINDS as { kind, name: kindName } (kind)}<option value={kind}>{kindName}</option>{/each}
  </select>
  <Button
    {...quiet}
    icon={ArrowUp}
    label="Move {name} up"
    onclick={(event: MouseEvent) => move(index - 1, event)}
  />
  <Button
    {...quiet}
    icon={ArrowDown}
    label="Move {name} down"
    onclick={(event: MouseEvent) => move(index + 1, event)}
  />
  <Button
    {...quiet}
    icon={Plus}
    label="Add a cell below {name}"
    onclick={() => notebook.addBlank('huntflow', index + 1)}
  />
  <Button {...quiet} icon={Trash} label="Delete {name}" onclick={() => notebook.remove(cell, index)} />
</div>

<style>
  .row {
    gap: 0;
  }

  select {
    height: 24px;
    padding: 0 2px 0 6px;
    border: 0;
    color: var(--muted);
    font-size: 12px;
  }
</style>
