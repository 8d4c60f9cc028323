<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Popover from '../kit/Popover.svelte';
  import AddButtons from './AddButtons.svelte';
</script>

<Popover variant="quiet" icon={Plus} width={180}>
  {#snippet trigger()}Add logs{/snippet}
  {#snippet children(close)}
    <div><AddButtons variant="quiet" onchoose={close} /></div>
  {/snippet}
</Popover>

<style>
  div > :global(button.quiet) {
    justify-content: flex-start;
    width: 100%;
  }
</style>
