<!-- @component What stands in for a list that is empty, loading or failed. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';
  import SafeText from './SafeText.svelte';

  interface Props {
    kind?: 'empty' | 'loading' | 'failed';
    message?: string;
    onretry?: () => void;
    children?: Snippet;
  }

  const { kind = 'empty', message = 'Loading…', onretry, children }: Props = $props();
</script>

<div class="placeholder {kind}" role={kind === 'failed' ? 'alert' : 'status'}>
  <p><SafeText text={message} multiline /></p>
  {#if onretry}<Button size="small" onclick={onretry}>Try again</Button>{/if}
  {@render children?.()}
</div>

<style>
  .placeholder {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 8px;
    padding: 20px 16px;
    color: var(--muted);
    text-align: center;
  }
  .failed p {
    color: var(--danger);
  }
  /* Most answers come sooner, and the word would only flash. */
  .loading {
    animation: wait 150ms step-end;
  }
  @keyframes wait {
    from {
      visibility: hidden;
    }
  }
</style>
