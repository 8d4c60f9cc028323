<!-- @component The scrolling part of a VirtualTable: its header, the rows on screen, and their keys. -->
<script lang="ts" generics="Row">
  import { untrack, type Snippet } from 'svelte';
  import SafeText from '../SafeText.svelte';
  import { fittedWidth, type Column, type Sort } from './columns.ts';
  import HeaderCell from './HeaderCell.svelte';
  import type { PagedRows } from './paged-rows.svelte.ts';
  import { HEADER_HEIGHT, ROW_HEIGHT, ScaledScroll } from './scaled-scroll.svelte.ts';

  interface Props {
    label: string;
    columns: readonly Column<Row>[];
    paged: PagedRows<Row>;
    sort: Sort | undefined;
    maxRows: number | undefined;
    cell: Snippet<[Row, Column<Row>]> | undefined;
    onsort: ((column: string) => void) | undefined;
    onopen: ((row: Row, index: number) => void) | undefined;
    oncopy: (offset: number, limit: number) => void;
  }

  const { label, columns, paged, sort, maxRows, cell, onsort, onopen, oncopy }: Props = $props();
  const id = $props.id();
  const scroll = new ScaledScroll(() => paged.total);
  let resized = $state<Record<number, number>>({});
  let active = $state(-1);
  let anchor = $state(-1);

  const widths = $derived(
    columns.map((column, index) => resized[index] ?? column.width ?? fittedWidth(column, paged.sample)),
  );
  const template = $derived(
    widths
      .map((width, index) =>
        columns[index]?.grows && !resized[index] ? `minmax(${width}px, 1fr)` : `${width}px`,
      )
      .join(' '),
  );
  const indexes = $derived(Array.from({ length: scroll.rowsOnScreen }, (_, row) => scroll.firstRow + row));
  const low = $derived(Math.min(active, anchor));
  const high = $derived(Math.max(active, anchor));

  $effect(() => {
    const [first, count] = [scroll.firstRow, scroll.rowsOnScreen];
    if (!paged.isLoading) untrack(() => paged.show(first, first + count));
  });

  function select(index: number, extend: boolean): void {
    active = Math.max(0, Math.min(index, paged.total - 1));
    if (!extend || anchor < 0) anchor = active;
    scroll.reveal(active);
  }

  export function goTo(index: number): void {
    scroll.moveTo(index * ROW_HEIGHT - scroll.height / 3);
    select(index, false);
  }

  export function rewind(): void {
    active = anchor = -1;
    scroll.moveTo(0);
  }

  export function focus(): void {
    scroll.element?.focus();
  }

  function open(): void {
    const row = paged.at(active);
    if (row !== undefined && !paged.isLoading) onopen?.(row, active);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.target !== scroll.element || event.altKey || paged.total === 0) return;
    const pageRows = Math.max(1, Math.floor(scroll.height / ROW_HEIGHT) - 1);
    const from = active < 0 ? scroll.firstRow - 1 : active;
    const destination = {
      ArrowDown: from + 1,
      ArrowUp: from - 1,
      PageDown: from + pageRows,
      PageUp: from - pageRows,
      Home: 0,
      End: paged.total - 1,
    }[event.key];
    const isCommand = event.ctrlKey || event.metaKey;
    if (destination !== undefined) select(destination, event.shiftKey);
    else if (event.key === 'Enter' || event.key === ' ') open();
    else if (isCommand && event.key === 'a') [anchor, active] = [paged.total - 1, 0];
    else if (isCommand && event.key === 'c' && active >= 0 && !hasSelectedText()) oncopy(low, high - low + 1);
    else return;
    event.preventDefault();
  }

  const hasSelectedText = (): boolean => getSelection()?.isCollapsed === false;

  function onclick(event: MouseEvent): void {
    const row = event.target instanceof Element && event.target.closest<HTMLElement>('[data-index]');
    if (!row) return;
    select(Number(row.dataset.index), event.shiftKey);
    if (event.shiftKey) getSelection()?.removeAllRanges();
    else if (!hasSelectedText()) open();
  }
</script>

<div
  class="grid"
  class:fills={maxRows === undefined && paged.total > 0}
  role="grid"
  tabindex="0"
  aria-label={label}
  aria-busy={paged.isLoading}
  aria-multiselectable="true"
  aria-rowcount={paged.total + 1}
  aria-activedescendant={indexes.includes(active) ? `${id}-${active}` : undefined}
  style:max-height={maxRows === undefined ? undefined : `${HEADER_HEIGHT + (maxRows + 0.5) * ROW_HEIGHT}px`}
  style:--columns={template}
  style:--row-height="{ROW_HEIGHT}px"
  style:--header-height="{HEADER_HEIGHT}px"
  bind:this={scroll.element}
  bind:clientHeight={scroll.clientHeight}
  onscroll={scroll.onscroll}
  onwheel={scroll.onwheel}
  {onkeydown}
  {onclick}
>
  <div
    class="extent"
    style:height="{HEADER_HEIGHT + scroll.spacerHeight}px"
    style:min-width="{widths.reduce((sum, width) => sum + width, 0)}px"
  >
    <div class="screen" style:max-height="{Math.max(HEADER_HEIGHT, scroll.clientHeight)}px">
      <div class="header" role="row" aria-rowindex={1}>
        {#each columns as column, index (index)}
          <HeaderCell
            label={column.label}
            isNumber={column.isNumber}
            order={sort?.column !== column.key ? undefined : sort.descending ? 'descending' : 'ascending'}
            onsort={onsort && (() => onsort(column.key))}
            onresize={(width: number) => (resized[index] = width)}
          />
        {/each}
      </div>
      <div role="rowgroup" style:margin-top="{-(scroll.top % ROW_HEIGHT)}px">
        {#each indexes as index (index)}
          {@const row = paged.at(index)}
          <div
            id="{id}-{index}"
            class="line"
            class:active={index === active}
            class:opens={onopen}
            role="row"
            data-index={index}
            aria-rowindex={index + 2}
            aria-selected={index >= low && index <= high}
          >
            {#if row === undefined}
              <div role="gridcell" class="muted">…</div>
            {:else}
              {#each columns as column, position (position)}
                <div role="gridcell" class:number={column.isNumber} class:mono={column.isMono}>
                  {#if cell}{@render cell(row, column)}{:else}<SafeText text={column.text(row)} />{/if}
                </div>
              {/each}
            {/if}
          </div>
        {/each}
      </div>
    </div>
  </div>
</div>

<style>
  .grid {
    flex: none;
    overflow: auto;
    overflow-anchor: none;
    outline-offset: -2px;
  }
  .fills {
    flex: 1 1 0;
    min-height: 0;
  }
  .screen {
    position: sticky;
    top: 0;
    height: 100%;
    overflow: clip;
  }
  .grid:focus-visible {
    outline: 0;
  }
  .grid:focus-visible .header {
    box-shadow: inset 0 2px var(--accent);
  }
  .header,
  .line {
    display: grid;
    grid-template-columns: var(--columns);
  }
  .header {
    position: relative;
    z-index: 1;
    height: var(--header-height);
    border-bottom: 1px solid var(--border);
    background: var(--surface-sunken);
  }
  .line {
    height: var(--row-height);
    line-height: var(--row-height);
    box-shadow: inset 0 -1px color-mix(in srgb, var(--border) 45%, transparent);
  }
  .opens {
    cursor: pointer;
  }
  .line:hover {
    background: var(--hover);
  }
  .line[aria-selected='true'] {
    background: var(--selected);
  }
  .grid:focus-visible .active {
    box-shadow: inset 0 0 0 2px var(--accent);
  }
  [role='gridcell'] {
    padding: 0 10px;
    overflow: hidden;
    font-variant-numeric: tabular-nums;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
