<script lang="ts">
  import type { VariableInfo } from '../../huntflow/output.ts';
  import { formatCount } from '../kit/format.ts';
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

  const originOf = ({ statement }: VariableInfo): string =>
    statement
      .slice(0, 500)
      .replace(/^\w+\s*=\s*/, '')
      .replace(/\s+/g, ' ');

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
          <li title={visibleText(originOf(variable))}>
            <div class="row">
              <code class="truncate spacer"><SafeText text={variable.name} /></code>
              <span class="muted truncate size">
                <SafeText text={variable.type} /> · {formatCount(variable.entities)}
              </span>
            </div>
            <p class="muted truncate origin"><SafeText text={originOf(variable)} /></p>
            <span class="actions"><VariableActions {variable} /></span>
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
    width: 240px;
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
    position: relative;
    padding: 3px 12px;
  }

  li:is(:hover, :focus-within) {
    background: var(--hover);
  }

  code {
    flex-basis: auto;
    font-weight: 600;
  }

  .size,
  .origin {
    font-size: 11.5px;
  }

  .size {
    flex: none;
    max-width: 65%;
  }

  .actions {
    position: absolute;
    right: 4px;
    bottom: 0;
    display: flex;
    background: var(--hover);
  }

  li:not(:hover, :focus-within) .actions {
    opacity: 0;
  }

  .hint {
    padding: 2px 12px;
  }
</style>
