<script lang="ts">
  import { onMount } from 'svelte';
  import Button from '../../kit/Button.svelte';
  import Dialog from '../../kit/Dialog.svelte';
  import { countOf, formatBytes } from '../../kit/format.ts';
  import { dialogs } from '../dialogs.svelte.ts';
  import { offline } from '../offline.svelte.ts';
  import { workspace } from '../workspace.svelte.ts';

  const { storage } = workspace;
  const caseBytes = $derived(storage.cases.reduce((sum, { bytes }) => sum + bytes, 0));

  onMount(() => void Promise.all([storage.refresh(), storage.measure()]));
</script>

<Dialog title="Storage" onclose={dialogs.close}>
  <div class="stack">
    <dl class="facts">
      <dt>Cases</dt>
      <dd>{countOf(storage.cases.length, 'case')}, {formatBytes(caseBytes)}</dd>
      <dt>Quota</dt>
      <dd>
        {#if storage.estimate}
          {formatBytes(storage.estimate.usage)} used of about {formatBytes(storage.estimate.quota)}
        {:else}
          Not known
        {/if}
      </dd>
      <dt>Offline use</dt>
      <dd>{offline.isReady ? 'Ready: the whole app is cached' : 'Not ready: the app is not cached'}</dd>
    </dl>
    {#if storage.unavailableReason !== undefined}
      <p class="callout warning">Cases are in memory only. The browser said: {storage.unavailableReason}</p>
    {:else if storage.isPersistent}
      <p class="callout success">Storage is persistent: the browser will not evict these cases.</p>
    {:else}
      <p class="callout warning">
        The browser may evict these cases when the disk runs low. It is more likely to grant persistent
        storage once the app is installed.
      </p>
      <div>
        <Button onclick={() => storage.askToPersist({ again: true })}>Ask for persistent storage</Button>
      </div>
    {/if}
    <p>
      A bundle is the backup. Cases belong to this browser profile and to the address {location.origin}.
      Clearing site data, or closing a private window, removes them.
    </p>
    <p><a href="./third-party-licences.txt" target="_blank" rel="noopener">Third-party licences</a></p>
  </div>
</Dialog>
