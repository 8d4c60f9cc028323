<script lang="ts">
  import SafeText from '../kit/SafeText.svelte';

  interface Props {
    name: string;
    attributes: string[];
    isOpen: boolean;
    onpick: (attribute: string) => void;
  }

  let { name, attributes, isOpen, onpick }: Props = $props();

  /** A step of a path that is not a plain word is quoted, as in `hashes.'SHA-256'`. */
  const spelled = (path: string): string =>
    path.replace(/\.([^.]+)/g, (whole, step: string) => (/^\w+$/.test(step) ? whole : `.'${step}'`));
</script>

<details bind:open={isOpen}>
  <summary class="truncate"><SafeText text={name} /></summary>
  {#if isOpen}
    {#each attributes as attribute (attribute)}
      <button
        type="button"
        class="mono truncate"
        title="Type it at the cursor"
        onclick={() => onpick(spelled(attribute))}
      >
        <SafeText text={attribute} />
      </button>
    {/each}
  {/if}
</details>

<style>
  summary,
  button {
    padding: 0 12px;
    line-height: 24px;
  }

  button {
    display: block;
    width: 100%;
    padding-left: 26px;
    border: 0;
    background: none;
    text-align: start;
    cursor: pointer;
  }

  summary:hover,
  button:hover {
    background: var(--hover);
  }

  summary::marker {
    color: var(--muted);
    font-size: 10px;
  }
</style>
