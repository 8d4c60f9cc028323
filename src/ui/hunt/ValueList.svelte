<!-- @component Names beside their values. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Value } from '../../huntflow/output.ts';
  import SafeText from '../kit/SafeText.svelte';
  import Time from '../kit/Time.svelte';
  import { isTime, valueText } from './values.ts';

  const { values, children }: { values: [string, Value][]; children?: Snippet } = $props();

  const isWordList = (value: Value): value is string[] =>
    Array.isArray(value) && value.every((item) => typeof item === 'string' && /^[^\s,]+$/.test(item));
</script>

<dl class="facts">
  {#each values as [name, value], index (index)}
    <dt><SafeText text={name} /></dt>
    <dd class="mono">
      {#if isTime(value)}
        <Time time={value} />
      {:else}
        <SafeText text={isWordList(value) ? value.join(', ') : valueText(value)} multiline />
      {/if}
    </dd>
  {/each}
  {@render children?.()}
</dl>
