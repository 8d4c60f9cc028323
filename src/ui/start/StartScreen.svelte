<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import RecentCases from '../cases/RecentCases.svelte';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { place } from '../shell/place.svelte.ts';
  import DropZone from './DropZone.svelte';

  async function openSample(): Promise<void> {
    try {
      await workspace.openSample();
      place.replace({ welcome: 1 });
    } catch (error) {
      workspace.report(error);
    }
  }
</script>

<main>
  <div class="column">
    <div class="stack">
      <h2>Find out what happened in your logs</h2>
      <p class="lead muted">
        Windhover joins scattered records into sessions, and lets you hunt through their processes, users and
        connections in the Kestrel language. Every answer leads back to its raw lines.
      </p>
      <p class="row promise">
        <Lock size={14} />Your files stay on this machine. Nothing is uploaded, and it works offline.
      </p>
    </div>
    <DropZone />
    <div class="row sample">
      <Button variant="primary" size="large" disabled={workspace.isBusy} onclick={openSample}>
        Open the sample incident
      </Button>
      <p class="muted">
        A made-up intrusion across web, SSH, audit and Windows logs, with a notebook that walks to the
        finding.
      </p>
    </div>
    <RecentCases />
  </div>
</main>

<style>
  main {
    flex: 1;
    overflow: auto;
  }
  .column {
    display: flex;
    flex-direction: column;
    gap: 22px;
    max-width: 728px;
    margin: 0 auto;
    padding: 7vh 24px 32px;
  }
  h2 {
    font-size: 26px;
    letter-spacing: -0.02em;
    line-height: 1.2;
  }
  .lead {
    font-size: 15px;
  }
  .promise {
    color: var(--success);
    font-weight: 500;
  }
  .sample {
    gap: 16px;
  }
</style>
