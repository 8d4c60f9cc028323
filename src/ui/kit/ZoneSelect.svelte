<script lang="ts">
  import { timeZones } from './time.ts';

  interface Props {
    value: string;
    /** The text of a first choice that stands for no zone. */
    none?: string;
  }

  let { value = $bindable(), none }: Props = $props();
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  // A stored zone may go by a name that this browser accepts but does not list.
  const zones = [...new Set(['UTC', own, value, ...timeZones()])].filter(Boolean);
</script>

<select bind:value>
  {#if none}<option value="">{none}</option>{/if}
  {#each zones as zone (zone)}<option value={zone}>{zone}</option>{/each}
</select>
