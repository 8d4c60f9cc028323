<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { SessionEvent, SessionRow } from '../../hunt/explore/sessions.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Annotate from '../findings/Annotate.svelte';
  import Async from '../kit/Async.svelte';
  import Button from '../kit/Button.svelte';
  import { formatDuration } from '../kit/format.ts';
  import { preferences } from '../kit/preferences.svelte.ts';
  import { Query } from '../kit/query.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import type { Column, PageRequest } from '../kit/table/columns.ts';
  import { timeColumn } from '../kit/table/time-column.ts';
  import Time from '../kit/Time.svelte';
  import VirtualTable from '../kit/VirtualTable.svelte';
  import RecordTable from '../records/RecordTable.svelte';
  import { returnsFocus } from '../shell/focus.ts';
  import { place } from '../shell/place.svelte.ts';
  import { closingOf } from './closing.ts';

  const { id }: { id: number } = $props();
  const { explore } = workspace.api;
  const session = new Query(() => explore.session(id));
  const isInspected = $derived(place.inspected?.kind === 'entity' && place.inspected.id === id);

  const eventColumns: Column<SessionEvent>[] = $derived([
    timeColumn('time', 'Time', (row: SessionEvent) => row.time, preferences.zone),
    {
      key: 'action',
      label: 'Action',
      text: (row: SessionEvent) => [row.action, row.outcome].filter(Boolean).join(' · '),
    },
    { key: 'summary', label: 'About', text: (row: SessionEvent) => row.summary, isMono: true, grows: true },
  ]);
</script>

<section class="panel" aria-label="Session" {@attach returnsFocus}>
  <div class="panel-header">
    <h2 class="truncate spacer">
      <SafeText text={session.value ? `${session.value.collector} · ${session.value.key}` : 'Session'} />
    </h2>
    <Button size="small" onclick={() => place.inspect({ kind: 'entity', id })}>Attributes and pivots</Button>
    <Button
      variant="quiet"
      icon={X}
      label="Close the session"
      onclick={() => place.go('sessions', { session: undefined })}
    />
  </div>
  <div class="body">
    <Async query={session} empty="The case has no such session.">
      {#snippet children(row: SessionRow)}
        {@const closing = closingOf(row.closedBy)}
        <dl class="facts">
          <dt>Start</dt>
          <dd><Time time={row.firstSeen} /></dd>
          {#if row.firstSeen !== null && row.lastSeen !== null}
            <dt>End</dt>
            <dd>
              <Time time={row.lastSeen} />
              <span class="muted">after {formatDuration(row.lastSeen - row.firstSeen)}</span>
            </dd>
          {/if}
          <dt>Closed by</dt>
          <dd>
            <span class="badge" class:warning={closing.isCutShort}>{row.closedBy}</span>
            {closing.cause}
          </dd>
          <dt>Clock</dt>
          <dd>{closing.clock}</dd>
          {#if row.deadline !== null}
            <dt>Deadline</dt>
            <dd><Time time={row.deadline} /></dd>
          {/if}
        </dl>
        <!-- Two forms on one finding would overwrite each other. -->
        {#if !isInspected}<Annotate target={{ kind: 'entity', id: row.id }} />{/if}
        <VirtualTable
          label="Events of the session"
          noun="event"
          empty="This session made no event."
          columns={eventColumns}
          version={row.id}
          maxRows={5}
          canSort={false}
          canFilter={false}
          fetchPage={(request: PageRequest) => explore.sessionEvents(row.id, request)}
          onopen={(event: SessionEvent) => place.inspect({ kind: 'entity', id: event.id })}
        >
          {#snippet heading()}<h3>Events</h3>{/snippet}
        </VirtualTable>
        <RecordTable
          label="Records of the session"
          version={row.id}
          maxRows={14}
          isTimeLast
          fetchPage={(request: PageRequest) => explore.sessionRecords(row.id, request)}
        >
          {#snippet heading()}<h3>Records</h3>{/snippet}
        </RecordTable>
      {/snippet}
    </Async>
  </div>
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
  }
  .panel-header {
    padding-right: 4px;
  }
  .body {
    display: grid;
    grid-auto-rows: max-content;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;
    padding: 10px 12px;
    overflow: auto;
  }
</style>
