<script lang="ts">
  import { untrack } from 'svelte';
  import Button from '../../kit/Button.svelte';
  import Dialog from '../../kit/Dialog.svelte';

  interface Props {
    suggestion: string;
    taken: string[];
    oncreate: (name: string) => void;
    onclose: () => void;
  }

  const { suggestion, taken, oncreate, onclose }: Props = $props();
  let name = $state(untrack(() => suggestion));
  const isTaken = $derived(taken.includes(name.trim()));

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    oncreate(name.trim());
  }
</script>

<Dialog title="New collector" width={360} {onclose}>
  <form class="stack" onsubmit={submit}>
    <label class="field">
      <span>Name</span>
      <!-- svelte-ignore a11y_autofocus -->
      <input bind:value={name} autofocus maxlength="64" aria-invalid={isTaken} />
    </label>
    {#if isTaken}<p class="danger" role="alert">A collector already has that name.</p>{/if}
    <div>
      <Button type="submit" variant="primary" disabled={isTaken || name.trim() === ''}>Create</Button>
    </div>
  </form>
</Dialog>
