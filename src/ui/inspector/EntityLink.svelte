<script lang="ts">
  import type { EntitySummary } from '../../hunt/notebook/labels.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import { place } from '../shell/place.svelte.ts';

  const { entity }: { entity: EntitySummary } = $props();
</script>

<!-- A step in the history, so that Back returns along the links that were followed. -->
<button
  type="button"
  class="link truncate"
  title={visibleText(entity.label)}
  onclick={() => place.go(place.view, { inspect: `entity-${entity.id}` })}
>
  <SafeText text={entity.label} />
</button>

<style>
  button {
    display: block;
    max-width: 100%;
    min-height: 24px;
  }
</style>
