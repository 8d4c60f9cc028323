<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { onMount } from 'svelte';
  import type { EditorHelp } from '../editor/editor-types.ts';
  import Button from '../kit/Button.svelte';
  import Placeholder from '../kit/Placeholder.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { place } from '../shell/place.svelte.ts';
  import CellView from './CellView.svelte';
  import Drawing from './Drawing.svelte';
  import { CELL_KINDS } from './kinds.ts';
  import { openNotebook } from './notebook.svelte.ts';
  import SidePanel from './SidePanel.svelte';
  import Starters from './Starters.svelte';
  import Toolbar from './Toolbar.svelte';

  const notebook = openNotebook();
  const views: Record<string, { insert(text: string): boolean } | null> = $state({});
  let help = $state.raw<EditorHelp>();
  let hasPanel = $state(true);
  let scroller: HTMLElement;

  const treeOf = $derived(place.param('tree'));
  const drawn = $derived(treeOf ?? place.param('graph'));

  onMount(() => {
    // The tables take their height a frame after they are made.
    const { scrollTop } = notebook;
    requestAnimationFrame(() => {
      if (!scroller?.contains(document.activeElement)) scroller?.scrollTo({ top: scrollTop });
    });
  });

  function insert(text: string): boolean {
    return drawn === undefined && (views[notebook.activeId ?? '']?.insert(text) ?? false);
  }
</script>

<div class="hunt">
  <Toolbar {notebook} bind:hasPanel />
  <div class="body">
    {#if hasPanel}<SidePanel {notebook} oninsert={insert} />{/if}
    <div class="stage">
      <section
        class="cells"
        aria-label="Notebook"
        inert={drawn !== undefined}
        bind:this={scroller}
        onscroll={() => (notebook.scrollTop = scroller.scrollTop)}
      >
        <h2 class="visually-hidden">Notebook</h2>
        {#if notebook.loadError}
          <Placeholder kind="failed" message={notebook.loadError} onretry={() => notebook.load()} />
        {:else if !notebook.cells}
          <Placeholder kind="loading" />
        {:else}
          {#each notebook.cells as cell, index (cell.id)}
            <CellView
              bind:this={views[cell.id]}
              {notebook}
              {cell}
              {index}
              onhelp={(next: EditorHelp | undefined) => (help = next)}
            />
          {:else}
            <div class="welcome stack">
              <h3>Start with a question</h3>
              <p class="muted">
                Each of these adds a huntflow and runs it. Then click any row to see the lines behind it, and
                to ask what came before and after.
              </p>
              <Starters starters={notebook.catalogue?.starters} />
            </div>
          {/each}
          <div class="row adders">
            {#each CELL_KINDS as { kind, name } (kind)}
              <Button
                variant="quiet"
                size="small"
                icon={Plus}
                label="Add {name} cell"
                onclick={() => notebook.addBlank(kind)}
              >
                {name}
              </Button>
            {/each}
          </div>
        {/if}
      </section>
      {#if drawn !== undefined}
        {#key drawn}<Drawing {notebook} name={drawn} isTree={treeOf !== undefined} />{/key}
      {/if}
    </div>
  </div>
  <p class="help truncate" data-testid="help">
    {#if help}
      <code><SafeText text={help.title} /></code> <span class="muted"><SafeText text={help.text} /></span>
    {:else}
      <span class="muted">
        <kbd>Ctrl+Enter</kbd> runs a cell · <kbd>Shift+Enter</kbd> runs it and moves on ·
        <kbd>Ctrl+Space</kbd> completes
      </span>
    {/if}
  </p>
</div>

<style>
  .hunt {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  .body {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  .stage {
    position: relative;
    flex: 1;
    min-width: 0;
  }

  .cells {
    position: absolute;
    inset: 0;
    padding: 18px 16px 30vh 8px;
    overflow-y: auto;
    scroll-padding-top: 24px;
  }

  .cells[inert] {
    visibility: hidden;
  }

  .welcome {
    max-width: 980px;
    margin: 6px 0 16px 34px;
  }

  .welcome h3 {
    font-size: 16px;
  }

  .adders {
    gap: 2px;
    margin-left: 34px;
  }

  .help {
    flex: none;
    height: 26px;
    padding: 0 12px;
    border-top: 1px solid var(--border);
    background: var(--surface);
    font-size: 12px;
    line-height: 25px;
  }

  .help code {
    margin-right: 10px;
  }
</style>
