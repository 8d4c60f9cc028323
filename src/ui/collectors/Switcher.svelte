<!-- @component A row of buttons of which one is pressed. -->
<script lang="ts" generics="Choice extends string">
  interface Props {
    label: string;
    /** The text of each choice. */
    choices: Record<Choice, string>;
    value: NoInfer<Choice>;
    onchange: (choice: Choice) => void;
  }

  const { label, choices, value, onchange }: Props = $props();
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-assertion -- ESLint cannot see a component's generics
  const names = $derived(Object.keys(choices) as Choice[]);
</script>

<div role="group" aria-label={label}>
  {#each names as choice (choice)}
    <button type="button" aria-pressed={choice === value} onclick={() => onchange(choice)}>
      {choices[choice]}
    </button>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    gap: 2px;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--hover);
  }

  button {
    height: 24px;
    padding: 0 12px;
    border: 1px solid transparent;
    border-radius: var(--radius);
    background: none;
    white-space: nowrap;
    cursor: pointer;
  }

  [aria-pressed='true'] {
    border-color: var(--border);
    background: var(--surface);
    font-weight: 600;
  }
</style>
