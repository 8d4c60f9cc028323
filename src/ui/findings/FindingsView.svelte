<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Star from '@lucide/svelte/icons/star';
  import type { PlacedFinding } from '../../hunt/explore/explore-api.ts';
  import { anchorKey } from '../../hunt/explore/findings.ts';
  import { dialogs } from '../cases/dialogs.svelte.ts';
  import Async from '../kit/Async.svelte';
  import Button from '../kit/Button.svelte';
  import { countOf } from '../kit/format.ts';
  import Placeholder from '../kit/Placeholder.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import FindingItem from './FindingItem.svelte';
  import { Findings } from './findings.svelte.ts';

  const findings = new Findings();
  let text = $state('');
  let chosenTag = $state('');
  let onlyStarred = $state(false);

  const tags = $derived([...new Set(findings.value?.flatMap((finding) => finding.tags))].sort());
  const shown = $derived(findings.value?.filter(isShown) ?? []);

  function isShown(finding: PlacedFinding): boolean {
    const words = [finding.title, finding.note, finding.location, ...finding.tags].join('\n').toLowerCase();
    const hasTag = !tags.includes(chosenTag) || finding.tags.includes(chosenTag);
    return words.includes(text.toLowerCase()) && hasTag && (finding.isStarred || !onlyStarred);
  }
</script>

<section class="panel">
  <div class="panel-header">
    <h2>Timeline of findings</h2>
    <input type="search" placeholder="Filter" aria-label="Filter findings" bind:value={text} />
    <select aria-label="Tag" bind:value={chosenTag}>
      <option value="">Any tag</option>
      {#each tags as tag (tag)}<option value={tag}>{visibleText(tag)}</option>{/each}
    </select>
    <Button icon={Star} aria-pressed={onlyStarred} onclick={() => (onlyStarred = !onlyStarred)}>
      Starred only
    </Button>
    <span class="spacer muted number" role="status">
      {findings.value ? countOf(shown.length, 'finding') : ''}
    </span>
    <Button icon={Download} onclick={() => (dialogs.shown = { kind: 'export' })}>Export</Button>
  </div>
  <Async
    query={findings}
    empty="No findings yet. Open a record, a session or an entity, and give it a star, a tag or a note."
  >
    {#if shown.length > 0}
      <ol aria-label="Findings">
        {#each shown as finding, index (`${anchorKey(finding.anchor)} ${index}`)}
          <FindingItem {finding} previousTime={shown[index - 1]?.time ?? null} />
        {/each}
      </ol>
    {:else}
      <Placeholder message="No finding matches the filter." />
    {/if}
  </Async>
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    margin: 12px;
  }
  .panel-header {
    flex-wrap: wrap;
    padding-block: 6px;
  }
  select {
    max-width: 160px;
  }
  ol {
    margin: 0;
    padding: 12px;
    overflow: auto;
    list-style: none;
  }
</style>
