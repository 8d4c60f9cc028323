<script lang="ts">
  import Button from '../kit/Button.svelte';
  import { preferences } from '../kit/preferences.svelte.ts';
  import { formatLabelledTime, parseTypedTime } from '../kit/time.ts';
  import { logs } from '../sources/logs.svelte.ts';
  import { place } from './place.svelte.ts';

  const { ondone }: { ondone: () => void } = $props();
  const start = place.scope.range ?? logs.extent;
  const asText = (time: number | undefined): string => formatLabelledTime(time ?? null, preferences.zone);
  let fromText = $state(asText(start?.from));
  let toText = $state(asText(start?.to));
  let error = $state('');

  function apply(event: SubmitEvent): void {
    event.preventDefault();
    const [from, to] = [fromText, toText].map((text) => parseTypedTime(text, preferences.zone));
    if (from === undefined || to === undefined)
      error = 'Write a time as 2024-03-05 14:30, with the year first.';
    else if (from >= to) error = 'The end must be after the start.';
    else {
      place.setRange({ from, to });
      ondone();
    }
  }

  function clear(): void {
    place.setRange(undefined);
    ondone();
  }
</script>

<form class="stack" onsubmit={apply}>
  <label class="field"><span>From</span><input class="mono" bind:value={fromText} /></label>
  <label class="field"><span>Until before</span><input class="mono" bind:value={toText} /></label>
  <p class="muted">A time without an offset is in {preferences.zone}.</p>
  {#if error}<p class="danger" role="alert">{error}</p>{/if}
  <div class="row">
    <Button type="submit" variant="primary">Apply</Button>
    <Button onclick={clear}>All time</Button>
  </div>
</form>
