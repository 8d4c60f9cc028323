<script lang="ts">
  import Compass from '@lucide/svelte/icons/compass';
  import Download from '@lucide/svelte/icons/download';
  import FastForward from '@lucide/svelte/icons/fast-forward';
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import PanelLeft from '@lucide/svelte/icons/panel-left';
  import Square from '@lucide/svelte/icons/square';
  import Undo from '@lucide/svelte/icons/undo-2';
  import type { HuntbookFormat } from '../../hunt/notebook/huntbooks.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import AnalyticsDialog from '../charts/AnalyticsDialog.svelte';
  import Button from '../kit/Button.svelte';
  import { download } from '../kit/download.ts';
  import { countOf } from '../kit/format.ts';
  import Popover from '../kit/Popover.svelte';
  import { openHuntbook } from './actions.ts';
  import type { Notebook } from './notebook.svelte.ts';
  import Starters from './Starters.svelte';

  let { notebook, hasPanel = $bindable() }: { notebook: Notebook; hasPanel: boolean } = $props();
  let picker: HTMLInputElement;
  let showsAnalytics = $state(false);

  const runnable = $derived(
    notebook.cells?.filter(({ kind, text }) => kind !== 'markdown' && text.trim()) ?? [],
  );
  const unrun = $derived(runnable.filter(({ run }) => !run).length);
  const status = $derived.by(() => {
    if (notebook.queue.length > 0) return `Running ${countOf(notebook.queue.length, 'cell')}…`;
    const parts = [
      unrun > 0 && `${countOf(unrun, 'cell')} not run`,
      notebook.stale?.size && `${countOf(notebook.stale.size, 'cell')} out of date`,
    ];
    return parts.filter(Boolean).join(', ');
  });

  function open(): void {
    const [file] = picker.files ?? [];
    if (file) void openHuntbook(file);
    picker.value = '';
  }

  function save(format: HuntbookFormat, close: () => void): void {
    close();
    const cells = notebook.cells?.map(({ kind, text }) => ({ kind, text })) ?? [];
    workspace.api.notebook.writeHuntbook(cells, format).then(
      (text) => download(`${workspace.current?.name}.${format}`, text),
      (error: unknown) => workspace.report(error),
    );
  }
</script>

<div class="toolbar row">
  <Button
    variant="quiet"
    icon={PanelLeft}
    label="Variables and attributes"
    aria-expanded={hasPanel}
    onclick={() => (hasPanel = !hasPanel)}
  />
  <Button
    variant="primary"
    icon={FastForward}
    disabled={runnable.length === 0}
    onclick={() => notebook.runAll()}
  >
    Run all
  </Button>
  {#if notebook.queue.length > 0}
    <Button icon={Square} onclick={() => notebook.cancel()}>Cancel</Button>
  {/if}
  {#if notebook.deleted.length > 0}
    <Button icon={Undo} onclick={() => notebook.undoDeletion()}>Undo deletion</Button>
  {/if}
  <span class="muted spacer truncate" role="status">{status}</span>
  <Popover variant="quiet" icon={Compass} width={380}>
    {#snippet trigger()}Starter hunts{/snippet}
    {#snippet children(close)}<Starters starters={notebook.catalogue?.starters} onpick={close} />{/snippet}
  </Popover>
  <Button variant="quiet" icon={FlaskConical} onclick={() => (showsAnalytics = true)}>Your analytics</Button>
  <Button
    variant="quiet"
    icon={FolderOpen}
    title="Add the cells of a .hf or .ipynb file"
    onclick={() => picker.click()}
  >
    Open
  </Button>
  <Popover variant="quiet" icon={Download} width={230}>
    {#snippet trigger()}Save as{/snippet}
    {#snippet children(close: () => void)}
      <div class="stack">
        <Button onclick={() => save('hf', close)}>Huntflow (.hf)</Button>
        <Button onclick={() => save('ipynb', close)}>Kestrel huntbook (.ipynb)</Button>
      </div>
    {/snippet}
  </Popover>
  <input
    bind:this={picker}
    type="file"
    accept=".hf,.ipynb"
    aria-label="Huntbook file"
    hidden
    onchange={open}
  />
</div>
<AnalyticsDialog bind:open={showsAnalytics} />

<style>
  .toolbar {
    flex: none;
    gap: 6px;
    padding: 6px 12px 6px 8px;
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }
</style>
