<!-- @component A button that opens a panel below it. Escape or a click elsewhere closes the panel. -->
<script lang="ts">
  import type { ComponentProps, Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props extends Pick<
    ComponentProps<typeof Button>,
    'variant' | 'size' | 'icon' | 'label' | 'title'
  > {
    /** The button's text. */
    trigger?: Snippet;
    /** The panel, which is given a function that closes it. */
    children: Snippet<[() => void]>;
    /** In pixels. */
    width?: number;
  }

  const { trigger, children, width = 280, ...button }: Props = $props();
  const id = $props.id();
  let anchor: HTMLElement;
  let panel: HTMLElement;
  let corner = $state<{ left: number; top: number }>();

  function position(event: ToggleEvent): void {
    const { left, bottom } = anchor.getBoundingClientRect();
    corner =
      event.newState === 'open'
        ? { left: Math.min(left, innerWidth - width - 8), top: bottom + 4 }
        : undefined;
  }
</script>

<span class="anchor" bind:this={anchor}><Button {...button} popovertarget={id} children={trigger} /></span>
<div
  {id}
  bind:this={panel}
  popover="auto"
  class="panel"
  style:width="{width}px"
  style:left="{corner?.left ?? 0}px"
  style:top="{corner?.top ?? 0}px"
  style:max-height="calc(100vh - {(corner?.top ?? 0) + 8}px)"
  onbeforetoggle={position}
>
  {#if corner}{@render children(() => panel.hidePopover())}{/if}
</div>

<style>
  .anchor {
    display: inline-flex;
  }
  .panel {
    inset: auto;
    margin: 0;
    padding: 10px;
    box-shadow: var(--shadow);
    color: var(--text);
    white-space: normal;
  }
</style>
