<!-- @component A source's first records as they were read, or their values under the roles being chosen. -->
<script lang="ts">
  import { roleValue } from '../../formats/generic/roles.ts';
  import type { FieldRoles } from '../../formats/record.ts';
  import type { PreviewRow } from '../../hunt/explore/records.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Async from '../kit/Async.svelte';
  import { Query } from '../kit/query.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import Time from '../kit/Time.svelte';
  import { ROLE_LABELS } from './settings-draft.ts';

  const { sourceId, roles }: { sourceId: number; roles: FieldRoles | undefined } = $props();
  const RECORDS = 5;
  const records = new Query(() => {
    void workspace.dataRevision;
    return workspace.api.explore.preview(sourceId, RECORDS);
  });
  const chosen = $derived(ROLE_LABELS.filter(([role]) => roles?.[role]));
</script>

<div class="panel">
  <Async query={records}>
    {#snippet children(rows: PreviewRow[])}
      <table class="plain-table" aria-label="Preview">
        <thead>
          <tr>
            <th class="time">Time as last read</th>
            {#each chosen as [role, label] (role)}<th>{label}</th>{:else}<th>Record</th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each rows as row (row.id)}
            <tr>
              <td><Time time={row.time} /></td>
              {#each chosen as [role] (role)}
                <td class="mono truncate">
                  <SafeText text={String(roleValue(row.fields, roles?.[role]) ?? '')} />
                </td>
              {:else}
                <td class="mono truncate"><SafeText text={row.text} /></td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
    {/snippet}
  </Async>
</div>

<style>
  .panel {
    overflow: hidden;
  }
  table {
    table-layout: fixed;
  }
  .time {
    width: 230px;
  }
  td {
    padding-block: 3px;
  }
</style>
