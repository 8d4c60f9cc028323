<!-- @component A source's colour and name. When room is short, its folder gives way first. -->
<script lang="ts">
  import { seriesColour } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import { logs } from './logs.svelte.ts';

  interface Props {
    sourceId: number;
    name?: string;
    colour?: string;
  }

  const {
    sourceId,
    name = logs.nameOf(sourceId),
    colour = logs.get(sourceId) ? seriesColour(logs.positionOf(sourceId)) : 'transparent',
  }: Props = $props();
  const cut = $derived(Math.max(0, name.lastIndexOf('/')));
</script>

<!-- prettier-ignore -->
<span class="source" title={visibleText(name)}><span class="swatch" style:background={colour}></span>{#if cut > 0}<span class="folder truncate"><SafeText text={name.slice(0, cut)} /></span>{/if}<span class="file truncate"><SafeText text={name.slice(cut)} /></span></span>

<style>
  .source {
    display: flex;
    align-items: center;
    min-width: 0;
  }
  .swatch {
    flex: none;
    width: 8px;
    height: 8px;
    margin-right: 6px;
    border-radius: 2px;
  }
  .file {
    flex: none;
    max-width: calc(100% - 14px);
  }
</style>
