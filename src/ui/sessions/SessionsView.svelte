<script lang="ts">
  import type { SessionQuery, SessionRow } from '../../hunt/explore/sessions.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import FindingMark from '../findings/FindingMark.svelte';
  import { Findings } from '../findings/findings.svelte.ts';
  import Async from '../kit/Async.svelte';
  import { formatCount, formatDuration } from '../kit/format.ts';
  import { preferences } from '../kit/preferences.svelte.ts';
  import { Query } from '../kit/query.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import type { Column, PageRequest, Sort } from '../kit/table/columns.ts';
  import { timeColumn } from '../kit/table/time-column.ts';
  import VirtualTable from '../kit/VirtualTable.svelte';
  import ChartHeader from '../shell/ChartHeader.svelte';
  import { place } from '../shell/place.svelte.ts';
  import LaneChart from './LaneChart.svelte';
  import SessionDetail from './SessionDetail.svelte';

  const findings = new Findings();
  const filter = $derived(place.param('filter'));
  const query: SessionQuery = $derived({ ...place.scope, filter });
  const version = $derived([query, workspace.dataRevision]);
  const openId = $derived(Number(place.param('session')) || undefined);
  const sort: Sort | undefined = $derived.by(() => {
    const text = place.param('sort');
    return text === undefined
      ? undefined
      : { column: text.replace(/^-/, ''), descending: text.startsWith('-') };
  });

  const chart = new Query(() => {
    void version;
    return workspace.api.explore.lanes(query);
  });
  const hasDensity = $derived(chart.value?.lanes.some((lane) => lane.density));

  const durationOf = ({ firstSeen, lastSeen }: SessionRow): string =>
    firstSeen === null || lastSeen === null ? '' : formatDuration(lastSeen - firstSeen);

  const columns: Column<SessionRow>[] = $derived([
    timeColumn('firstSeen', 'Start', (row: SessionRow) => row.firstSeen, preferences.zone),
    { key: 'collector', label: 'Collector', text: (row: SessionRow) => row.collector, width: 120 },
    { key: 'key', label: 'Key', text: (row: SessionRow) => row.key, isMono: true, width: 240, grows: true },
    { key: 'host', label: 'Host', text: (row: SessionRow) => row.host ?? '', width: 150 },
    { key: 'duration', label: 'Duration', text: durationOf, isNumber: true, width: 104 },
    {
      key: 'recordCount',
      label: 'Records',
      text: (row: SessionRow) => formatCount(row.recordCount),
      isNumber: true,
      width: 88,
    },
    { key: 'closedBy', label: 'Closed by', text: (row: SessionRow) => row.closedBy, width: 110 },
  ]);

  function setSort(next: Sort | undefined): void {
    place.replace({ sort: next && `${next.descending ? '-' : ''}${next.column}` });
  }
</script>

<div class="sessions">
  <div class="list" class:shares={openId}>
    <section class="panel" aria-label="Lane chart" aria-busy={chart.isLoading}>
      <ChartHeader title="Sessions over time" detail={hasDensity ? 'grey: how many were open' : undefined} />
      <Async query={chart} empty="No sessions to draw.">
        {#snippet children(value)}<LaneChart chart={value} {openId} />{/snippet}
      </Async>
    </section>
    <VirtualTable
      label="Sessions"
      noun="session"
      empty="No sessions in this time range and these sources. A collector makes them from records that belong together."
      {columns}
      {version}
      fetchPage={(request: PageRequest) => workspace.api.explore.sessions(query, request, request.sort)}
      bind:sort={() => sort, setSort}
      bind:filter={() => filter, (text: string | undefined) => place.replace({ filter: text })}
      onopen={(row: SessionRow) => place.showSession(row.id)}
    >
      {#snippet cell(row: SessionRow, column: Column<SessionRow>)}
        {#if column.key === 'key'}<FindingMark finding={findings.on('entity', row.id)} />{/if}
        <span class:muted={column.key === 'firstSeen'}><SafeText text={column.text(row)} /></span>
      {/snippet}
    </VirtualTable>
  </div>
  {#if openId}<SessionDetail id={openId} />{/if}
</div>

<style>
  .sessions {
    container-type: inline-size;
    display: flex;
    flex: 1;
    gap: 10px;
    min-height: 0;
    padding: 0 12px 12px;
  }
  .list {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 10px;
    min-width: 0;
  }
  section {
    flex: none;
    max-height: 50%;
    overflow: hidden auto;
  }
  /* Beside both a session and the inspector, the list would be a sliver. */
  @container (max-width: 1000px) {
    .shares {
      position: absolute;
      visibility: hidden;
    }
  }
</style>
