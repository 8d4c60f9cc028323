<script lang="ts">
  import Star from '@lucide/svelte/icons/star';
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import type { Finding } from '../../hunt/explore/findings.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { messageOf } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';
  import { visibleText } from '../kit/visible-text.ts';

  const { finding }: { finding: Finding } = $props();
  const TYPING_PAUSE_MS = 400;
  const caseId = workspace.current?.id;
  const draft = $state(untrack(() => structuredClone(finding)));
  let newTag = $state('');
  let isSaveDue = false;

  /** The pause is part of the change, so the case does not say "Saved" before it is. */
  function save(pauseMs = 0): void {
    isSaveDue = true;
    workspace
      .change(async (api) => {
        await new Promise((resolve) => setTimeout(resolve, pauseMs));
        if (!isSaveDue || workspace.current?.id !== caseId) return;
        isSaveDue = false;
        await api.explore.saveFinding($state.snapshot(draft));
      })
      .catch((error: unknown) => workspace.notify(`The finding was not saved: ${messageOf(error)}`, 'error'));
  }

  function toggleStar(): void {
    draft.isStarred = !draft.isStarred;
    save();
  }

  function setTags(tags: string[]): void {
    draft.tags = tags.filter((tag, index) => tag && tags.indexOf(tag) === index);
    save();
  }

  function addTags(): void {
    if (newTag.trim()) setTags([...draft.tags, ...newTag.split(',').map((tag) => tag.trim())]);
    newTag = '';
  }
</script>

<div class="annotation stack" role="group" aria-label="Finding">
  <div class="row tags" class:starred={draft.isStarred}>
    <Button icon={Star} aria-pressed={draft.isStarred} onclick={toggleStar}>Star</Button>
    {#each draft.tags as tag, index (index)}
      <span class="tag">
        <span class="truncate"><SafeText text={tag} /></span>
        <Button
          variant="quiet"
          size="small"
          icon={X}
          label="Remove tag {visibleText(tag)}"
          onclick={() => setTags(draft.tags.toSpliced(index, 1))}
        />
      </span>
    {/each}
    <input
      aria-label="Add a tag"
      placeholder="Add a tag"
      maxlength="200"
      bind:value={newTag}
      onkeydown={(event) => event.key === 'Enter' && addTags()}
      onblur={addTags}
    />
  </div>
  <textarea
    aria-label="Note"
    placeholder="Note"
    rows="2"
    bind:value={draft.note}
    oninput={() => save(TYPING_PAUSE_MS)}
    onblur={() => isSaveDue && save()}></textarea>
</div>

<style>
  .annotation,
  .tags {
    gap: 6px;
  }
  .tags {
    flex-wrap: wrap;
  }
  .starred > :global(button svg) {
    color: var(--star);
    fill: currentColor;
  }
  .tag {
    display: inline-flex;
    align-items: center;
    max-width: 100%;
    padding-left: 8px;
    border-radius: var(--radius);
    background: var(--selected);
  }
  input {
    flex: 1;
    width: 90px;
  }
</style>
