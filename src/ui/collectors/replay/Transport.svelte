<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import StepBack from '@lucide/svelte/icons/step-back';
  import StepForward from '@lucide/svelte/icons/step-forward';
  import Button from '../../kit/Button.svelte';
  import { formatCount } from '../../kit/format.ts';
  import type { Player } from './player.svelte.ts';

  const { player }: { player: Player } = $props();

  const SPEEDS = [1, 4, 20, 100, 1000];
  const placeText = $derived(
    player.isAtEnd
      ? 'End of input'
      : `Record ${formatCount(player.position + 1)} of ${formatCount(player.group.records)}`,
  );

  function step(by: number): void {
    player.pause();
    void player.seek(player.position + by);
  }

  function toNextTimer(): void {
    player.pause();
    void player.seekNextTimer();
  }
</script>

<div class="panel row" role="group" aria-label="Replay controls" aria-busy={player.isLoading}>
  <Button
    variant="primary"
    icon={player.isPlaying ? Pause : Play}
    label={player.isPlaying ? 'Pause' : 'Play'}
    onclick={() => (player.isPlaying ? player.pause() : player.play())}
  />
  <Button icon={StepBack} label="Previous record" onclick={() => step(-1)} />
  <Button icon={StepForward} label="Next record" onclick={() => step(1)} />
  <Button icon={AlarmClock} onclick={toNextTimer}>Next timer</Button>
  <input
    class="spacer"
    type="range"
    aria-label="Position"
    aria-valuetext={placeText}
    min="0"
    max={player.group.records}
    value={player.position}
    oninput={({ currentTarget }) => player.scrub(currentTarget.valueAsNumber)}
    onchange={({ currentTarget }) => player.seek(currentTarget.valueAsNumber)}
  />
  <span class="place number">{player.isLoading ? 'Replaying…' : placeText}</span>
  <select
    aria-label="Records a second"
    bind:value={() => player.recordsPerSecond, (speed) => player.setSpeed(speed)}
  >
    {#each SPEEDS as speed (speed)}<option value={speed}>{formatCount(speed)} a second</option>{/each}
  </select>
</div>

<style>
  .panel {
    flex: none;
    padding: 8px 12px;
  }

  input {
    min-width: 80px;
  }

  .place {
    min-width: 170px;
    white-space: nowrap;
  }
</style>
