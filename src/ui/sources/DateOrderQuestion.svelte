<!-- @component Asks about one source whose dates can be read either way, until none is left. -->
<script lang="ts">
  import type { SourceSettings } from '../../formats/record.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { hasAmbiguousDates } from './health.ts';

  const source = $derived(workspace.sources.find(hasAmbiguousDates));
  const message = $derived(source?.assumptions.find(({ setting }) => setting === 'dateOrder')?.message ?? '');

  function answer(dateOrder: SourceSettings['dateOrder']): void {
    if (!source) return;
    const { id, settings } = source;
    workspace
      .change((api, onProgress) => api.explore.updateSource(id, { ...settings, dateOrder }, onProgress))
      .catch((error: unknown) => workspace.report(error));
  }
</script>

{#if source}
  <section class="callout warning row" aria-label="Date order">
    <p class="spacer">
      <strong>Is the day or the month first in <SafeText text={source.name} />?</strong>
      <SafeText text={message} />
    </p>
    <Button size="small" disabled={workspace.isBusy} onclick={() => answer('day-first')}>Day first</Button>
    <Button size="small" disabled={workspace.isBusy} onclick={() => answer('month-first')}>
      Month first
    </Button>
  </section>
{/if}

<style>
  section {
    flex: none;
    border-radius: 0;
  }
</style>
