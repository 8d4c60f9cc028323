<script lang="ts">
  import { place } from './place.svelte.ts';
  import { TABS, titleOf } from './route.ts';

  const current = $derived(TABS.findIndex((tab) => tab === place.view));

  function onkeydown(event: KeyboardEvent, index: number): void {
    const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    const tab = next === undefined ? undefined : TABS.at(next % TABS.length);
    if (!tab || event.altKey) return;
    event.preventDefault();
    place.go(tab);
    document.getElementById(`tab-${tab}`)?.focus();
  }
</script>

<div role="tablist" aria-label="Views">
  {#each TABS as tab, index (tab)}
    <button
      id="tab-{tab}"
      type="button"
      role="tab"
      aria-selected={index === current}
      tabindex={index === Math.max(0, current) ? 0 : -1}
      onclick={() => place.go(tab)}
      onkeydown={(event) => onkeydown(event, index)}
    >
      {titleOf(tab)}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
  }
  button {
    height: 43px;
    padding: 0 11px;
    border: 0;
    background: none;
    color: var(--muted);
    font-weight: 500;
    cursor: pointer;
    outline-offset: -4px;
  }
  button:hover {
    color: var(--text);
  }
  [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
</style>
