<script lang="ts">
  import { messageOf } from '../kit/format.ts';
  import { formatTime, parseTypedTime } from '../kit/time.ts';
  import { place } from '../shell/place.svelte.ts';
  import { logs } from '../sources/logs.svelte.ts';

  const { zone, onjump }: { zone: string; onjump: (time: number) => Promise<void> } = $props();
  let text = $state('');
  let error = $state('');
  const example = $derived(formatTime((place.scope.range ?? logs.extent)?.from ?? 0, zone, false));

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    // A bare time of day is on the first day shown.
    const time = parseTypedTime(text, zone) ?? parseTypedTime(`${example.split(' ')[0]} ${text}`, zone);
    error = time === undefined ? `Write it as ${example}` : '';
    if (time !== undefined) onjump(time).catch((cause: unknown) => (error = messageOf(cause)));
  }
</script>

<form class="row" {onsubmit}>
  <input
    class="mono"
    aria-label="Jump to a time"
    aria-invalid={error !== ''}
    placeholder="Jump to a time"
    title="As in {example} ({zone}), then Enter"
    spellcheck="false"
    bind:value={text}
    oninput={() => (error = '')}
  />
  {#if error}<span class="danger" role="alert">{error}</span>{/if}
</form>

<style>
  input {
    width: 160px;
  }
</style>
