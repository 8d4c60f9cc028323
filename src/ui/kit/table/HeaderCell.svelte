<script lang="ts">
  import SafeText from '../SafeText.svelte';

  interface Props {
    label: string;
    isNumber?: boolean;
    order?: 'ascending' | 'descending';
    onsort?: () => void;
    onresize: (width: number) => void;
  }

  const { label, isNumber = false, order, onsort, onresize }: Props = $props();
  const NARROWEST = 40;
  const KEY_STEP = 32;
  let cell: HTMLElement;

  function drag(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    onresize(Math.max(NARROWEST, event.clientX - cell.getBoundingClientRect().left));
  }

  /** The header is one stop for Tab: arrows move along it, and with Shift they resize. */
  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    if (event.shiftKey) onresize(Math.max(NARROWEST, cell.offsetWidth + step * KEY_STEP));
    else (step < 0 ? cell.previousElementSibling : cell.nextElementSibling)?.querySelector('button')?.focus();
  }

  function joinTabOrder(button: HTMLElement): void {
    if (!button.parentElement?.previousElementSibling) button.tabIndex = 0;
  }
</script>

<div bind:this={cell} role="columnheader" aria-sort={order}>
  <button
    type="button"
    tabindex="-1"
    class:end={isNumber}
    onclick={onsort}
    {onkeydown}
    {@attach joinTabOrder}
  >
    <span class="truncate"><SafeText text={label} /></span>
    {#if order}<span aria-hidden="true">{order === 'ascending' ? '↑' : '↓'}</span>{/if}
  </button>
  <span
    class="grip"
    aria-hidden="true"
    onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
    onpointermove={drag}
  ></span>
</div>

<style>
  div {
    position: relative;
    min-width: 0;
  }
  button {
    display: flex;
    align-items: center;
    gap: 4px;
    width: 100%;
    height: 100%;
    padding: 0 10px;
    border: 0;
    background: none;
    color: var(--muted);
    font-size: 12px;
    font-weight: 600;
    cursor: pointer;
    outline-offset: -2px;
  }
  .end {
    justify-content: flex-end;
  }
  [aria-sort] button {
    color: var(--text);
  }
  .grip {
    position: absolute;
    inset: 5px 0 5px auto;
    width: 7px;
    border-right: 1px solid var(--border);
    cursor: col-resize;
    touch-action: none;
  }
  .grip:hover {
    border-right: 2px solid var(--accent);
  }
</style>
