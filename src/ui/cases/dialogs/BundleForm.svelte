<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { BundleScope } from '../../../cases/bundle-contents.ts';
  import { BUNDLE_EXTENSION } from '../../../exchange/bundle/recognise.ts';
  import Async from '../../kit/Async.svelte';
  import Button from '../../kit/Button.svelte';
  import { download } from '../../kit/download.ts';
  import { formatBytes } from '../../kit/format.ts';
  import { Query } from '../../kit/query.svelte.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import { workspace } from '../workspace.svelte.ts';
  import { Attempt } from './attempt.svelte.ts';
  import AttemptStatus from './AttemptStatus.svelte';
  import BundleContents from './BundleContents.svelte';

  const attempt = new Attempt();
  let kind = $state<BundleScope['kind']>('all');
  let sourceIds = $state<number[]>([]);
  let withCells = $state(false);
  let withScripts = $state(false);
  let name = $state(workspace.current?.name ?? '');
  let passphrase = $state('');
  let repeated = $state('');
  let exported = $state<string>();

  const scope: BundleScope = $derived(
    kind === 'all' ? { kind } : { kind, sourceIds: [...sourceIds], withCells, withScripts },
  );
  const contents = new Query(async () => {
    const asked = scope;
    await workspace.settle();
    return workspace.api.exchange.contents(asked);
  });
  const isEmpty = $derived(kind !== 'all' && contents.value?.evidence.length === 0);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    exported = undefined;
    void attempt.run(async () => {
      if (passphrase !== repeated) throw new Error('The two passphrases differ.');
      const bundle = await workspace.change((api, onProgress) =>
        api.exchange.exportBundle({ name, passphrase, scope }, onProgress),
      );
      download(name + BUNDLE_EXTENSION, bundle);
      exported = `Exported ${name}${BUNDLE_EXTENSION}, ${formatBytes(bundle.size)}.`;
    });
  }

  function cancel(): void {
    if (attempt.isRunning) void workspace.cancel();
  }
  onDestroy(cancel);
</script>

<form onsubmit={submit}>
  <div class="stack">
    <fieldset class="stack" disabled={attempt.isRunning}>
      <legend class="visually-hidden">What the bundle holds</legend>
      <label class="row">
        <input type="radio" bind:group={kind} value="all" name="scope" />The whole case
      </label>
      <label class="row">
        <input type="radio" bind:group={kind} value="sources" name="scope" />Chosen sources
      </label>
      {#if kind === 'sources'}
        <div class="sources">
          {#each workspace.sources as source (source.id)}
            <label class="row">
              <input type="checkbox" bind:group={sourceIds} value={source.id} />
              <span class="truncate"><SafeText text={source.name} /></span>
            </label>
          {/each}
        </div>
      {/if}
      <label class="row">
        <input type="radio" bind:group={kind} value="findings" name="scope" />Only the records behind the
        findings
      </label>
      {#if kind !== 'all'}
        <label class="row">
          <input type="checkbox" bind:checked={withCells} />Include the text of the notebook
        </label>
        <label class="row">
          <input type="checkbox" bind:checked={withScripts} />Include collectors and analytics
        </label>
      {/if}
    </fieldset>
    <label class="field">
      <span>Name for the receiver</span><input bind:value={name} required maxlength="200" />
    </label>
    <label class="field">
      <span>Passphrase (optional)</span>
      <input type="password" bind:value={passphrase} autocomplete="new-password" />
    </label>
    {#if passphrase || repeated}
      <label class="field">
        <span>Passphrase again</span>
        <input type="password" bind:value={repeated} autocomplete="new-password" />
      </label>
    {/if}
    <div class="row">
      <Button variant="primary" type="submit" disabled={contents.isLoading || !contents.value || isEmpty}>
        Export bundle
      </Button>
      {#if attempt.isRunning}<Button onclick={cancel}>Cancel</Button>{/if}
    </div>
    <AttemptStatus {attempt} label="Writing the bundle" />
    {#if exported}<p class="callout success" role="status"><SafeText text={exported} multiline /></p>{/if}
  </div>
  <section class="leaving stack" aria-label="What will leave" aria-busy={contents.isLoading}>
    <h4>What will leave</h4>
    <Async query={contents}>
      {#snippet children(value)}<BundleContents contents={value} />{/snippet}
    </Async>
  </section>
</form>

<style>
  form {
    display: grid;
    grid-template-columns: 290px minmax(0, 1fr);
    gap: 16px;
    align-items: start;
  }
  fieldset {
    gap: 2px;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  fieldset label {
    min-height: 24px;
  }
  fieldset input {
    margin: 0;
  }
  .sources {
    max-height: 150px;
    padding-left: 21px;
    overflow: auto;
  }
  .leaving {
    padding: 10px 12px;
    border-radius: var(--radius);
    background: var(--surface-sunken);
  }
</style>
