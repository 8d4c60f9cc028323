<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import type { PlacedFinding } from '../../hunt/explore/explore-api.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { formatDuration } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';
  import Time from '../kit/Time.svelte';
  import { place } from '../shell/place.svelte.ts';
  import FindingMark from './FindingMark.svelte';

  const { finding, previousTime }: { finding: PlacedFinding; previousTime: number | null } = $props();
  const KINDS: Record<string, string> = {
    'x-session': 'session',
    'x-oca-event': 'event',
    'x-oca-asset': 'host',
  };
  const TITLE_CHARACTERS = 400;
  let isRemoving = $state(false);

  const { anchor, target } = $derived(finding);
  const kind = $derived(
    anchor.kind === 'record'
      ? 'record'
      : Object.hasOwn(KINDS, anchor.type)
        ? KINDS[anchor.type]
        : anchor.type,
  );
  const isOpen = $derived(
    target !== undefined && place.inspected?.kind === target.kind && place.inspected.id === target.id,
  );

  function remove(): void {
    // Its form in the inspector would otherwise write it back.
    if (isOpen) place.inspect(undefined);
    const blank = { ...finding, isStarred: false, tags: [], note: '' };
    workspace
      .change((api) => api.explore.saveFinding(blank))
      .catch((error: unknown) => workspace.report(error));
  }
</script>

<li>
  <div class="when">
    <Time time={finding.time} />
    {#if finding.time !== null && previousTime !== null}
      <div class="muted">+{formatDuration(finding.time - previousTime)}</div>
    {/if}
  </div>
  <div class="what stack" class:open={isOpen}>
    <div class="row labels">
      <span><FindingMark {finding} /><strong><SafeText text={kind ?? ''} /></strong></span>
      <span class="muted"><SafeText text={finding.location} /></span>
      {#each finding.tags as tag, index (index)}<span class="badge tag truncate">
          <SafeText text={tag} />
        </span>{/each}
      {#if !target}<span class="badge warning">no longer in the case</span>{/if}
      <span class="spacer"></span>
      {#if target?.kind === 'record'}
        <Button variant="quiet" size="small" onclick={() => place.showRecord(target.id)}>
          Show in Records
        </Button>
      {:else if target && kind === 'session'}
        <Button variant="quiet" size="small" onclick={() => place.showSession(target.id)}>
          Show in Sessions
        </Button>
      {/if}
      <Button
        variant={isRemoving ? 'danger' : 'quiet'}
        size="small"
        icon={Trash}
        label="Remove this finding"
        children={isRemoving ? confirmation : undefined}
        onclick={() => (isRemoving ? remove() : (isRemoving = true))}
        onblur={() => (isRemoving = false)}
      />
    </div>
    <button type="button" class="link mono" disabled={!target} onclick={() => place.inspect(target)}>
      <SafeText text={finding.title || kind || 'finding'} limit={TITLE_CHARACTERS} />
    </button>
    {#if finding.note}<p><SafeText text={finding.note} multiline /></p>{/if}
  </div>
</li>

{#snippet confirmation()}Remove{/snippet}

<style>
  li {
    display: grid;
    grid-template-columns: 215px minmax(0, 1fr);
  }
  .when {
    padding: 9px 16px 0 0;
    text-align: end;
  }
  .what {
    position: relative;
    gap: 3px;
    padding: 6px 6px 12px 18px;
    border-left: 2px solid var(--border);
    overflow-wrap: anywhere;
  }
  .what::before {
    position: absolute;
    top: 13px;
    left: -6px;
    width: 10px;
    height: 10px;
    border-radius: 50%;
    background: var(--accent);
    content: '';
  }
  .open {
    background: var(--hover);
  }
  .labels {
    flex-wrap: wrap;
    row-gap: 2px;
  }
  strong {
    font-weight: 600;
  }
  .tag {
    background: var(--selected);
    color: var(--text);
  }
  .link:disabled {
    color: var(--muted);
    text-decoration: none;
    cursor: default;
  }
</style>
