<script lang="ts">
  import Button from '../../kit/Button.svelte';
  import Dialog from '../../kit/Dialog.svelte';
  import { dialogs, type NamedCase } from '../dialogs.svelte.ts';
  import { workspace } from '../workspace.svelte.ts';
  import { Attempt } from './attempt.svelte.ts';
  import AttemptStatus from './AttemptStatus.svelte';

  /** Without a target, the dialog makes a new case. */
  const { target }: { target?: NamedCase } = $props();
  const formId = $props.id();
  const attempt = new Attempt();
  let name = $derived(target?.name ?? '');

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void attempt.run(async () => {
      await (target ? workspace.renameCase(target.id, name) : workspace.createCase(name));
      dialogs.close();
    });
  }
</script>

<Dialog title={target ? 'Rename case' : 'New case'} onclose={dialogs.close}>
  <form id={formId} class="stack" onsubmit={submit}>
    <label class="field">
      <span>Name</span>
      <!-- svelte-ignore a11y_autofocus -->
      <input bind:value={name} required maxlength="200" autofocus />
    </label>
    <AttemptStatus {attempt} />
  </form>
  {#snippet footer()}
    <Button onclick={dialogs.close}>Cancel</Button>
    <Button variant="primary" type="submit" form={formId}>{target ? 'Rename' : 'Create'}</Button>
  {/snippet}
</Dialog>
