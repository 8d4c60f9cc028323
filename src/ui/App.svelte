<script lang="ts">
  import { untrack } from 'svelte';
  import Notices from './cases/Notices.svelte';
  import { offline } from './cases/offline.svelte.ts';
  import { warmTeam } from './cases/worker-team.ts';
  import { workspace } from './cases/workspace.svelte.ts';
  import Placeholder from './kit/Placeholder.svelte';
  import { visibleText } from './kit/visible-text.ts';
  import Header from './shell/Header.svelte';
  import Lazy from './shell/Lazy.svelte';
  import { place } from './shell/place.svelte.ts';
  import { titleOf } from './shell/route.ts';
  import Intake from './sources/Intake.svelte';
  import ProgressBar from './sources/ProgressBar.svelte';
  import StartScreen from './start/StartScreen.svelte';

  const caseId = $derived(workspace.current?.id);
  const title = $derived(
    workspace.current && `${titleOf(place.view)} · ${visibleText(workspace.current.name)} · `,
  );

  // By then the workers' scripts are cached, so the first screen costs no more.
  $effect(() => {
    if (offline.isReady && workspace.isStarted && !caseId && !workspace.isBusy) warmTeam();
  });

  // The address describes one case. The case that a reload reopens keeps it, and any other starts afresh.
  let hasHadCase = false;
  $effect.pre(() => {
    if (caseId) hasHadCase = true;
    else if (hasHadCase || workspace.isStarted) untrack(() => place.reset('overview', {}, true));
  });
</script>

<svelte:head><title>{title ?? ''}Windhover</title></svelte:head>

<div class="app">
  <header>
    <Header />
    <Notices />
    {#if workspace.progress}<ProgressBar progress={workspace.progress} />{/if}
    <Intake />
  </header>
  {#if caseId}
    {#key caseId}<Lazy load={() => import('./shell/Workbench.svelte')} />{/key}
  {:else if workspace.isStarted}
    <StartScreen />
  {:else}
    <main><Placeholder kind="loading" /></main>
  {/if}
</div>

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100vh;
  }
  header {
    flex: none;
  }
</style>
