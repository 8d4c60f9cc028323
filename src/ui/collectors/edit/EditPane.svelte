<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { CollectorDefinition } from '../../../collectors/contract.ts';
  import { workspace } from '../../cases/workspace.svelte.ts';
  import Async from '../../kit/Async.svelte';
  import Button from '../../kit/Button.svelte';
  import { formatCount } from '../../kit/format.ts';
  import { Query } from '../../kit/query.svelte.ts';
  import SafeText from '../../kit/SafeText.svelte';
  import { place } from '../../shell/place.svelte.ts';
  import CollectorEditor from './CollectorEditor.svelte';
  import { BLANK_RECIPE, BLANK_SCRIPT, draftsOf, isSameDefinition } from './drafts.svelte.ts';
  import NameDialog from './NameDialog.svelte';

  const drafts = draftsOf(workspace.current?.id ?? '');
  const entries = new Query(() => {
    void workspace.dataRevision;
    return workspace.api.collectors.list();
  });

  const rows = $derived.by(() => {
    const known = new Map(entries.value?.map((entry) => [entry.definition.name, entry]));
    return [...new Set([...known.keys(), ...drafts.keys()])].map((name) => {
      const entry = known.get(name);
      const draft = drafts.get(name) ?? entry!.definition;
      return { name, entry, draft, isChanged: !entry || !isSameDefinition(draft, entry.definition) };
    });
  });
  const groups = $derived([
    { title: 'Built in', rows: rows.filter(({ entry }) => entry?.builtIn) },
    { title: 'Yours', rows: rows.filter(({ entry }) => !entry?.builtIn) },
  ]);
  const selected = $derived(
    rows.find(({ name }) => name === place.param('edit')) ??
      rows.find(({ entry }) => entry?.sessions) ??
      rows[0],
  );

  /** A new collector that waits for its name. */
  let unnamed = $state.raw<CollectorDefinition>();

  function create(name: string): void {
    drafts.set(name, { ...unnamed, name });
    unnamed = undefined;
    place.replace({ edit: name });
  }
</script>

<div class="pane">
  <nav class="panel" aria-label="Collectors of the case">
    <Async query={entries}>
      {#each groups as group (group.title)}
        <h2 class="muted">{group.title}</h2>
        <ul>
          {#each group.rows as { name, entry, isChanged } (name)}
            <li>
              <button
                type="button"
                class="row"
                aria-current={name === selected?.name}
                onclick={() => place.replace({ edit: name })}
              >
                <span class="truncate spacer"><SafeText text={name} /></span>
                {#if isChanged}
                  <span class="badge warning">draft</span>
                {:else if entry?.definition.isDisabled}
                  <span class="badge">off</span>
                {:else if entry?.sessions}
                  <span class="number">
                    {formatCount(entry.sessions)}<span class="visually-hidden">&nbsp;sessions</span>
                  </span>
                {/if}
              </button>
            </li>
          {/each}
        </ul>
      {/each}
      <div class="new stack">
        <Button icon={Plus} onclick={() => (unnamed = { name: 'my-recipe', recipe: BLANK_RECIPE })}>
          New recipe
        </Button>
        <Button
          icon={Plus}
          onclick={() =>
            (unnamed = { name: 'my-script', script: BLANK_SCRIPT, params: { Session_Timeout: 300 } })}
        >
          New script
        </Button>
      </div>
    </Async>
  </nav>

  {#if selected && entries.value}
    {#key selected.name}
      <CollectorEditor
        {...selected}
        onedit={(draft: CollectorDefinition) => {
          drafts.set(draft.name, draft);
          place.replace({ edit: draft.name });
        }}
        ondiscard={(name: string) => drafts.delete(name)}
        oncopy={(copy: CollectorDefinition) => (unnamed = copy)}
      />
    {/key}
  {/if}
</div>

{#if unnamed}
  <NameDialog
    suggestion={unnamed.name}
    taken={rows.map(({ name }) => name)}
    oncreate={create}
    onclose={() => (unnamed = undefined)}
  />
{/if}

<style>
  .pane {
    display: grid;
    flex: 1;
    grid-template-columns: 190px minmax(360px, 1fr) minmax(360px, 1fr);
    grid-template-rows: minmax(0, 1fr);
    gap: 10px;
    min-height: 0;
    padding: 10px 12px 12px;
    overflow: auto;
  }

  nav {
    position: relative;
    overflow: auto;
  }

  h2 {
    padding: 10px 12px 4px;
    font-size: 12px;
  }

  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li button {
    width: 100%;
    height: 28px;
    padding: 0 12px;
    border: 0;
    background: none;
    text-align: start;
    cursor: pointer;
  }

  li button:hover {
    background: var(--hover);
  }

  li button[aria-current='true'] {
    background: var(--selected);
    font-weight: 600;
  }

  .new {
    padding: 8px 12px;
  }
</style>
