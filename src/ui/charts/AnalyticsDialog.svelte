<!-- @component Adds, edits and removes the case's own analytics. Nothing is stored until Save. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash';
  import type { AnalyticScript } from '../../analytics/script.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import CodeEditor from '../editor/CodeEditor.svelte';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { messageOf } from '../kit/format.ts';
  import Placeholder from '../kit/Placeholder.svelte';
  import SafeText from '../kit/SafeText.svelte';

  const DOCUMENT = 'analytics';
  const STARTER = `// @description Marks command lines that are longer than a limit.
// @types process
// @attributes command_line
// @argument limit In characters; by default 200.
function analytic(rows, args) {
  for (const row of rows) {
    row.x_is_long = (row.command_line ?? '').length > (args.limit ?? 200);
  }
}
`;

  let { open = $bindable(false) }: { open: boolean } = $props();
  /** Kept when the dialog is closed with Escape, so that a slip loses no work. */
  let drafts = $state<AnalyticScript[]>();
  let draftsCaseId: string | undefined;
  let selected = $state(0);
  let error = $state<string>();
  let isSaving = $state(false);
  const current = $derived(drafts?.[selected]);

  $effect(() => {
    if (open && (!drafts || draftsCaseId !== workspace.current?.id)) void load();
  });

  async function load(): Promise<void> {
    const caseId = workspace.current?.id;
    try {
      const stored = (await workspace.api.hunt.readDocument(DOCUMENT)) as AnalyticScript[] | undefined;
      [draftsCaseId, drafts, selected, error] = [caseId, stored ?? [], 0, undefined];
    } catch (cause) {
      error = messageOf(cause);
    }
  }

  function add(): void {
    let name = 'long-commands';
    for (let copy = 2; drafts?.some((draft) => draft.name === name); copy++) name = `long-commands-${copy}`;
    selected = (drafts?.push({ name, script: STARTER }) ?? 1) - 1;
  }

  function remove(): void {
    drafts?.splice(selected, 1);
    selected = Math.max(0, selected - 1);
  }

  function finish(): void {
    [open, drafts, error] = [false, undefined, undefined];
  }

  async function save(): Promise<void> {
    const scripts = $state.snapshot(drafts ?? []);
    isSaving = true;
    try {
      await workspace.change(async (api) => {
        for (const [index, script] of scripts.entries()) {
          selected = index;
          if (scripts.findIndex(({ name }) => name.toLowerCase() === script.name.toLowerCase()) < index) {
            throw new Error(`Two analytics are named ${script.name}.`);
          }
          await api.hunt.analyticsManager.checkScript(script);
        }
        await api.hunt.writeDocument(DOCUMENT, scripts);
      });
      finish();
    } catch (cause) {
      error = messageOf(cause);
    } finally {
      isSaving = false;
    }
  }
</script>

{#if open}
  <Dialog title="Your analytics" width={820} onclose={() => (open = false)}>
    <div class="stack">
      <p class="muted">
        An analytic sets attributes on the rows of a variable. It runs in a sandbox with no network or files,
        and travels with the case.
      </p>
      {#if drafts}
        <div class="row names">
          {#each drafts as draft, index (draft)}
            <Button
              variant={index === selected ? 'plain' : 'quiet'}
              aria-pressed={index === selected}
              onclick={() => (selected = index)}
            >
              <SafeText text={draft.name || 'unnamed'} />
            </Button>
          {/each}
          <Button variant="quiet" icon={Plus} onclick={add}>New analytic</Button>
        </div>
      {/if}
      {#if current}
        <div class="row head">
          <label class="field"><span>Name</span><input bind:value={current.name} spellcheck="false" /></label>
          <code class="muted truncate spacer">APPLY <SafeText text={current.name} /> ON variable</code>
          <Button variant="quiet" icon={Trash} onclick={remove}>Remove</Button>
        </div>
        <div class="panel script">
          {#key current}<CodeEditor
              bind:value={current.script}
              language="javascript"
              label="Script"
              lineNumbers
            />{/key}
        </div>
      {:else if drafts}
        <Placeholder message="This case has no analytics of its own." />
      {:else if !error}
        <Placeholder kind="loading" />
      {/if}
      {#if error}<p class="callout danger" role="alert"><SafeText text={error} /></p>{/if}
    </div>
    {#snippet footer()}
      <span class="spacer"></span>
      <Button onclick={finish}>Discard changes</Button>
      <Button variant="primary" disabled={!drafts || isSaving} onclick={save}>Save</Button>
    {/snippet}
  </Dialog>
{/if}

<style>
  .names {
    flex-wrap: wrap;
  }

  .head {
    align-items: last baseline;
  }

  .script {
    max-height: 50vh;
    overflow: auto;
  }
</style>
