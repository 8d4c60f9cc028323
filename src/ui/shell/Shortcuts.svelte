<!-- @component The keys that work everywhere, and the list of all keys. -->
<script lang="ts">
  import Keyboard from '@lucide/svelte/icons/keyboard';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { focusSoon, isTyping } from './focus.ts';
  import { place } from './place.svelte.ts';
  import { TABS } from './route.ts';

  const GROUPS = {
    Anywhere: [
      ['1 to 5', 'Go to a view'],
      ['6', 'Go to the findings'],
      ['/', 'Search the records'],
      ['i', 'Move into the inspector'],
      ['Escape', 'Close the inspector'],
    ],
    Tables: [
      ['↑ ↓, Page Up, Page Down, Home, End', 'Move; with Shift, select'],
      ['Enter', 'Open the row'],
      ['Ctrl+C', 'Copy the selected rows'],
      ['← → in the header', 'Move; with Shift, resize; Enter sorts'],
    ],
    Charts: [
      ['← →, Home, End', 'Move; with Shift, select'],
      ['Enter', 'Zoom to the selection'],
      ['-', 'Zoom out'],
    ],
  };
  let isShown = $state(false);

  function onkeydown(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    const view = [...TABS, 'findings' as const][Number(event.key) - 1];
    if (view) {
      place.go(view);
      document.querySelector('main')?.focus();
    } else if (event.key === '/') {
      place.go('records');
      focusSoon('#record-search');
    } else if (event.key === 'i') focusSoon('#inspector');
    else if (event.key === '?') isShown = true;
    else return;
    event.preventDefault();
  }
</script>

<svelte:window {onkeydown} />

<Button variant="quiet" icon={Keyboard} label="Keyboard shortcuts" onclick={() => (isShown = true)} />
{#if isShown}
  <Dialog title="Keyboard shortcuts" width={560} onclose={() => (isShown = false)}>
    <div class="stack">
      {#each Object.entries(GROUPS) as [group, keys] (group)}
        <h3>{group}</h3>
        <dl class="facts">
          {#each keys as [key, effect] (key)}
            <dt><kbd>{key}</kbd></dt>
            <dd>{effect}</dd>
          {/each}
        </dl>
      {/each}
    </div>
  </Dialog>
{/if}

<style>
  dl {
    grid-template-columns: 1fr 1fr;
    margin-bottom: 6px;
  }
</style>
