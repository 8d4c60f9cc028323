<script lang="ts">
  import type { RecordDetails } from '../../hunt/notebook/inspection.ts';
  import type { EntitySummary } from '../../hunt/notebook/labels.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Annotate from '../findings/Annotate.svelte';
  import ValueList from '../hunt/ValueList.svelte';
  import Async from '../kit/Async.svelte';
  import Button from '../kit/Button.svelte';
  import { Query } from '../kit/query.svelte.ts';
  import { place } from '../shell/place.svelte.ts';
  import EntityLink from './EntityLink.svelte';
  import Pivots from './Pivots.svelte';
  import RawLine from './RawLine.svelte';

  const { id }: { id: number } = $props();
  const details = new Query(() => workspace.api.notebook.record(id));
  // This one scans the case, so it waits until the quick answers are on their way.
  const holders = new Query(async () => (details.value ? workspace.api.notebook.holders(id) : null));
</script>

<Async query={details}>
  {#snippet children(record: RecordDetails)}
    <div class="part">
      <RawLine line={record} />
      {#if record.isUnparsed}<p class="callout warning">This record was not understood.</p>{/if}
      {#if record.isOutlier}<p class="callout warning">
          Its time is far ahead of its neighbours', so it moved no clock.
        </p>{/if}
      <Annotate target={{ kind: 'record', id }} />
    </div>
    <div class="part">
      <h3>Part of</h3>
      <Async query={holders} empty="No session took it, and it gave no event.">
        {#snippet children(entities: EntitySummary[])}
          <dl class="facts">
            {#each entities as entity (entity.id)}
              <dt>{entity.type === 'x-session' ? 'Session' : 'Event'}</dt>
              <dd><EntityLink {entity} /></dd>
            {/each}
          </dl>
          {#if entities[0]?.type !== 'x-session'}<p class="muted">No session took it.</p>{/if}
        {/snippet}
      </Async>
      <p>
        <Button
          size="small"
          title="Replay the collector up to this record"
          onclick={() => place.go('collectors', { pane: 'replay', why: id })}
        >
          Why here?
        </Button>
      </p>
    </div>
    {#if record.time !== null}
      <div class="part">
        <h3>Ask next</h3>
        <Pivots target={{ kind: 'record', id }} />
      </div>
    {/if}
    <div class="part">
      <h3>Fields</h3>
      {#if record.fields.length > 0}<ValueList values={record.fields} />{:else}<p class="muted">
          None were read.
        </p>{/if}
    </div>
  {/snippet}
</Async>
