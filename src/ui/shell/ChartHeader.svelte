<script lang="ts">
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import Button from '../kit/Button.svelte';
  import { preferences } from '../kit/preferences.svelte.ts';
  import { place } from './place.svelte.ts';
  import { zoomOut } from './zoom.ts';

  const { title, detail }: { title: string; detail?: string } = $props();
</script>

<div class="panel-header">
  <h2>{title}</h2>
  <span class="muted truncate spacer">{[detail, preferences.zone].filter(Boolean).join(' · ')}</span>
  <span class="muted">Drag to zoom</span>
  <Button
    variant="quiet"
    size="small"
    icon={ZoomOut}
    label="Zoom out"
    disabled={!place.scope.range}
    onclick={zoomOut}
  />
</div>

<style>
  h2,
  span {
    white-space: nowrap;
  }
  .panel-header {
    padding-right: 6px;
  }
</style>
