<!-- @component Every session of one key, which shows why two of its records did not join. -->
<script lang="ts">
  import type { CloseReason } from '../../../correlation/open-session.ts';
  import type { StoredSession } from '../../../hunt/collectors/collectors-api.ts';
  import { workspace } from '../../cases/workspace.svelte.ts';
  import Async from '../../kit/Async.svelte';
  import Dialog from '../../kit/Dialog.svelte';
  import { preferences } from '../../kit/preferences.svelte.ts';
  import { Query } from '../../kit/query.svelte.ts';
  import type { Column } from '../../kit/table/columns.ts';
  import { formatLabelledTime } from '../../kit/time.ts';
  import VirtualTable from '../../kit/VirtualTable.svelte';
  import { place } from '../../shell/place.svelte.ts';
  import { CLOSE_REASONS } from '../wording.ts';

  const { collector, key, onclose }: { collector: string; key: string; onclose: () => void } = $props();

  const sessions = new Query(() => workspace.api.collectors.sessionsOfKey(collector, key));
  const columns: Column<StoredSession>[] = [
    {
      key: 'first',
      label: 'First record',
      text: ({ firstSeen }) => formatLabelledTime(firstSeen, preferences.zone),
    },
    {
      key: 'last',
      label: 'Last record',
      text: ({ lastSeen }) => formatLabelledTime(lastSeen, preferences.zone),
    },
    { key: 'count', label: 'Records', text: ({ recordCount }) => String(recordCount), isNumber: true },
    {
      key: 'closed',
      label: 'Why it closed',
      text: ({ closedBy }) => CLOSE_REASONS[closedBy as CloseReason],
      grows: true,
    },
  ];
</script>

<Dialog title="Sessions of {collector} with the key {key}" width={900} {onclose}>
  <Async query={sessions} empty="The case has no session with this key.">
    {#snippet children(rows: StoredSession[])}
      <VirtualTable
        label="Sessions with this key"
        {columns}
        {rows}
        noun="session"
        maxRows={12}
        canSort={false}
        canFilter={false}
        onopen={({ id }: StoredSession) => place.showSession(id)}
      />
    {/snippet}
  </Async>
</Dialog>
