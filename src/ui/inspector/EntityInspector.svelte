<script lang="ts">
  import type { EntityDetails, Sightings } from '../../hunt/notebook/inspection.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Annotate from '../findings/Annotate.svelte';
  import ValueList from '../hunt/ValueList.svelte';
  import Async from '../kit/Async.svelte';
  import Button from '../kit/Button.svelte';
  import { formatCount } from '../kit/format.ts';
  import { Query } from '../kit/query.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';
  import Time from '../kit/Time.svelte';
  import { place } from '../shell/place.svelte.ts';
  import EntityLink from './EntityLink.svelte';
  import Pivots from './Pivots.svelte';
  import RawLine from './RawLine.svelte';

  const FIRST_LINES = 20;
  const MOST_LINES = 500;

  const { id }: { id: number } = $props();
  let lineLimit = $state(FIRST_LINES);
  const details = new Query(() => workspace.api.notebook.entity(id));
  // This one scans the case, so it waits until the quick answers are on their way.
  const sightings = new Query(async () =>
    details.value ? workspace.api.notebook.sightings(id, lineLimit) : null,
  );
</script>

<Async query={details}>
  {#snippet children(entity: EntityDetails)}
    <div class="part">
      <p class="title">
        <span class="badge"><SafeText text={entity.type} /></span>
        <SafeText text={entity.label} multiline />
      </p>
      <Annotate target={{ kind: 'entity', id }} />
    </div>
    <div class="part">
      <h3>Ask next</h3>
      <Pivots target={{ kind: 'entity', id }} />
    </div>
    <div class="part">
      <h3>Attributes</h3>
      <ValueList values={entity.attributes}>
        {#each entity.references as { path, entities, total } (path)}
          <dt><SafeText text={path} /></dt>
          <dd>
            {#each entities as other, index (index)}<EntityLink entity={other} />{/each}
            {#if total > entities.length}<span class="muted">
                and {formatCount(total - entities.length)} more
              </span>{/if}
          </dd>
        {/each}
        <dt>id</dt>
        <dd class="mono muted"><SafeText text={entity.stixId} multiline /></dd>
      </ValueList>
      {#if entity.type === 'x-session'}
        <p><Button size="small" onclick={() => place.showSession(id)}>Show in Sessions</Button></p>
      {/if}
    </div>
    <div class="part">
      <h3>Evidence</h3>
      <Async query={sightings}>
        {#snippet children({ first, last, count, lines, hasMore }: Sightings)}
          <dl class="facts">
            <dt>First seen</dt>
            <dd><Time time={first} /></dd>
            <dt>Last seen</dt>
            <dd><Time time={last} /></dd>
            {#if count > 1}<dt>Sightings</dt>
              <dd>{formatCount(count)}</dd>{/if}
          </dl>
          {#each lines as line (line.id)}<RawLine {line} />{/each}
          {#if hasMore && lineLimit < MOST_LINES}
            <p><Button size="small" onclick={() => (lineLimit *= 5)}>Show more lines</Button></p>
          {:else if hasMore}
            <p class="muted">These are the first {MOST_LINES} lines. The Events pivot lists all.</p>
          {/if}
        {/snippet}
      </Async>
    </div>
  {/snippet}
</Async>

<style>
  .title {
    font-size: 14px;
    font-weight: 600;
  }

  .title .badge {
    font-weight: 400;
    vertical-align: 1px;
  }
</style>
