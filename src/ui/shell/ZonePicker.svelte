<script lang="ts">
  import Clock from '@lucide/svelte/icons/clock';
  import Popover from '../kit/Popover.svelte';
  import { preferences } from '../kit/preferences.svelte.ts';
  import ZoneSelect from '../kit/ZoneSelect.svelte';
</script>

<Popover variant="quiet" icon={Clock} title={preferences.zone}>
  {#snippet trigger()}
    <span class="visually-hidden">Time zone:</span>
    {preferences.zone.split('/').at(-1)?.replaceAll('_', ' ')}
  {/snippet}
  <div class="stack">
    <label class="field">
      <span>Show times in</span>
      <ZoneSelect bind:value={() => preferences.zone, (zone: string) => preferences.setZone(zone)} />
    </label>
    <p class="muted">The zone that a log was written in is a setting of its source, on the Overview.</p>
  </div>
</Popover>
