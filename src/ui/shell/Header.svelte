<script lang="ts">
  import Moon from '@lucide/svelte/icons/moon';
  import Sun from '@lucide/svelte/icons/sun';
  import CaseMenu from '../cases/CaseMenu.svelte';
  import SaveStatus from '../cases/SaveStatus.svelte';
  import { workspace } from '../cases/workspace.svelte.ts';
  import FindingsButton from '../findings/FindingsButton.svelte';
  import Button from '../kit/Button.svelte';
  import { preferences } from '../kit/preferences.svelte.ts';
  import AddMenu from '../sources/AddMenu.svelte';
  import Shortcuts from './Shortcuts.svelte';
  import Tabs from './Tabs.svelte';
  import ZonePicker from './ZonePicker.svelte';

  const otherTheme = $derived(preferences.theme === 'dark' ? 'light' : 'dark');
</script>

<div class="bar">
  <img src="./icon.svg" alt="" width="22" height="22" />
  <h1>Windhover</h1>
  {#if workspace.current}
    <CaseMenu />
    <Tabs />
  {/if}
  <span class="spacer"></span>
  {#if workspace.current}
    <SaveStatus />
    <AddMenu />
    {#key workspace.current.id}<FindingsButton />{/key}
  {/if}
  <ZonePicker />
  <Button
    variant="quiet"
    icon={otherTheme === 'dark' ? Moon : Sun}
    label="Switch to the {otherTheme} theme"
    onclick={() => preferences.setTheme(otherTheme)}
  />
  {#if workspace.current}<Shortcuts />{/if}
</div>

<style>
  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 6px;
    min-height: 44px;
    padding: 0 12px;
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }
  h1 {
    font-size: 14px;
    letter-spacing: -0.01em;
  }
</style>
