<script lang="ts">
  import { dialogs } from '../dialogs.svelte.ts';
  import { workspace } from '../workspace.svelte.ts';
  import DeleteDialog from './DeleteDialog.svelte';
  import ExportDialog from './ExportDialog.svelte';
  import NameDialog from './NameDialog.svelte';
  import PassphraseDialog from './PassphraseDialog.svelte';
  import StorageDialog from './StorageDialog.svelte';
  import VerifyDialog from './VerifyDialog.svelte';

  const { shown } = $derived(dialogs);
  const [bundle] = $derived(workspace.lockedBundles);
</script>

{#if shown?.kind === 'new'}
  <NameDialog />
{:else if shown?.kind === 'rename'}
  <NameDialog target={shown.target} />
{:else if shown?.kind === 'delete'}
  <DeleteDialog target={shown.target} />
{:else if shown?.kind === 'storage'}
  <StorageDialog />
{:else if shown?.kind === 'export'}
  <ExportDialog />
{:else if shown?.kind === 'verify'}
  <VerifyDialog />
{:else if bundle}
  {#key bundle}<PassphraseDialog {bundle} />{/key}
{/if}
