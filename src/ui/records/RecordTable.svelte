<!-- @component Raw records with their time, file and line. A row opens the inspector. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import type { RecordRow } from '../../hunt/explore/records.ts';
  import FindingMark from '../findings/FindingMark.svelte';
  import { Findings } from '../findings/findings.svelte.ts';
  import { preferences } from '../kit/preferences.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import type { Column } from '../kit/table/columns.ts';
  import { timeColumn } from '../kit/table/time-column.ts';
  import VirtualTable from '../kit/VirtualTable.svelte';
  import { place } from '../shell/place.svelte.ts';
  import { logs } from '../sources/logs.svelte.ts';
  import SourceName from '../sources/SourceName.svelte';

  type Props = Omit<ComponentProps<typeof VirtualTable<RecordRow>>, 'columns' | 'cell'> & {
    /** For a narrow place, where the time would push the text out of sight. */
    isTimeLast?: boolean;
  };

  const { onopen, isTimeLast = false, ...rest }: Props = $props();
  const findings = new Findings();
  let table: { goTo(index: number): void; focus(): void };

  const longestName = $derived(logs.all.reduce((most, { name }) => Math.max(most, name.length), 6));
  const time = $derived(
    timeColumn<RecordRow>('time', 'Time', (row: RecordRow) => row.time, preferences.zone),
  );
  const located: Column<RecordRow>[] = $derived([
    {
      key: 'source',
      label: 'Source',
      text: (row: RecordRow) => logs.nameOf(row.sourceId),
      width: Math.min(190, 38 + 7 * longestName),
    },
    {
      key: 'line',
      label: 'Line',
      text: (row: RecordRow) => String(row.line),
      isNumber: true,
      isMono: true,
      width: 80,
    },
    {
      key: 'text',
      label: 'Record',
      text: (row: RecordRow) => row.text,
      isMono: true,
      width: 1600,
      grows: true,
    },
  ]);
  const columns = $derived(isTimeLast ? [...located, time] : [time, ...located]);

  function open(row: RecordRow, index: number): void {
    place.inspect({ kind: 'record', id: row.id });
    onopen?.(row, index);
  }

  export function goTo(index: number): void {
    table.goTo(index);
  }

  export function focus(): void {
    table.focus();
  }
</script>

<VirtualTable
  bind:this={table}
  noun="record"
  canSort={false}
  canFilter={false}
  {...rest}
  {columns}
  onopen={open}
>
  {#snippet cell(row: RecordRow, column: Column<RecordRow>)}
    {#if column.key === 'source'}
      <SourceName sourceId={row.sourceId} />
    {:else if column.key === 'text'}
      <FindingMark finding={findings.on('record', row.id)} />
      {#if row.isUnparsed}<span class="badge warning">unparsed</span>{/if}
      {#if row.isOutlier}<span class="badge warning">stray time</span>{/if}
      <span class="raw"><SafeText text={row.text} matches={row.matches} /></span>
    {:else}
      <span class="muted">{column.text(row) || 'no time'}</span>
    {/if}
  {/snippet}
</VirtualTable>

<style>
  .raw {
    white-space: pre;
  }
</style>
