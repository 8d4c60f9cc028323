<!-- @component Two panels: one collector's definition, and what it makes of a sample. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import type { CollectorDefinition, CollectorParams } from '../../../collectors/contract.ts';
  import type { CollectorEntry } from '../../../hunt/collectors/catalogue.ts';
  import type { PreviewProblem } from '../../../hunt/collectors/preview.ts';
  import { workspace } from '../../cases/workspace.svelte.ts';
  import Button from '../../kit/Button.svelte';
  import { messageOf } from '../../kit/format.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import BuiltInSettings from './BuiltInSettings.svelte';
  import PreviewPanel from './PreviewPanel.svelte';
  import SourceEditor from './SourceEditor.svelte';

  interface Props {
    name: string;
    /** Absent for a collector that has never been applied. */
    entry: CollectorEntry | undefined;
    draft: CollectorDefinition;
    isChanged: boolean;
    onedit: (draft: CollectorDefinition) => void;
    ondiscard: (name: string) => void;
    oncopy: (copy: CollectorDefinition) => void;
  }

  const { name, entry, draft, isChanged, onedit, ondiscard, oncopy }: Props = $props();

  const builtIn = $derived(
    draft.script === undefined && draft.recipe === undefined ? entry?.builtIn : undefined,
  );
  let problems = $state.raw<PreviewProblem[]>([]);
  let outcome = $state<{ text: string; hasFailed: boolean }>();
  /** Goes up when the draft is replaced from outside, so that the forms start afresh. */
  let generation = $state(0);

  function edit(changes: Partial<CollectorDefinition>): void {
    outcome = undefined;
    onedit({ ...draft, ...changes });
  }

  async function change(work: Parameters<typeof workspace.change>[0], text: string): Promise<void> {
    try {
      await workspace.change(work);
      outcome = { text, hasFailed: false };
    } catch (error) {
      outcome = { text: messageOf(error), hasFailed: true };
    }
  }

  function apply(): void {
    if (!isChanged || workspace.isBusy) return;
    const text = 'Applied. Notebook outputs that were made before are marked as out of date.';
    void change((api, onProgress) => api.collectors.apply(draft, onProgress), text);
  }

  function discard(): void {
    outcome = undefined;
    ondiscard(name);
    generation++;
  }

  async function remove(): Promise<void> {
    // The text of a user's collector stays as a draft, so that removing it can be undone.
    const kept = builtIn ? undefined : draft;
    const text = kept
      ? 'Removed from the case. Apply brings it back, until you discard this draft.'
      : 'The defaults are back.';
    onedit(kept ?? { name });
    generation++;
    await change((api, onProgress) => api.collectors.remove(name, onProgress), text);
  }

  function copy(): void {
    if (!builtIn) return oncopy({ ...draft, name: `${name}-copy` });
    const { startingPoint } = builtIn;
    // A recipe has the defaults in its text.
    const params = 'script' in startingPoint ? { ...builtIn.params, ...draft.params } : draft.params;
    oncopy({ name: `my-${name}`, ...startingPoint, params });
  }
</script>

<section class="panel" aria-label="Definition">
  <div class="panel-header">
    <h2 class="truncate"><SafeText text={name} /></h2>
    <span class="badge">{builtIn ? 'built in' : draft.script === undefined ? 'recipe' : 'script'}</span>
    <span class="spacer"></span>
    <label class="row">
      <input
        type="checkbox"
        checked={!draft.isDisabled}
        onchange={({ currentTarget }) => edit({ isDisabled: !currentTarget.checked })}
      />
      Enabled
    </label>
  </div>

  <div class="body">
    {#key generation}
      {#if builtIn}
        <BuiltInSettings
          {builtIn}
          params={draft.params}
          onchange={(params: CollectorParams) => edit({ params })}
        />
      {:else}
        <SourceEditor {draft} {problems} onchange={edit} onrun={apply} />
      {/if}
    {/key}
  </div>

  <div class="footer stack">
    {#if outcome}
      <p
        class={['callout', outcome.hasFailed ? 'danger' : 'success']}
        role={outcome.hasFailed ? 'alert' : 'status'}
      >
        <SafeText text={outcome.text} multiline />
      </p>
    {/if}
    <div class="row">
      <Button variant="primary" disabled={!isChanged || workspace.isBusy} onclick={apply}>Apply</Button>
      <Button disabled={!isChanged} onclick={discard}>Discard draft</Button>
      <span class="spacer"></span>
      <Button icon={Copy} onclick={copy}>
        {builtIn ? `Copy as a ${'script' in builtIn.startingPoint ? 'script' : 'recipe'}` : 'Copy'}
      </Button>
      {#if entry?.isStored}
        <Button variant="danger" disabled={workspace.isBusy} onclick={remove}>
          {entry.builtIn ? 'Restore defaults' : 'Remove'}
        </Button>
      {/if}
    </div>
  </div>
</section>

<PreviewPanel definition={draft} onproblems={(found: PreviewProblem[]) => (problems = found)} />

<style>
  section {
    display: flex;
    flex-direction: column;
  }

  .body {
    flex: 1;
    min-height: 0;
    overflow: auto;
  }

  .footer {
    padding: 8px 12px;
    border-top: 1px solid var(--border);
  }

  .footer .row {
    flex-wrap: wrap;
  }

  label {
    gap: 2px;
  }
</style>
