<script lang="ts">
  import ClipboardPaste from '@lucide/svelte/icons/clipboard-paste';
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Button from '../kit/Button.svelte';
  import { intake } from './intake.svelte.ts';

  const { variant, onchoose }: { variant?: 'quiet'; onchoose?: () => void } = $props();
  const WAYS = [
    { text: 'Choose files', icon: FilePlus, run: () => intake.pickers.files?.click() },
    { text: 'Choose a folder', icon: FolderOpen, run: () => intake.pickers.folder?.click() },
    { text: 'Paste text', icon: ClipboardPaste, run: () => (intake.pastedText = '') },
  ];

  function choose(run: () => unknown): void {
    onchoose?.();
    run();
  }
</script>

{#each WAYS as { text, icon, run } (text)}
  <Button {variant} {icon} onclick={() => choose(run)}>{text}</Button>
{/each}
