<script lang="ts">
  import type { ImportProgress } from '../../store/source.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { countOf, formatBytes } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';

  const { progress }: { progress: ImportProgress } = $props();
  const PHASES = { unpacking: 'Unpacking', reading: 'Reading', storing: 'Storing' };
</script>

<div class="bar row" role="group" aria-label="Import">
  <span class="name truncate">
    <strong>{PHASES[progress.phase]}</strong>
    <SafeText text={progress.name} />
  </span>
  <progress aria-label="Import progress" value={progress.bytes} max={progress.totalBytes || 1}></progress>
  <span class="figures muted number">
    {formatBytes(progress.bytes)} of {formatBytes(progress.totalBytes)} · {countOf(
      progress.records,
      'record',
    )}
  </span>
  <Button size="small" onclick={() => workspace.cancel()}>Cancel</Button>
</div>

<style>
  .bar {
    gap: 12px;
    padding: 6px 12px;
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }
  .name {
    width: 28%;
  }
  progress {
    flex: 1;
    accent-color: var(--accent);
  }
  .figures {
    min-width: 270px;
  }
</style>
