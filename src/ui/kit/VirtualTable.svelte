<!-- @component The one table: any number of rows, from `rows` or a page at a time from `fetchPage`. -->
<script lang="ts" generics="Row">
  import { tick, untrack, type Snippet } from 'svelte';
  import { countOf } from './format.ts';
  import Placeholder from './Placeholder.svelte';
  import { pageOfRows, type Column, type FetchPage, type Sort } from './table/columns.ts';
  import ExportButtons from './table/ExportButtons.svelte';
  import Grid from './table/Grid.svelte';
  import { PagedRows } from './table/paged-rows.svelte.ts';

  interface Props {
    /** Its accessible name, and the name of its download. */
    label: string;
    columns: readonly Column<Row>[];
    rows?: readonly Row[];
    fetchPage?: FetchPage<Row>;
    /** The rows are fetched afresh when this changes. */
    version?: unknown;
    /** The table grows to this many rows. Without it, the table fills its parent's height. */
    maxRows?: number;
    canSort?: boolean;
    canFilter?: boolean;
    sort?: Sort;
    filter?: string;
    /** What one row is, for the count. */
    noun?: string;
    empty?: string;
    loading?: string;
    /** Draws every cell, in place of the column's text. */
    cell?: Snippet<[Row, Column<Row>]>;
    /** In the bar above the rows, before and after the filter. */
    heading?: Snippet;
    toolbar?: Snippet;
    /** A click on a row, or Enter. */
    onopen?: (row: Row, index: number) => void;
    /** The first rows of a new version, sort or filter are on screen. */
    onload?: () => void;
  }

  let {
    label,
    columns,
    rows,
    fetchPage,
    version,
    maxRows,
    canSort = true,
    canFilter = true,
    sort = $bindable(),
    filter = $bindable(),
    noun = 'row',
    empty = 'No rows.',
    loading,
    cell,
    heading,
    toolbar,
    onopen,
    onload,
  }: Props = $props();

  const TYPING_PAUSE_MS = 250;
  const fetchRows: FetchPage<Row> = (request) =>
    fetchPage ? fetchPage(request) : Promise.resolve(pageOfRows(rows ?? [], columns, request));
  const paged = new PagedRows(fetchRows);
  let grid: { goTo(index: number): void; rewind(): void; focus(): void } | undefined = $state();
  let exporter: { copy(offset: number, limit: number): void } | undefined = $state();
  let typingTimer: ReturnType<typeof setTimeout>;

  // A prop is read through its parent's expression. These change only when its value does.
  const currentVersion = $derived(version);
  const currentRows = $derived(rows);
  const sortColumn = $derived(sort?.column);
  const descending = $derived(sort?.descending ?? false);
  const currentFilter = $derived(filter || undefined);
  const view = $derived.by(() => {
    void [currentVersion, currentRows];
    return {
      sort: sortColumn === undefined ? undefined : { column: sortColumn, descending },
      filter: currentFilter,
    };
  });

  $effect(() => {
    const next = view;
    untrack(() => {
      paged.reset(next);
      grid?.rewind();
    });
  });

  $effect(() => {
    if (!paged.isLoading && paged.error === undefined) void tick().then(() => onload?.());
  });

  function cycleSort(column: string): void {
    if (sort?.column !== column) sort = { column, descending: false };
    else sort = sort.descending ? undefined : { column, descending: true };
  }

  function typeFilter(text: string): void {
    clearTimeout(typingTimer);
    typingTimer = setTimeout(() => (filter = text), TYPING_PAUSE_MS);
  }

  /** Scrolls to a row and selects it. */
  export function goTo(index: number): void {
    grid?.goTo(index);
  }

  export function focus(): void {
    grid?.focus();
  }
</script>

<div class="table panel" class:fills={maxRows === undefined}>
  <div class="panel-header">
    {#if heading}<div class="heading">{@render heading()}</div>{/if}
    {#if canFilter}
      <input
        type="search"
        placeholder="Filter"
        aria-label="Filter {label}"
        value={filter ?? ''}
        oninput={(event) => typeFilter(event.currentTarget.value)}
      />
    {/if}
    {@render toolbar?.()}
    <span class="count muted spacer" role="status">
      {#if paged.isLoading}{loading ?? 'Loading…'}{:else if paged.error === undefined}{countOf(
          paged.total,
          noun,
        )}{/if}
    </span>
    <ExportButtons
      bind:this={exporter}
      fetchPage={fetchRows}
      {columns}
      all={{ ...view, offset: 0, limit: paged.isLoading ? 0 : paged.total }}
      fileName={label}
    />
  </div>
  <Grid
    bind:this={grid}
    {label}
    {columns}
    {paged}
    {sort}
    {maxRows}
    {cell}
    {onopen}
    onsort={canSort ? cycleSort : undefined}
    oncopy={(offset: number, limit: number) => exporter?.copy(offset, limit)}
  />
  {#if paged.error !== undefined}
    <Placeholder kind="failed" message={paged.error} onretry={() => paged.reset()} />
  {:else if paged.total === 0 && paged.isLoading}
    <Placeholder kind="loading" message={loading} />
  {:else if paged.total === 0}
    <Placeholder message={filter ? 'Nothing matches the filter.' : empty} />
  {/if}
</div>

<style>
  .table {
    display: flex;
    flex-direction: column;
    overflow: hidden;
  }
  .fills {
    flex: 1;
    height: 100%;
    min-height: 0;
  }
  .panel-header {
    flex: none;
    flex-wrap: wrap;
    gap: 4px 6px;
    padding: 4px 6px;
  }
  input {
    width: 200px;
    height: 26px;
  }
  .heading {
    padding: 0 4px;
  }
  .count {
    text-align: end;
    white-space: nowrap;
  }
</style>
