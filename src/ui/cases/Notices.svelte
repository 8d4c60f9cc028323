<!-- @component What the app has to say about cases, storage and updates, and the dialogs of the case menu. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Button from '../kit/Button.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { dialogs } from './dialogs.svelte.ts';
  import { offline } from './offline.svelte.ts';
  import { workspace } from './workspace.svelte.ts';

  let isUpdatePostponed = $state(false);

  const takeOver = (id: string): Promise<void> =>
    workspace.openCase(id, { takeOver: true }).catch((error: unknown) => workspace.report(error));

  async function update(): Promise<void> {
    await workspace.settle();
    offline.update();
  }
</script>

<section aria-label="Notices" aria-live="polite">
  {#if workspace.storage.unavailableReason !== undefined}
    <div class="callout warning row">
      This browser gives Windhover no storage, so cases are in memory only and end with this tab. Export a
      bundle to keep one.
    </div>
  {/if}
  {#if workspace.elsewhere}
    {@const { id, name, wasTaken } = workspace.elsewhere}
    <div class="callout warning row">
      <span class="spacer">
        “<SafeText text={name} />” {wasTaken ? 'was taken over by' : 'is open in'} another tab. Taking over closes
        it there and keeps all that was saved.
      </span>
      <Button size="small" onclick={() => takeOver(id)}>Take over</Button>
    </div>
  {/if}
  {#if offline.hasUpdate && !isUpdatePostponed}
    <div class="callout row">
      <span class="spacer">A new version of Windhover is ready.</span>
      <Button size="small" disabled={workspace.isBusy} onclick={update}>Update and reload</Button>
      <Button size="small" variant="quiet" onclick={() => (isUpdatePostponed = true)}>Later</Button>
    </div>
  {/if}
  {#each workspace.notices as { id, tone, text } (id)}
    <div class="callout row" class:danger={tone === 'error'}>
      <span class="spacer"><SafeText {text} multiline limit={1000} /></span>
      <Button size="small" variant="quiet" icon={X} label="Dismiss" onclick={() => workspace.dismiss(id)} />
    </div>
  {/each}
</section>

{#if dialogs.shown ?? workspace.lockedBundles[0]}
  {#await import('./dialogs/CaseDialogs.svelte') then { default: CaseDialogs }}<CaseDialogs />{/await}
{/if}

<style>
  section {
    flex: none;
    max-height: 30vh;
    overflow: auto;
  }
  .callout {
    min-height: 34px;
    padding: 4px 8px 4px 12px;
    border-bottom: 1px solid var(--border);
    border-radius: 0;
  }
</style>
