<script lang="ts">
  import SafeText from '../../kit/SafeText.svelte';
  import type { Attempt } from './attempt.svelte.ts';
  import { workspace } from '../workspace.svelte.ts';

  const { attempt, label }: { attempt: Attempt; label?: string } = $props();
</script>

{#if attempt.error}
  <p class="callout danger" role="alert"><SafeText text={attempt.error} multiline /></p>
{:else if attempt.isRunning && label}
  <label class="field">
    <span>{label}</span>
    {#if workspace.progress}
      <progress value={workspace.progress.bytes} max={workspace.progress.totalBytes}></progress>
    {:else}
      <progress></progress>
    {/if}
  </label>
{/if}

<style>
  progress {
    width: 100%;
    accent-color: var(--accent);
  }
</style>
