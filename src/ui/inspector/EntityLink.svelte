<script lang="ts">
  import type { EntitySummary } from '../../hunt/notebook/labels.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { place } from '../shell/place.svelte.ts';

  const { entity }: { entity: EntitySummary } = $props();
</script>

<!-- A step in the history, so that Back returns along the links that were followed. -->
<button type="button" class="link" onclick={() => place.go(place.view, { inspect: `entity-${entity.id}` })}>
  <SafeText text={entity.label} multiline />
</button>
