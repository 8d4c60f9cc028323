<script lang="ts">
  import Star from '@lucide/svelte/icons/star';
  import Button from '../kit/Button.svelte';
  import { formatCount } from '../kit/format.ts';
  import { place } from '../shell/place.svelte.ts';
  import { Findings } from './findings.svelte.ts';

  const findings = new Findings();
</script>

<Button
  variant="quiet"
  icon={Star}
  aria-pressed={place.view === 'findings'}
  onclick={() => place.go('findings')}
>
  Findings
  {#if findings.value?.length}<span class="badge">{formatCount(findings.value.length)}</span>{/if}
</Button>
