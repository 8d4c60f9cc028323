<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { CellRun, StoredOutput } from '../../hunt/notebook/document.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import ChartView from '../charts/ChartView.svelte';
  import Button from '../kit/Button.svelte';
  import { download } from '../kit/download.ts';
  import { countOf } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';
  import Time from '../kit/Time.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import type { Notebook } from './notebook.svelte.ts';
  import ResultTable from './ResultTable.svelte';
  import ValueList from './ValueList.svelte';
  import VariableActions from './VariableActions.svelte';

  interface Props {
    notebook: Notebook;
    output: StoredOutput;
    run: CellRun;
    label: string;
  }

  const { notebook, output, run, label }: Props = $props();

  /** The variable, while it still has the value that this output describes. */
  const variable = $derived.by(() => {
    if (output.kind !== 'variable') return undefined;
    const { name } = output;
    const isLast = run.outputs.findLast((each) => each.kind === 'variable' && each.name === name) === output;
    const written = run.writes.find((each) => each.name === name)?.version;
    return notebook.state?.variables.find((each) => isLast && each.name === name && each.version === written);
  });

  /** An APPLY reports its variable again, with the same counts. */
  const isRepeated = $derived(
    run.outputs[run.outputs.indexOf(output) + 1]?.digest === output.digest &&
      !('range' in output && output.range),
  );

  function downloadFile(name: string): void {
    workspace.api.notebook.savedFile(name).then(
      (blob) => download(name, blob),
      (error: unknown) => workspace.report(error),
    );
  }
</script>

{#if output.kind === 'table'}
  <ResultTable table={output} {label} versions={[...run.reads, ...run.writes]} />
{:else if output.kind === 'chart'}
  <div class="panel fields"><ChartView chart={output.chart} /></div>
{:else if output.kind === 'fields'}
  <div class="panel fields"><ValueList values={output.fields} /></div>
{:else if output.kind === 'file'}
  <p class="row line">
    <span class="muted">Saved {countOf(output.rows, 'row')} to the case's files.</span>
    <Button size="small" icon={Download} onclick={() => downloadFile(output.name)}>
      Download {visibleText(output.name)}
    </Button>
  </p>
{:else if !isRepeated}
  <p class="row line">
    <code><SafeText text={output.name} /></code>
    <span class="badge"><SafeText text={output.type} /></span>
    <span class="muted">
      {countOf(output.entities, 'entity', 'entities')}, {countOf(output.records, 'record')}
    </span>
    {#if output.range}
      <span class="muted">
        from <Time time={output.range.start} hasMs={false} /> to <Time
          time={output.range.stop}
          hasMs={false}
        />
      </span>
    {/if}
    {#if variable}<VariableActions {variable} />{/if}
  </p>
{/if}
{#each output.warnings as warning, index (index)}
  <p class="callout warning"><SafeText text={warning} multiline /></p>
{/each}

<style>
  .line {
    flex-wrap: wrap;
    row-gap: 0;
    min-height: 24px;
    padding-left: 9px;
    font-size: 12px;
  }

  .line + :global(.line) {
    margin-top: -5px;
  }

  code {
    font-weight: 600;
  }

  .fields {
    padding: 8px 12px;
  }
</style>
