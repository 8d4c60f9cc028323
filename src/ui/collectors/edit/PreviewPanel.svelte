<script lang="ts">
  import type { CollectorDefinition } from '../../../collectors/contract.ts';
  import type { Preview, PreviewProblem } from '../../../hunt/collectors/preview.ts';
  import { workspace } from '../../cases/workspace.svelte.ts';
  import Async from '../../kit/Async.svelte';
  import { formatCount } from '../../kit/format.ts';
  import Placeholder from '../../kit/Placeholder.svelte';
  import { Query } from '../../kit/query.svelte.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import { placeOf } from '../wording.ts';
  import PreviewTables from './PreviewTables.svelte';

  interface Props {
    definition: CollectorDefinition;
    onproblems: (problems: PreviewProblem[]) => void;
  }

  const { definition, onproblems }: Props = $props();

  const TYPING_PAUSE_MS = 350;
  const SAMPLE_SIZES = [2000, 20_000];
  let sourceId = $state<number | ''>('');
  let sampleSize = $state(2000);
  let requests = 0;
  const logs = $derived(
    workspace.sources.filter(({ status, format }) => status === 'read' && format !== 'stix'),
  );

  const preview = new Query<Preview | null>(async () => {
    void workspace.dataRevision;
    const asked = [definition, sampleSize, sourceId === '' ? undefined : sourceId] as const;
    const request = ++requests;
    if (request > 1) await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    return request === requests ? workspace.api.collectors.preview(...asked) : null;
  });
  const problems = $derived(preview.value?.error ? [preview.value.error] : (preview.value?.problems ?? []));

  $effect(() => onproblems(problems));
</script>

<section class="panel" aria-label="Preview" aria-busy={preview.isLoading}>
  <div class="panel-header">
    <h2>Preview</h2>
    <span class="spacer muted truncate">{preview.isLoading ? 'Running…' : ''}</span>
    <select aria-label="Sample size" bind:value={sampleSize}>
      {#each SAMPLE_SIZES as size (size)}<option value={size}>{formatCount(size)} records</option>{/each}
    </select>
    <select aria-label="Sampled file" bind:value={sourceId}>
      <option value="">All files</option>
      {#each logs as { id, name } (id)}<option value={id}>{name}</option>{/each}
    </select>
  </div>

  {#if problems.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="problems stack" role="alert" tabindex="0">
      {#each problems as { message, line, record }, index (index)}
        <p class="callout danger">
          <SafeText text={preview.value?.error && line ? `Line ${line}: ${message}` : message} multiline />
          {#if record}<br /><span class="mono">
              <SafeText text="{placeOf(record)}  {record.text}" limit={300} />
            </span>{/if}
        </p>
      {/each}
    </div>
  {/if}

  <Async query={preview}>
    {#snippet children(result: Preview)}
      {#if result.recordCount > 0}
        <PreviewTables preview={result} />
      {:else if !result.error}
        <Placeholder message="No loaded file is of a format that this collector reads." />
      {/if}
    {/snippet}
  </Async>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    overflow: hidden;
  }

  select {
    max-width: 40%;
  }

  .problems {
    flex: none;
    max-height: 35%;
    margin: 10px 12px 0;
    overflow: auto;
  }
</style>
