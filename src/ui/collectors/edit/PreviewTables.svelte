<script lang="ts">
  import type { Preview, PreviewRecord, PreviewSession } from '../../../hunt/collectors/preview.ts';
  import Dialog from '../../kit/Dialog.svelte';
  import { countOf, formatCount } from '../../kit/format.ts';
  import { preferences } from '../../kit/preferences.svelte.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import type { Column } from '../../kit/table/columns.ts';
  import { formatLabelledTime } from '../../kit/time.ts';
  import VirtualTable from '../../kit/VirtualTable.svelte';
  import Switcher from '../Switcher.svelte';
  import { placeOf } from '../wording.ts';

  const { preview }: { preview: Preview } = $props();

  let shown = $state<'sessions' | 'leftOut'>('sessions');
  let opened = $state.raw<PreviewSession>();

  const sessionColumns: Column<PreviewSession>[] = [
    { key: 'key', label: 'Key', text: ({ key }) => key, isMono: true, grows: true },
    {
      key: 'records',
      label: 'Records',
      text: ({ records }) => String(records.length),
      sortValue: ({ records }) => records.length,
      isNumber: true,
    },
    { key: 'closedBy', label: 'Closed by', text: ({ closedBy }) => closedBy },
    {
      key: 'first',
      label: 'First record',
      text: ({ firstSeen }) => formatLabelledTime(firstSeen, preferences.zone, false),
      sortValue: ({ firstSeen }) => firstSeen,
    },
  ];
  const recordColumns: Column<PreviewRecord>[] = [
    {
      key: 'place',
      label: 'Line',
      text: (record) => placeOf(record) + (record.isUnparsed ? ' (unparsed)' : ''),
      sortValue: ({ line }) => line,
    },
    { key: 'text', label: 'Record', text: ({ text }) => text, isMono: true, grows: true },
  ];
</script>

<div class="summary row">
  <Switcher
    label="Preview of"
    choices={{
      sessions: countOf(preview.sessions.length, 'session'),
      leftOut: `${formatCount(preview.leftOut.length)} left out`,
    }}
    value={shown}
    onchange={(next: typeof shown) => (shown = next)}
  />
  <p class="muted">from {preview.isSample ? 'the first' : 'all'} {countOf(preview.recordCount, 'record')}</p>
</div>

<div class="table">
  {#if shown === 'sessions'}
    <VirtualTable
      label="Sessions formed"
      columns={sessionColumns}
      rows={preview.sessions}
      noun="session"
      empty="No record of the sample formed a session."
      onopen={(session: PreviewSession) => (opened = session)}
    />
  {:else}
    <VirtualTable
      label="Records left out"
      columns={recordColumns}
      rows={preview.leftOut}
      noun="record"
      empty="Every record of the sample is in a session."
    />
  {/if}
</div>

{#if opened}
  <Dialog title="Session {opened.key}" width={920} onclose={() => (opened = undefined)}>
    <div class="stack">
      <VirtualTable
        label="Records of the session"
        columns={recordColumns}
        rows={opened.records}
        noun="record"
        maxRows={10}
      />
      <h3>Events</h3>
      {#each opened.events as event, index (index)}
        <p class="callout mono"><SafeText text={event} multiline /></p>
      {:else}
        <p class="muted">It made no event of its own.</p>
      {/each}
    </div>
  </Dialog>
{/if}

<style>
  .summary {
    padding: 10px 12px;
  }

  .table {
    flex: 1;
    min-height: 0;
    padding: 0 12px 12px;
  }
</style>
