<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { tick, untrack } from 'svelte';
  import type { Cell } from '../../hunt/notebook/document.ts';
  import CodeEditor from '../editor/CodeEditor.svelte';
  import type { EditorHelp } from '../editor/editor-types.ts';
  import Button from '../kit/Button.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { assistantFor } from './assistants.ts';
  import CellTools from './CellTools.svelte';
  import { CELL_KINDS } from './kinds.ts';
  import Markdown from './Markdown.svelte';
  import type { Notebook } from './notebook.svelte.ts';
  import OutputView from './OutputView.svelte';

  interface Props {
    notebook: Notebook;
    cell: Cell;
    index: number;
    onhelp: (help: EditorHelp | undefined) => void;
  }

  const { notebook, cell, index, onhelp }: Props = $props();
  let frame: HTMLElement;
  let editor = $state<{ focus(): void; insert(text: string): void }>();
  let isEditingNote = $state(false);

  const name = $derived(`cell ${index + 1}`);
  const kind = $derived(cell.kind);
  const run = $derived(cell.run);
  const isNote = $derived(kind === 'markdown');
  const showsEditor = $derived(!isNote || isEditingNote || cell.text.trim() === '');
  const turn = $derived(notebook.queue.indexOf(cell.id));
  const staleReason = $derived(turn < 0 ? notebook.stale?.get(cell.id) : undefined);
  const assistant = $derived(assistantFor(kind, notebook, cell.id));
  const marks = $derived.by(() => {
    const { message, from, to } = run?.error ?? {};
    const isPlaced = message !== undefined && from !== undefined && to !== undefined;
    return isPlaced && run?.text === cell.text ? [{ message, from, to }] : [];
  });

  $effect(() => {
    if (notebook.wanted?.id !== cell.id) return;
    const { part } = notebook.wanted;
    untrack(() => {
      if (part === 'editor' && showsEditor) void tick().then(() => editor?.focus());
      else frame.focus({ preventScroll: true });
      frame.scrollIntoView({ block: part === 'editor' ? 'nearest' : 'start' });
      notebook.wanted = undefined;
    });
  });

  // A cell that was added to be run has the focus. Its outputs come into view unless the user has moved on.
  $effect(() => {
    if (run && document.activeElement === frame) frame.scrollIntoView({ block: 'start' });
  });

  /** Types at the cursor, if this cell has one. */
  export function insert(text: string): boolean {
    editor?.insert(text);
    return Boolean(editor);
  }

  async function editNote(): Promise<void> {
    isEditingNote = true;
    await tick();
    editor?.focus();
  }

  function finish(moveOn: boolean): void {
    if (isNote) {
      isEditingNote = false;
      frame.focus();
    } else void notebook.run([cell.id]);
    if (!moveOn) return;
    const next = notebook.cells?.[index + 1];
    if (next) notebook.wanted = { id: next.id, part: 'editor' };
    else notebook.addBlank(isNote ? 'huntflow' : kind);
  }

  function onchange(text: string): void {
    isEditingNote = isNote;
    notebook.setText(cell.id, text);
  }
</script>

<div
  bind:this={frame}
  class="cell"
  class:note={!showsEditor}
  role="group"
  aria-label="Cell {index + 1}"
  aria-busy={turn >= 0}
  tabindex="-1"
  onfocusin={() => (notebook.activeId = cell.id)}
>
  <div class="gutter">
    {#if isNote}
      <Button
        variant="quiet"
        icon={showsEditor ? Check : Pencil}
        label="{showsEditor ? 'Show' : 'Edit'} {name}"
        onclick={() => (showsEditor ? finish(false) : editNote())}
      />
    {:else}
      <Button
        variant="quiet"
        icon={turn < 0 ? Play : turn === 0 ? Square : Ellipsis}
        label="{turn < 0 ? 'Run' : 'Cancel'} {name}"
        onclick={() => (turn < 0 ? finish(false) : notebook.cancel())}
      />
    {/if}
  </div>
  <div class="content">
    <div class="source" class:panel={showsEditor} class:running={turn === 0}>
      {#if showsEditor}
        <CodeEditor
          bind:this={editor}
          value={cell.text}
          language={kind}
          label="Text of {name}"
          placeholder={CELL_KINDS.find((each) => each.kind === kind)?.placeholder}
          {assistant}
          {marks}
          {onchange}
          {onhelp}
          onrun={finish}
        />
        {#if kind === 'sql'}<span class="badge kind">SQL</span>{/if}
      {:else}
        <Markdown text={cell.text} ondblclick={editNote} />
      {/if}
    </div>
    <div class="tools"><CellTools {notebook} {cell} {index} /></div>
    {#if notebook.interruption?.id === cell.id}
      <p class="callout warning" role="alert"><SafeText text={notebook.interruption.message} multiline /></p>
    {/if}
    {#if staleReason}
      <p>
        <span class="badge warning">Out of date</span>
        <span class="muted"><SafeText text={staleReason} /></span>
      </p>
    {/if}
    {#if run}
      {#key run}
        {#each run.outputs as output, position (position)}
          <OutputView
            {notebook}
            {output}
            {run}
            label="Result {index + 1}{run.outputs.filter((each) => each.kind === 'table').length > 1
              ? `.${position + 1}`
              : ''}"
          />
        {/each}
      {/key}
      {#if run.error}
        <p class="callout danger" role="alert"><SafeText text={run.error.message} multiline /></p>
      {/if}
    {/if}
  </div>
</div>

<style>
  .cell {
    display: grid;
    grid-template-columns: 34px minmax(0, 1fr);
    margin-bottom: 16px;
    outline: none;
  }

  .note {
    margin-bottom: 10px;
  }

  .gutter {
    margin-right: 4px;
    padding-top: 2px;
    border-right: 2px solid transparent;
  }

  .cell:focus-within .gutter {
    border-color: var(--accent);
  }

  .content {
    position: relative;
    display: flex;
    flex-direction: column;
    gap: 5px;
  }

  .source {
    position: relative;
  }

  .running {
    border-color: var(--accent);
  }

  .kind {
    position: absolute;
    right: 6px;
    bottom: 6px;
  }

  .tools {
    position: absolute;
    z-index: 2;
    top: -18px;
    right: 8px;
  }

  .cell:not(:hover, :focus-within) .tools,
  .note:not(:hover, :focus-within) .gutter {
    opacity: 0;
  }
</style>
