<!-- @component Takes what is dropped or pasted anywhere on the page, and holds the file pickers. -->
<script lang="ts">
  import { isTyping } from '../shell/focus.ts';
  import { intake } from './intake.svelte.ts';
  import PasteDialog from './PasteDialog.svelte';

  // Each element that a drag crosses reports an entry and an exit.
  let dragDepth = $state(0);
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

  function ondragenter(event: DragEvent): void {
    if (!hasFiles(event)) return;
    // Otherwise a drop is refused when the element under it has only just appeared.
    event.preventDefault();
    dragDepth++;
  }

  function ondrop(event: DragEvent): void {
    dragDepth = 0;
    if (!event.dataTransfer || !hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    void intake.addTransferred(event.dataTransfer);
  }

  function onpaste(event: ClipboardEvent): void {
    const transfer = event.clipboardData;
    if (!transfer || event.defaultPrevented || isTyping(event)) return;
    event.preventDefault();
    const text = transfer.getData('text/plain');
    if (transfer.files.length > 0) void intake.addTransferred(transfer);
    else if (text.trim()) intake.pastedText = text;
  }

  const onchange = (event: { currentTarget: HTMLInputElement }): void =>
    void intake.addPicked(event.currentTarget);
</script>

<svelte:window
  {ondragenter}
  ondragleave={() => (dragDepth = Math.max(0, dragDepth - 1))}
  ondragover={(event: DragEvent) => hasFiles(event) && event.preventDefault()}
  {ondrop}
  {onpaste}
/>

<input hidden type="file" multiple aria-label="Log files" bind:this={intake.pickers.files} {onchange} />
<input
  hidden
  type="file"
  webkitdirectory
  aria-label="A folder of logs"
  bind:this={intake.pickers.folder}
  {onchange}
/>

{#if dragDepth > 0}<div class="veil"><p>Drop to add</p></div>{/if}
{#if intake.pastedText !== undefined}
  <PasteDialog bind:text={intake.pastedText} onclose={() => (intake.pastedText = undefined)} />
{/if}

<style>
  .veil {
    position: fixed;
    z-index: 10;
    inset: 8px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 10px;
    background: color-mix(in srgb, var(--selected) 88%, transparent);
    font-size: 20px;
    pointer-events: none;
  }
</style>
