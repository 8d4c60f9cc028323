<!-- @component A modal dialog, open for as long as it is rendered. Put `autofocus` on its first control. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { onMount, type Snippet } from 'svelte';
  import Button from './Button.svelte';
  import SafeText from './SafeText.svelte';

  interface Props {
    title: string;
    onclose: () => void;
    /** In pixels. */
    width?: number;
    children: Snippet;
    footer?: Snippet;
  }

  const { title, onclose, width = 480, children, footer }: Props = $props();
  const titleId = $props.id();
  const opener = document.activeElement;
  let dialog: HTMLDialogElement;

  onMount(() => {
    dialog.showModal();
    // A dialog that is removed, not closed, does not hand the focus back by itself.
    return () => {
      if (opener instanceof HTMLElement) queueMicrotask(() => opener.focus());
    };
  });
</script>

<dialog bind:this={dialog} aria-labelledby={titleId} style:width="{width}px" onclose={() => onclose()}>
  <div class="panel-header">
    <h2 id={titleId} class="truncate spacer"><SafeText text={title} /></h2>
    <Button variant="quiet" icon={X} label="Close" onclick={() => onclose()} />
  </div>
  <div class="body">{@render children()}</div>
  {#if footer}<div class="footer row">{@render footer()}</div>{/if}
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 48px);
    max-height: calc(100vh - 48px);
    padding: 0;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: var(--text);
    font-weight: 400;
    white-space: normal;
  }
  dialog[open] {
    display: flex;
    flex-direction: column;
  }
  dialog::backdrop {
    background: rgb(10 14 20 / 0.45);
  }
  .panel-header {
    flex: none;
    padding: 8px 8px 8px 16px;
  }
  h2 {
    font-size: 14px;
  }
  .body {
    padding: 16px;
    overflow: auto;
  }
  .footer {
    justify-content: flex-end;
    padding: 10px 16px;
    border-top: 1px solid var(--border);
  }
</style>
