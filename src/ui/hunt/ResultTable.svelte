<!-- @component A DISP or SQL result. It starts from the stored rows, and asks the worker for any others. -->
<script lang="ts">
  import ChevronsUpDown from '@lucide/svelte/icons/chevrons-up-down';
  import type { CellRun, StoredTable } from '../../hunt/notebook/document.ts';
  import type { ResultPage, ResultRow } from '../../hunt/notebook/result-pages.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { formatCount } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';
  import type { Column, PageRequest, Sort } from '../kit/table/columns.ts';
  import Time from '../kit/Time.svelte';
  import VirtualTable from '../kit/VirtualTable.svelte';
  import { place } from '../shell/place.svelte.ts';
  import { hunt } from './actions.ts';
  import RowDialog from './RowDialog.svelte';
  import { isTime, valueText } from './values.ts';

  interface Props {
    table: StoredTable;
    label: string;
    /** The versions of the variables when the cell ran. */
    versions: CellRun['reads'];
  }

  const SHORT_ROWS = 10;
  const TALL_ROWS = 28;
  const TIME_WIDTH = 228;

  const { table, label, versions }: Props = $props();
  let sort = $state<Sort>();
  let filter = $state<string>();
  let isTall = $state(false);
  /** The case no longer gives these rows, so the stored ones are all there is. */
  let isDetached = $state(false);
  let plainRow = $state.raw<ResultRow>();

  const storedRows = $derived(table.rows.map((values): ResultRow => ({ values, target: undefined })));
  const columns = $derived(
    table.columns.map((name, index): Column<ResultRow> => {
      const sample = table.rows.find((row) => row[index] !== null)?.[index];
      return {
        key: name,
        label: name,
        text: ({ values }) => valueText(values[index]),
        sortValue: ({ values }) =>
          typeof values[index] === 'number' ? values[index] : valueText(values[index]),
        width: isTime(sample) ? TIME_WIDTH : undefined,
        grows: index === table.columns.length - 1 && typeof sample !== 'number',
        isNumber: typeof sample === 'number',
        isMono: true,
      };
    }),
  );

  async function fromWorker(request: PageRequest): Promise<ResultPage> {
    const page = await workspace.api.notebook.page(table, {
      offset: request.offset,
      limit: request.limit,
      filter: request.filter || undefined,
      sort: request.sort && { column: request.sort.column, ascending: !request.sort.descending },
    });
    if (page) return page;
    isDetached = true;
    throw new Error('The case no longer gives these rows. Run the cell again.');
  }

  function fetchPage(request: PageRequest): Promise<ResultPage> {
    const end = Math.min(request.offset + request.limit, table.total);
    const isStored = !request.sort && !request.filter && !request.isExport && end <= storedRows.length;
    return isStored
      ? Promise.resolve({ rows: storedRows.slice(request.offset, end), total: table.total })
      : fromWorker(request);
  }

  /** Ids change with every import, so a row's is asked for when it is opened. */
  async function open(shown: ResultRow, offset: number): Promise<void> {
    const page = isDetached
      ? undefined
      : await fromWorker({ offset, limit: 1, sort, filter }).catch(() => undefined);
    const row = page?.rows[0];
    const named = table.columns.map(
      (name, index) => [name, row?.values[index] ?? null] as [string, ResultRow['values'][0]],
    );
    const members =
      row &&
      table.resultId !== undefined &&
      (await workspace.api.notebook.membersHuntflow(table.statement, versions, named));
    if (members) await hunt(members);
    else if (row?.target) place.inspect(row.target);
    else plainRow = row ?? shown;
  }
</script>

<VirtualTable
  {label}
  {columns}
  rows={isDetached ? storedRows : undefined}
  fetchPage={isDetached ? undefined : fetchPage}
  version={workspace.dataRevision}
  maxRows={isTall ? TALL_ROWS : SHORT_ROWS}
  bind:sort
  bind:filter
  onopen={(row: ResultRow, index: number) =>
    open(row, index).catch((error: unknown) => workspace.report(error))}
>
  {#snippet toolbar()}
    {#if table.total > SHORT_ROWS}
      <Button
        variant="quiet"
        size="small"
        icon={ChevronsUpDown}
        label="Taller table"
        aria-pressed={isTall}
        onclick={() => (isTall = !isTall)}
      />
    {/if}
  {/snippet}
  {#snippet cell(row: ResultRow, column: Column<ResultRow>)}
    {@const text = column.text(row)}
    {#if isTime(text)}<Time time={text} />{:else}<SafeText {text} />{/if}
  {/snippet}
</VirtualTable>
{#if isDetached}
  <p class="callout warning" role="status">
    These are the {formatCount(storedRows.length)} stored rows of {formatCount(table.total)}, with long values
    cut. The data or a variable has changed since, so run the cell again to go further.
  </p>
{/if}
{#if plainRow}
  <RowDialog columns={table.columns} values={plainRow.values} onclose={() => (plainRow = undefined)} />
{/if}
