<script lang="ts">
  import Clock from '@lucide/svelte/icons/clock';
  import type { ReplayGroup } from '../../../hunt/collectors/collectors-api.ts';
  import { workspace } from '../../cases/workspace.svelte.ts';
  import Async from '../../kit/Async.svelte';
  import Button from '../../kit/Button.svelte';
  import { countOf } from '../../kit/format.ts';
  import { Query } from '../../kit/query.svelte.ts';
  import { place } from '../../shell/place.svelte.ts';
  import ClockOffsetsDialog from './ClockOffsetsDialog.svelte';
  import Replay from './Replay.svelte';

  interface Setup {
    groups: ReplayGroup[];
    sourceId: number;
    start: { sourceId: number; line: number } | undefined;
  }

  const NAMES_SHOWN = 3;
  const whyId = $derived(place.param('why'));
  const chosenId = $derived(Number(place.param('replay')));
  const startLine = $derived(Number(place.param('line')));
  let isSettingOffsets = $state(false);

  const setup = new Query<Setup>(async () => {
    void workspace.dataRevision;
    const { collectors } = workspace.api;
    // A record's id can change with the next import or offset. Its file and line cannot.
    if (whyId !== undefined) {
      const { sourceId, line } = await collectors.locate(Number(whyId));
      place.replace({ why: undefined, replay: sourceId, line });
    }
    const start = startLine > 0 ? { sourceId: chosenId, line: startLine } : undefined;
    return { sourceId: chosenId, start, groups: await collectors.replayGroups() };
  });

  function nameOf(names: string[]): string {
    const more = names.length - NAMES_SHOWN;
    return names.slice(0, NAMES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
  }
</script>

<div class="pane stack">
  <Async
    query={setup}
    empty="There is no log to replay."
    isEmpty={({ groups }: Setup) => groups.length === 0}
  >
    {#snippet children({ groups, sourceId, start }: Setup)}
      {@const group = groups.find(({ sourceIds }) => sourceIds.includes(sourceId)) ?? groups[0]!}
      <div class="row">
        <label class="row files">
          <span class="muted">Files</span>
          <select
            value={group.sourceIds[0]}
            onchange={({ currentTarget }) => place.replace({ replay: currentTarget.value, line: undefined })}
          >
            {#each groups as { sourceIds, names, records } (sourceIds[0])}
              <option value={sourceIds[0]}>{nameOf(names)} ({countOf(records, 'record')})</option>
            {/each}
          </select>
        </label>
        <span class="spacer"></span>
        <Button icon={Clock} onclick={() => (isSettingOffsets = true)}>Clock offsets</Button>
      </div>
      {#key group}
        <Replay {group} start={start && group.sourceIds.includes(start.sourceId) ? start : undefined} />
      {/key}
    {/snippet}
  </Async>
</div>

{#if isSettingOffsets}<ClockOffsetsDialog onclose={() => (isSettingOffsets = false)} />{/if}

<style>
  .pane {
    flex: 1;
    gap: 10px;
    min-height: 0;
    padding: 10px 12px 12px;
    overflow: auto;
  }

  .files {
    min-width: 0;
  }
</style>
