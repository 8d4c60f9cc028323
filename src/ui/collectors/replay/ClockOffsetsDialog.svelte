<script lang="ts">
  import type { ClockOffset } from '../../../hunt/collectors/collectors-api.ts';
  import { workspace } from '../../cases/workspace.svelte.ts';
  import Async from '../../kit/Async.svelte';
  import Button from '../../kit/Button.svelte';
  import Dialog from '../../kit/Dialog.svelte';
  import { formatDuration, messageOf } from '../../kit/format.ts';
  import { Query } from '../../kit/query.svelte.ts';
  import SafeText from '../../kit/SafeText.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const offsets = new Query(() => {
    void workspace.dataRevision;
    return workspace.api.collectors.clockOffsets();
  });
  let chosen = $state<ClockOffset['target']>();
  let seconds = $state<number | null>(null);
  let failure = $state('');

  const labelOf = ({ target, name }: ClockOffset): string =>
    `${typeof target === 'string' ? 'Host' : 'File'} ${name}`;

  async function set(target: ClockOffset['target'], amount: number): Promise<void> {
    failure = '';
    await workspace
      .change((api, onProgress) => api.collectors.setClockOffset(target, amount, onProgress))
      .catch((error: unknown) => (failure = messageOf(error)));
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (chosen !== undefined && seconds !== null) void set(chosen, seconds);
  }
</script>

<Dialog title="Clock offsets" width={560} {onclose}>
  <Async query={offsets}>
    {#snippet children(all: ClockOffset[])}
      <div class="stack">
        <p class="muted">
          An offset is added to every time of a host or file. For a clock that is 90 seconds fast, enter -90.
          The offsets of a record's host and file add up.
        </p>
        <form class="row" onsubmit={submit}>
          <label class="field spacer">
            <span>Host or file</span>
            <select bind:value={chosen}>
              {#each all as offset (offset.target)}<option value={offset.target}>
                  {labelOf(offset)}
                </option>{/each}
            </select>
          </label>
          <label class="field">
            <span>Seconds</span>
            <input type="number" step="any" required bind:value={seconds} />
          </label>
          <Button type="submit" variant="primary" disabled={workspace.isBusy}>Set</Button>
        </form>
        {#if failure}<p class="callout danger" role="alert"><SafeText text={failure} multiline /></p>{/if}
        {#each all.filter((offset) => offset.seconds !== 0) as offset (offset.target)}
          <div class="row">
            <span class="truncate spacer"><SafeText text={labelOf(offset)} /></span>
            <span>
              {formatDuration(Math.abs(offset.seconds) * 1000)}
              {offset.seconds < 0 ? 'earlier' : 'later'}
            </span>
            <Button size="small" disabled={workspace.isBusy} onclick={() => set(offset.target, 0)}>
              Remove
            </Button>
          </div>
        {/each}
      </div>
    {/snippet}
  </Async>
</Dialog>

<style>
  form {
    align-items: end;
  }

  input {
    width: 110px;
  }
</style>
