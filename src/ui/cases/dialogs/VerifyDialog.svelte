<script lang="ts">
  import { onMount } from 'svelte';
  import type { Verification } from '../../../cases/verify.ts';
  import Button from '../../kit/Button.svelte';
  import Dialog from '../../kit/Dialog.svelte';
  import { countOf } from '../../kit/format.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import { dialogs } from '../dialogs.svelte.ts';
  import { workspace } from '../workspace.svelte.ts';
  import { Attempt } from './attempt.svelte.ts';
  import AttemptStatus from './AttemptStatus.svelte';

  const attempt = new Attempt();
  let result = $state.raw<Verification>();

  onMount(() => {
    void attempt.run(async () => {
      await workspace.settle();
      result = await workspace.change((api, onProgress) => api.exchange.verify(onProgress));
    });
  });

  function close(): void {
    if (attempt.isRunning) void workspace.cancel();
    dialogs.close();
  }
</script>

{#snippet list(items: string[])}
  <ul>
    {#each items as text, index (index)}<li><SafeText {text} multiline /></li>{/each}
  </ul>
{/snippet}

<Dialog title="Verify" width={600} onclose={close}>
  <div class="stack" aria-live="polite">
    <p class="muted">
      Hashes the evidence, reads it afresh, runs the variables and the notebook again on a copy, and compares
      the results with those in the case.
    </p>
    <AttemptStatus {attempt} label="Verifying" />
    {#if result}
      {@const { checked, differences, skipped } = result}
      <p class="callout" class:success={differences.length === 0} class:danger={differences.length > 0}>
        <strong>
          {differences.length === 0 ? 'No differences' : countOf(differences.length, 'difference')}
        </strong>
        in {countOf(checked.sources, 'source')}, {countOf(checked.variables, 'variable')},
        {countOf(checked.cells, 'cell')} and {countOf(checked.findings, 'finding')}.
      </p>
      {#if differences.length > 0}{@render list(differences)}{/if}
      {#if skipped.length > 0}
        <h3>Not compared</h3>
        {@render list(skipped)}
      {/if}
    {/if}
  </div>
  {#snippet footer()}
    <Button onclick={close}>{attempt.isRunning ? 'Cancel' : 'Done'}</Button>
  {/snippet}
</Dialog>

<style>
  ul {
    margin: 0;
    padding-left: 18px;
  }
</style>
