<script lang="ts">
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';

  let { text = $bindable(), onclose }: { text: string; onclose: () => void } = $props();
  let name = $state(freeName());

  function freeName(count = 1): string {
    const candidate = count === 1 ? 'pasted.log' : `pasted-${count}.log`;
    return workspace.sources.some((source) => source.name === candidate) ? freeName(count + 1) : candidate;
  }

  function add(): void {
    void workspace.addFiles([new File([text], name.trim() || freeName())]);
    onclose();
  }
</script>

<Dialog title="Paste log text" width={760} {onclose}>
  <div class="stack">
    <label class="field">
      <span>Text</span>
      <!-- svelte-ignore a11y_autofocus -->
      <textarea class="mono" rows="14" spellcheck="false" autofocus bind:value={text}></textarea>
    </label>
    <label class="field"><span>Source name</span><input bind:value={name} /></label>
  </div>
  {#snippet footer()}
    <Button onclick={onclose}>Cancel</Button>
    <Button variant="primary" disabled={!text.trim()} onclick={add}>Add</Button>
  {/snippet}
</Dialog>

<style>
  textarea {
    white-space: pre;
  }
</style>
