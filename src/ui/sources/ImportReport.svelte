<!-- @component What became of the files last added, with the reason for each that was not read in full. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { SourceReport } from '../../store/source.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { countOf, formatCount } from '../kit/format.ts';
  import VirtualTable from '../kit/VirtualTable.svelte';
  import type { Column } from '../kit/table/columns.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { place } from '../shell/place.svelte.ts';
  import { problemsOf } from './health.ts';

  const MOST_LISTED = 4;
  const COLUMNS: Column<SourceReport>[] = [
    { key: 'name', label: 'File', text: (report) => report.name },
    { key: 'status', label: 'Outcome', text: (report) => report.status },
    { key: 'reason', label: 'Reason', text: (report) => problemsOf(report).join(' '), grows: true },
  ];

  const reports = $derived(workspace.lastReports);
  const read = $derived(reports.filter(({ status }) => status === 'read'));
  const troubled = $derived(reports.filter((report) => problemsOf(report).length > 0));
  const summary = $derived(
    [
      `Read ${countOf(
        read.reduce((sum, { records }) => sum + records, 0),
        'record',
      )} from ${countOf(read.length, 'file')}.`,
      ...(['skipped', 'duplicate', 'failed'] as const).flatMap((status) => {
        const count = reports.filter((report) => report.status === status).length;
        return count > 0 ? `${formatCount(count)} ${status === 'duplicate' ? 'already here' : status}.` : [];
      }),
    ].join(' '),
  );
</script>

{#if reports.length > 0}
  <section class="stack" aria-label="Import report">
    <div class="row">
      <strong class="spacer" role="status">{summary}</strong>
      <Button
        variant="quiet"
        size="small"
        icon={X}
        label="Dismiss the report"
        onclick={() => (workspace.lastReports = [])}
      />
    </div>
    {#if troubled.length > MOST_LISTED && place.view !== 'overview'}
      <button type="button" class="link" onclick={() => place.go('overview')}>
        See the {countOf(troubled.length, 'file')} with problems
      </button>
    {:else if troubled.length > MOST_LISTED}
      <VirtualTable
        label="Files with problems"
        noun="file"
        columns={COLUMNS}
        rows={troubled}
        maxRows={MOST_LISTED}
        onopen={(report: SourceReport) => place.go(place.view, { source: report.id })}
      />
    {:else}
      {#each troubled as report, index (index)}
        <p>
          <span
            class="badge"
            class:danger={report.status === 'failed'}
            class:warning={report.status === 'skipped'}
          >
            {report.status}
          </span>
          <strong><SafeText text={report.name} /></strong>
          <SafeText text={problemsOf(report).join(' ')} limit={400} />
          {#if report.id !== undefined}
            <button type="button" class="link" onclick={() => place.go(place.view, { source: report.id })}>
              Details
            </button>
          {/if}
        </p>
      {/each}
    {/if}
  </section>
{/if}

<style>
  section {
    flex: none;
    gap: 4px;
    padding: 6px 12px;
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }
  strong {
    font-weight: 600;
  }
  p {
    overflow-wrap: anywhere;
  }
</style>
