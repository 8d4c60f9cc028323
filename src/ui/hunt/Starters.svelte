<script lang="ts">
  import type { Starter } from '../../hunt/notebook/starters.ts';
  import Placeholder from '../kit/Placeholder.svelte';
  import { hunt } from './actions.ts';

  const { starters, onpick }: { starters: Starter[] | undefined; onpick?: () => void } = $props();

  function pick({ title, purpose, huntflow }: Starter): void {
    onpick?.();
    void hunt(`# ${title}. ${purpose}\n${huntflow}`);
  }
</script>

{#if !starters}
  <Placeholder kind="loading" />
{:else if starters.length === 0}
  <Placeholder message="Add logs to the case, and hunts that fit them appear here." />
{:else}
  <ul aria-label="Starter hunts">
    {#each starters as starter (starter.title)}
      <li>
        <button type="button" class="panel" onclick={() => pick(starter)}>
          <strong>{starter.title}</strong>
          <span class="muted">{starter.purpose}</span>
        </button>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(260px, 1fr));
    gap: 6px;
    margin: 0;
    padding: 0;
    list-style: none;
  }

  button {
    display: flex;
    flex-direction: column;
    width: 100%;
    height: 100%;
    padding: 8px 12px;
    text-align: start;
    cursor: pointer;
  }

  button:hover {
    border-color: var(--accent);
  }

  strong {
    color: var(--accent);
    font-weight: 600;
  }
</style>
