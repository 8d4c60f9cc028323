<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Target } from '../../hunt/explore/scope.ts';
  import Async from '../kit/Async.svelte';
  import Button from '../kit/Button.svelte';
  import { Query } from '../kit/query.svelte.ts';
  import { isInOverlay, returnsFocus } from './focus.ts';
  import { place } from './place.svelte.ts';

  const { target }: { target: Target } = $props();
  const code = new Query(() => import('../inspector/Inspector.svelte'));

  function onkeydown(event: KeyboardEvent): void {
    // In an editor or a search box, Escape has a meaning of its own.
    const isTaken =
      event.target instanceof Element &&
      (event.target.shadowRoot || event.target.matches('main :is(input, textarea)'));
    if (event.key === 'Escape' && !event.defaultPrevented && !isTaken && !isInOverlay())
      place.inspect(undefined);
  }
</script>

<svelte:window {onkeydown} />

<aside id="inspector" aria-label="Inspector" tabindex="-1" {@attach returnsFocus}>
  <div class="panel-header">
    <h2 class="spacer">Inspector</h2>
    <Button variant="quiet" icon={X} label="Close the inspector" onclick={() => place.inspect(undefined)} />
  </div>
  <Async query={code}>
    {#snippet children({ default: Inspector })}<Inspector {target} />{/snippet}
  </Async>
</aside>

<style>
  aside {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(400px, 28vw, 560px);
    min-height: 0;
    border-left: 1px solid var(--border);
    background: var(--surface);
    outline-offset: -2px;
  }
  .panel-header {
    flex: none;
    padding-right: 6px;
  }
</style>
