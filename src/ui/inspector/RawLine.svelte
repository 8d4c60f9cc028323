<script lang="ts">
  import type { RawLine } from '../../hunt/notebook/inspection.ts';
  import SafeText from '../kit/SafeText.svelte';
  import Time from '../kit/Time.svelte';
  import { place } from '../shell/place.svelte.ts';

  const SHORT_CHARACTERS = 500;

  const { line }: { line: RawLine } = $props();
  let isWhole = $state(false);
</script>

<div>
  <p class="row origin">
    <button type="button" class="link" title="Show it in Records" onclick={() => place.showRecord(line.id)}>
      <SafeText text="{line.sourceName}:{line.line}" multiline />
    </button>
    <span class="muted"><Time time={line.time} /></span>
  </p>
  <pre><SafeText text={line.text} multiline limit={isWhole ? undefined : SHORT_CHARACTERS} /></pre>
  {#if line.text.length > SHORT_CHARACTERS}
    <button type="button" class="link more" aria-expanded={isWhole} onclick={() => (isWhole = !isWhole)}>
      {isWhole ? 'Show less' : 'Show all of it'}
    </button>
  {/if}
</div>

<style>
  .origin {
    flex-wrap: wrap;
    justify-content: space-between;
    row-gap: 0;
    min-height: 24px;
    font-size: 12px;
  }

  .more {
    min-height: 24px;
    font-size: 12px;
  }

  pre {
    padding: 5px 8px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-sunken);
    font-size: 11.5px;
  }
</style>
