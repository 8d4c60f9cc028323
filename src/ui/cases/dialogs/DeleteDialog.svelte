<script lang="ts">
  import Button from '../../kit/Button.svelte';
  import Dialog from '../../kit/Dialog.svelte';
  import SafeText from '../../kit/SafeText.svelte';
  import { dialogs, type NamedCase } from '../dialogs.svelte.ts';
  import { workspace } from '../workspace.svelte.ts';
  import { Attempt } from './attempt.svelte.ts';
  import AttemptStatus from './AttemptStatus.svelte';

  const { target }: { target: NamedCase } = $props();
  const attempt = new Attempt();

  const remove = (): Promise<void> =>
    attempt.run(async () => {
      await workspace.deleteCase(target.id);
      dialogs.close();
    });
</script>

<Dialog title="Delete this case?" onclose={dialogs.close}>
  <div class="stack">
    <p>
      <strong><SafeText text={target.name} multiline /></strong> will be removed from this browser with its evidence,
      notebook and findings. This cannot be undone. The files that you dropped and the bundles that you exported
      stay where they are.
    </p>
    <AttemptStatus {attempt} />
  </div>
  {#snippet footer()}
    <Button autofocus onclick={dialogs.close}>Cancel</Button>
    <Button variant="danger" onclick={remove}>Delete case</Button>
  {/snippet}
</Dialog>
