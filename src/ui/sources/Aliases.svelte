<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { messageOf } from '../kit/format.ts';
  import { Query } from '../kit/query.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { visibleText } from '../kit/visible-text.ts';

  const { sourceName }: { sourceName: string } = $props();
  const aliases = new Query(() => workspace.api.explore.aliases(sourceName));
  let text = $state('');
  let error = $state<string>();

  async function set(alias: string, name: string | null): Promise<void> {
    try {
      await workspace.change((api) => api.explore.setAlias(alias, name));
      [text, error] = ['', undefined];
    } catch (cause) {
      error = messageOf(cause);
    }
    aliases.retry();
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (text.trim()) void set(text.trim(), sourceName);
  }
</script>

<form class="row" {onsubmit}>
  <h3>Aliases</h3>
  {#each aliases.value ?? [] as alias (alias)}
    <span class="alias mono">
      <SafeText text={alias} />
      <Button
        variant="quiet"
        size="small"
        icon={X}
        label="Remove alias {visibleText(alias)}"
        onclick={() => set(alias, null)}
      />
    </span>
  {/each}
  <input aria-label="New alias" placeholder="New alias" bind:value={text} />
  <Button type="submit">Add alias</Button>
  {#if error ?? aliases.error}
    <span class="danger" role="alert">{error ?? aliases.error}</span>
  {:else}
    <span class="muted">Other names for this source in a huntflow's <code>FROM</code>.</span>
  {/if}
</form>

<style>
  form {
    flex-wrap: wrap;
  }
  .alias {
    display: inline-flex;
    align-items: center;
    padding-left: 8px;
    border-radius: var(--radius);
    background: var(--selected);
  }
</style>
