<script lang="ts">
  import Dialog from '../../kit/Dialog.svelte';
  import WaysOut from '../../ways-out/WaysOut.svelte';
  import { dialogs } from '../dialogs.svelte.ts';
  import BundleForm from './BundleForm.svelte';
</script>

<Dialog title="Export" width={780} onclose={dialogs.close}>
  <div class="stack">
    <h3>Bundle</h3>
    <p class="muted">
      One file that opens as a new case in any Windhover. It is also the backup of this case.
    </p>
    <BundleForm />
    <h3 class="ways-out">For other tools</h3>
    <WaysOut />
  </div>
</Dialog>

<style>
  .ways-out {
    margin-top: 12px;
  }
</style>
