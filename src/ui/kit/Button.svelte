<script lang="ts">
  import type { Component } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends HTMLButtonAttributes {
    variant?: 'plain' | 'primary' | 'quiet' | 'danger';
    size?: 'small' | 'normal' | 'large';
    /** From `@lucide/svelte/icons/<name>`. */
    icon?: Component<{ size?: number }>;
    /** The name and tooltip of a button that shows only an icon. */
    label?: string;
  }

  const { variant = 'plain', size = 'normal', icon: Icon, label, children, ...rest }: Props = $props();
</script>

<button
  type="button"
  aria-label={label}
  title={label}
  {...rest}
  class={[variant, size, !children && 'square', rest.class]}
>
  {#if Icon}<Icon size={size === 'small' ? 13 : 15} />{/if}
  {@render children?.()}
</button>

<style>
  button {
    --height: var(--control-height);
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--height);
    padding: 0 10px;
    border: 1px solid color-mix(in srgb, var(--border-strong) 50%, var(--surface));
    border-radius: var(--radius);
    background: var(--surface);
    white-space: nowrap;
    cursor: pointer;
  }
  button:hover:enabled {
    background: var(--hover);
  }
  button:disabled {
    opacity: 0.5;
    cursor: default;
  }
  .small {
    --height: 24px;
    padding: 0 8px;
    font-size: 12px;
  }
  .large {
    --height: 36px;
    padding: 0 16px;
    font-size: 14px;
  }
  .square {
    width: var(--height);
    padding: 0;
  }
  .quiet {
    border-color: transparent;
    background: none;
  }
  .quiet.square {
    color: var(--muted);
  }
  .danger {
    color: var(--danger);
  }
  .primary {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
    outline-offset: 2px;
  }
  .primary:hover:enabled {
    background: color-mix(in srgb, var(--accent) 85%, var(--text));
  }
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover:enabled {
    background: var(--selected);
    color: var(--accent);
  }
</style>
