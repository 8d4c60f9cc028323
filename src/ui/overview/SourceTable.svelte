<script lang="ts">
  import type { Source } from '../../store/source.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import { countOf, formatCount } from '../kit/format.ts';
  import { preferences } from '../kit/preferences.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import type { Column } from '../kit/table/columns.ts';
  import { timeColumn } from '../kit/table/time-column.ts';
  import VirtualTable from '../kit/VirtualTable.svelte';
  import { place } from '../shell/place.svelte.ts';
  import { assumptionLabel, reasonOf, sessionCountOf } from '../sources/health.ts';
  import SourceName from '../sources/SourceName.svelte';

  const MOST_ROWS = 14;

  function countColumn(label: string, count: (source: Source) => number): Column<Source> {
    const text = (source: Source): string => (source.status === 'read' ? formatCount(count(source)) : '');
    return { key: label, label, text, sortValue: count, isNumber: true, width: 92 };
  }

  const warningsOf = ({ warnings }: Source): string =>
    warnings.length > 0 ? countOf(warnings.length, 'warning') : '';
  const assumedOf = ({ assumptions }: Source): string =>
    assumptions.length > 0 ? `assumed ${assumptions.map(assumptionLabel).join(', ')}` : '';
  const notesOf = (source: Source): string => reasonOf(source) ?? assumedOf(source);

  const columns: Column<Source>[] = $derived([
    { key: 'name', label: 'Source', text: (source: Source) => source.name, width: 230, grows: true },
    {
      key: 'format',
      label: 'Format',
      text: (source: Source) => (source.status === 'read' ? source.format : source.status),
      width: 112,
    },
    countColumn('Records', (source: Source) => source.records),
    countColumn('Sessions', sessionCountOf),
    countColumn('Unparsed', (source: Source) => source.unparsed),
    timeColumn('first', 'First', (source: Source) => source.first, preferences.zone, false),
    timeColumn('last', 'Last', (source: Source) => source.last, preferences.zone, false),
    {
      key: 'notes',
      label: 'Notes',
      text: (source: Source) => `${warningsOf(source)} ${notesOf(source)}`.trim(),
      width: 240,
      grows: true,
    },
  ]);
</script>

<VirtualTable
  label="Sources"
  noun="file"
  {columns}
  rows={workspace.sources}
  maxRows={MOST_ROWS}
  canFilter={workspace.sources.length > MOST_ROWS}
  onopen={(source: Source) => place.go(place.view, { source: source.id })}
>
  {#snippet heading()}<h2>Sources</h2>{/snippet}
  {#snippet toolbar()}<span class="muted">Open one to see or change what was assumed.</span>{/snippet}
  {#snippet cell(source: Source, column: Column<Source>)}
    {#if column.key === 'name'}
      <SourceName sourceId={source.id} name={source.name} />
    {:else if column.key === 'notes'}
      {#if source.warnings.length > 0}<span class="badge warning">{warningsOf(source)}</span>{/if}
      <span class="muted"><SafeText text={notesOf(source)} /></span>
    {:else if (column.key === 'Unparsed' && source.unparsed > 0) || (column.key === 'format' && source.status !== 'read')}
      <span class="badge warning">{column.text(source)}</span>
    {:else}
      {column.text(source)}
    {/if}
  {/snippet}
</VirtualTable>
