<!-- @component One source: what was read, assumed and not understood, and the settings that change it. -->
<script lang="ts">
  import type { SourceSettings } from '../../formats/record.ts';
  import type { Source } from '../../store/source.ts';
  import { workspace, type CaseApi } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { countOf, formatBytes, formatCount, messageOf } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';
  import Time from '../kit/Time.svelte';
  import { place } from '../shell/place.svelte.ts';
  import Aliases from './Aliases.svelte';
  import SettingsForm from './SettingsForm.svelte';

  const { source, onclose }: { source: Source; onclose: () => void } = $props();
  const formId = $props.id();
  let error = $state('');
  let isChanged = $state(false);
  let isRemoving = $state(false);
  const sessions = $derived(
    Object.entries(source.sessions).map(([name, count]) => `${formatCount(count)} ${name}`),
  );

  async function change(work: Parameters<typeof workspace.change<void>>[0]): Promise<void> {
    error = '';
    // The report of the import no longer describes this source.
    workspace.lastReports = workspace.lastReports.filter(({ id }) => id !== source.id);
    await workspace.change(work).catch((cause: unknown) => (error = messageOf(cause)));
  }

  function apply(settings: SourceSettings): void {
    void change((api: CaseApi, onProgress) => api.explore.updateSource(source.id, settings, onProgress));
  }

  function remove(): void {
    const { id } = source;
    void change(async (api, onProgress) => {
      await api.explore.removeSource(id, onProgress);
      place.replace({ source: undefined, sources: undefined });
    });
  }

  function showRecords(unparsed: 1 | undefined): void {
    const cleared = { source: undefined, range: undefined, search: undefined, at: undefined };
    place.go('records', { ...cleared, sources: source.id, unparsed });
  }
</script>

<Dialog title={source.name} width={920} {onclose}>
  <div class="stack body">
    <div class="summary">
      <dl class="facts">
        <dt>Format</dt>
        <dd>{source.status === 'read' ? source.format : `not read as a log (${source.status})`}</dd>
        {#if source.status === 'read'}
          <dt>Records</dt>
          <dd>
            <button type="button" class="link" onclick={() => showRecords(undefined)}>
              {countOf(source.records, 'record')}
            </button>,
            {#if source.unparsed > 0}
              <button type="button" class="link" onclick={() => showRecords(1)}>
                {formatCount(source.unparsed)} unparsed
              </button>
            {:else}none unparsed{/if}
          </dd>
          <dt>Sessions</dt>
          <dd><SafeText text={sessions.join(', ') || 'none'} /></dd>
        {/if}
      </dl>
      <dl class="facts">
        {#if source.first}
          <dt>Time</dt>
          <dd><Time time={source.first} hasMs={false} /> to <Time time={source.last} hasMs={false} /></dd>
        {/if}
        <dt>Size</dt>
        <dd>{formatBytes(source.bytes)}</dd>
        <dt>SHA-256</dt>
        <dd class="mono">{source.sha256}</dd>
      </dl>
    </div>
    {#if source.reason || source.warnings.length > 0}
      <ul class="callout warning" aria-label="Warnings">
        {#each [...(source.reason ? [source.reason] : []), ...source.warnings] as warning, index (index)}
          <li><SafeText text={warning} /></li>
        {/each}
      </ul>
    {/if}
    {#if source.assumptions.length > 0}
      <div class="callout">
        <h3>Assumed</h3>
        <ul>
          {#each source.assumptions as { message }, index (index)}<li><SafeText text={message} /></li>{/each}
        </ul>
      </div>
    {/if}
    {#key source}<SettingsForm id={formId} {source} bind:isChanged onapply={apply} />{/key}
    <Aliases sourceName={source.name} />
  </div>
  {#snippet footer()}
    <Button
      variant="danger"
      disabled={workspace.isBusy}
      onclick={() => (isRemoving ? remove() : (isRemoving = true))}
    >
      {isRemoving ? 'Remove it' : 'Remove from the case'}
    </Button>
    {#if isRemoving}<Button onclick={() => (isRemoving = false)}>Keep it</Button>{/if}
    <p class="spacer" class:danger={error} role="status">
      {#if error}<SafeText text={error} />
      {:else if workspace.progress}Reading again: {countOf(workspace.progress.records, 'record')}
      {:else if isRemoving}The case's copy is deleted. Findings on it keep their text.{/if}
    </p>
    {#if workspace.progress}<Button onclick={() => workspace.cancel()}>Cancel</Button>{/if}
    <Button variant="primary" type="submit" form={formId} disabled={!isChanged}>Apply and read again</Button>
  {/snippet}
</Dialog>

<style>
  .body {
    gap: 14px;
  }
  .summary {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 24px;
    align-items: start;
  }
  ul {
    margin: 0;
    list-style: none;
  }
  div > ul:not(.callout) {
    padding: 0;
  }
</style>
