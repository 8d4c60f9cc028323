<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { formatBytes } from '../kit/format.ts';
  import Popover from '../kit/Popover.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { dialogs, type CaseDialog, type NamedCase } from './dialogs.svelte.ts';
  import { workspace } from './workspace.svelte.ts';

  type Action = [label: string, run: () => Promise<void> | void];

  const show = (dialog: CaseDialog) => (): void => void (dialogs.shown = dialog);
  const actionsOn = (target: NamedCase): Action[] => [
    ['Export…', show({ kind: 'export' })],
    ['Verify…', show({ kind: 'verify' })],
    ['Rename…', show({ kind: 'rename', target })],
    ['Duplicate', () => workspace.duplicateCase(target.id)],
    ['Delete…', show({ kind: 'delete', target })],
    ['Close case', () => workspace.closeCase()],
  ];
  const groups: Action[][] = $derived([
    ...(workspace.current ? [actionsOn(workspace.current)] : []),
    [
      ['New case…', show({ kind: 'new' })],
      ['Storage…', show({ kind: 'storage' })],
    ],
  ]);

  function choose(close: () => void, run: Action[1]): void {
    close();
    run()?.catch((error: unknown) => workspace.report(error));
  }

  const refreshSizes = (): void => void workspace.storage.refresh();
</script>

<Popover variant="quiet" title="Cases" width={320}>
  {#snippet trigger()}
    <span class="visually-hidden">Case menu:</span>
    <span class="name truncate"><SafeText text={workspace.current?.name ?? 'No case open'} /></span>
    <ChevronDown size={14} />
  {/snippet}
  {#snippet children(close: () => void)}
    {#each groups as group, index (index)}
      <ul>
        {#each group as [label, run] (label)}
          <li><button type="button" onclick={() => choose(close, run)}>{label}</button></li>
        {/each}
      </ul>
    {/each}
    <ul aria-label="Cases" {@attach refreshSizes}>
      {#each workspace.cases as { id, name, bytes } (id)}
        <li>
          <button
            type="button"
            aria-current={id === workspace.current?.id}
            onclick={() => choose(close, () => workspace.openCase(id))}
          >
            <span class="truncate spacer"><SafeText text={name} /></span>
            <span class="muted number">{formatBytes(bytes)}</span>
          </button>
        </li>
      {:else}
        <li class="muted">No cases yet.</li>
      {/each}
    </ul>
  {/snippet}
</Popover>

<style>
  .name {
    max-width: 220px;
    font-weight: 600;
  }
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  ul + ul {
    margin-top: 6px;
    padding-top: 6px;
    border-top: 1px solid var(--border);
  }
  button {
    display: flex;
    gap: 12px;
    width: 100%;
    padding: 5px 8px;
    border: 0;
    border-radius: var(--radius);
    background: none;
    text-align: start;
    cursor: pointer;
  }
  button:hover {
    background: var(--hover);
  }
  button[aria-current='true'] {
    background: var(--selected);
  }
</style>
