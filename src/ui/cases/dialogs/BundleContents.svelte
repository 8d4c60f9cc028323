<script lang="ts">
  import type { BundleContents } from '../../../cases/bundle-contents.ts';
  import { countOf, formatBytes } from '../../kit/format.ts';
  import SafeText from '../../kit/SafeText.svelte';

  const { contents }: { contents: BundleContents } = $props();
  const named: [string, string[]][] = $derived([
    ['Variables', contents.variables],
    ['Saved files', contents.savedFiles],
    ['Collectors', contents.collectors],
    ['Analytics', contents.analytics],
    ['Aliases', contents.aliases],
    ['Clock offsets', contents.hostsWithOffsets],
  ]);
</script>

<dl class="facts">
  <dt>Evidence</dt>
  <dd>
    {#each contents.evidence as { name, bytes, records }, index (index)}
      <div>
        <SafeText text={name} /> <span class="muted">{countOf(records, 'record')}, {formatBytes(bytes)}</span>
      </div>
    {:else}
      <span class="muted">none</span>
    {/each}
  </dd>
  <dt>Findings</dt>
  <dd>{countOf(contents.findings, 'finding')} with their notes and tags</dd>
  <dt>Notebook</dt>
  <dd>{countOf(contents.cells, 'cell')}, {contents.cellsWithOutputs} with stored outputs</dd>
  {#each named as [label, names] (label)}
    <dt>{label}</dt>
    <dd class:muted={names.length === 0}><SafeText text={names.join(', ') || 'none'} multiline /></dd>
  {/each}
  <dt>Log of what ran</dt>
  <dd class:muted={!contents.hasLog}>{contents.hasLog ? 'included' : 'none'}</dd>
</dl>
{#each contents.remarks as remark, index (index)}
  <p class="callout warning"><SafeText text={remark} multiline /></p>
{/each}
