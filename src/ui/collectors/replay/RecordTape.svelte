<!-- @component The record in hand between its neighbours. -->
<script lang="ts">
  import type { ReplayTrace } from '../../../collectors/trace-frames.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import { placeOf } from '../wording.ts';

  interface Props {
    trace: ReplayTrace;
    position: number;
    onpick: (position: number) => void;
  }

  const { trace, position, onpick }: Props = $props();

  const OFFSETS = [-2, -1, 0, 1, 2];
</script>

<section class="panel mono" aria-label="Records around the one in hand">
  {#each OFFSETS as offset (offset)}
    {@const index = position - trace.from + offset}
    {@const record = trace.records[index]}
    {#if record}
      <button
        type="button"
        class={['line', offset > 0 && 'muted']}
        aria-current={offset === 0}
        onclick={() => onpick(record.position)}
      >
        <span class="truncate"><SafeText text={placeOf(record)} /></span>
        <span class="truncate"><SafeText text={record.text.replace(/\s*\n\s*/g, '  ')} limit={400} /></span>
      </button>
    {:else}
      <p class="line" aria-current={offset === 0}>
        {trace.reachesEnd && index === trace.records.length ? 'End of input' : ''}
      </p>
    {/if}
  {/each}
</section>

<style>
  section {
    flex: none;
    overflow: hidden;
  }

  .line {
    display: grid;
    grid-template-columns: 190px minmax(0, 1fr);
    align-items: center;
    gap: 12px;
    width: 100%;
    height: 24px;
    padding: 0 12px;
    border: 0;
    background: none;
    text-align: start;
  }

  button:hover {
    background: var(--hover);
    cursor: pointer;
  }

  .line[aria-current='true'] {
    background: var(--selected);
    box-shadow: inset 3px 0 var(--accent);
  }
</style>
