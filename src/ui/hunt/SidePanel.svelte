<script lang="ts">
  import { countOf, formatCount } from '../kit/format.ts';
  import Placeholder from '../kit/Placeholder.svelte';
  import SafeText from '../kit/SafeText.svelte';
  import { visibleText } from '../kit/visible-text.ts';
  import AttributeGroup from './AttributeGroup.svelte';
  import type { Notebook } from './notebook.svelte.ts';
  import VariableActions from './VariableActions.svelte';

  /** `oninsert` says whether there was a cursor to type at. */
  const { notebook, oninsert }: { notebook: Notebook; oninsert: (text: string) => boolean } = $props();
  let search = $state('');

  const variables = $derived(notebook.state?.variables.filter(({ name }) => name !== '_'));
  const sections = $derived.by(() => {
    const { types = [], fields = [], tables = {} } = notebook.catalogue ?? {};
    const matching = (name: string, all: string[]): { name: string; attributes: string[] }[] => {
      const attributes = all.filter((each) => each.toLowerCase().includes(search.toLowerCase()));
      return attributes.length > 0 ? [{ name, attributes }] : [];
    };
    return [
      { title: 'Entity types', groups: types.flatMap(({ type, attributes }) => matching(type, attributes)) },
      {
        title: 'Original fields, on events',
        groups: fields.flatMap(({ source, attributes }) => matching(source, attributes)),
      },
      {
        title: 'SQL views',
        groups: Object.entries(tables).flatMap(([name, columns]) => matching(name, columns)),
      },
    ].filter(({ groups }) => groups.length > 0);
  });

  function pick(attribute: string): void {
    if (oninsert(attribute)) return;
    const [id = ''] = notebook.add([{ kind: 'huntflow', text: attribute }]);
    notebook.wanted = { id, part: 'editor' };
  }
</script>

<div class="side">
  <section aria-label="Variables" class="variables">
    <h2>Variables</h2>
    {#if !variables}
      <Placeholder kind="loading" />
    {:else if variables.length === 0}
      <p class="muted hint">None yet. Run a cell that sets one.</p>
    {:else}
      <ul>
        {#each variables as variable (variable.name)}
          <li title={visibleText(variable.statement.replace(/\s+/g, ' ').slice(0, 500))}>
            <div class="row">
              <code class="truncate spacer"><SafeText text={variable.name} /></code>
              <VariableActions {variable} />
            </div>
            <div class="row muted detail">
              <span class="truncate spacer">
                <SafeText text={variable.type} /> · {variable.command.toUpperCase()}
              </span>
              <span title={countOf(variable.records, 'record')}>{formatCount(variable.entities)}</span>
            </div>
          </li>
        {/each}
      </ul>
    {/if}
  </section>
  <section aria-label="Attributes" class="attributes">
    <h2>Attributes</h2>
    <input type="search" aria-label="Find an attribute" placeholder="Find an attribute" bind:value={search} />
    {#each sections as { title, groups } (title)}
      <h3 class="muted">{title}</h3>
      {#each groups as group, index (index)}
        <AttributeGroup {...group} isOpen={search !== ''} onpick={pick} />
      {/each}
    {:else}
      <p class="muted hint">{notebook.catalogue ? 'No attribute matches.' : 'Loading…'}</p>
    {/each}
  </section>
</div>

<style>
  .side {
    display: flex;
    flex: none;
    flex-direction: column;
    width: 224px;
    border-right: 1px solid var(--border);
    background: var(--surface);
  }

  section {
    position: relative;
    padding-bottom: 8px;
    overflow-y: auto;
  }

  .variables {
    flex: none;
    max-height: 55%;
    border-bottom: 1px solid var(--border);
  }

  h2 {
    padding: 10px 12px 4px;
  }

  h3 {
    padding: 10px 12px 2px;
    font-size: 11.5px;
  }

  input {
    width: calc(100% - 24px);
    margin: 2px 12px;
  }

  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    padding: 0 6px 4px 12px;
  }

  li:hover {
    background: var(--hover);
  }

  li > .row:first-child {
    gap: 2px;
    min-height: 24px;
  }

  code {
    font-weight: 600;
  }

  .detail {
    margin-top: -3px;
    padding-right: 6px;
    font-size: 11.5px;
    font-variant-numeric: tabular-nums;
  }

  .hint {
    padding: 2px 12px;
  }
</style>
