<script lang="ts">
  import Button from '../../kit/Button.svelte';
  import Dialog from '../../kit/Dialog.svelte';
  import SafeText from '../../kit/SafeText.svelte';
  import { workspace } from '../workspace.svelte.ts';
  import { Attempt } from './attempt.svelte.ts';
  import AttemptStatus from './AttemptStatus.svelte';

  const { bundle }: { bundle: File } = $props();
  const formId = $props.id();
  const attempt = new Attempt();
  let passphrase = $state('');

  function forget(file: File): void {
    workspace.lockedBundles = workspace.lockedBundles.filter((other) => other !== file);
  }

  function close(): void {
    if (attempt.isRunning) void workspace.cancel();
    forget(bundle);
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const file = bundle;
    void attempt.run(() => workspace.openBundle(file, passphrase).then(() => forget(file)));
  }
</script>

<Dialog title="Encrypted bundle" onclose={close}>
  <form id={formId} class="stack" onsubmit={submit}>
    <p><SafeText text={bundle.name} multiline /></p>
    <label class="field">
      <span>Passphrase</span>
      <!-- svelte-ignore a11y_autofocus -->
      <input type="password" bind:value={passphrase} required autocomplete="off" autofocus />
    </label>
    <AttemptStatus {attempt} label="Opening the bundle" />
  </form>
  {#snippet footer()}
    <Button onclick={close}>Cancel</Button>
    <Button variant="primary" type="submit" form={formId}>Open</Button>
  {/snippet}
</Dialog>
