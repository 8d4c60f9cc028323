<!-- @component A recipe as a form. The YAML stays the one definition: each control rewrites its own setting. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { workspace } from '../../cases/workspace.svelte.ts';
  import { Query } from '../../kit/query.svelte.ts';
  import { recipeSettings, withSetting } from './recipe-text.ts';
  import {
    CONDITIONS,
    isScalar,
    joinList,
    MERGES,
    splitList,
    STRATEGIES,
    TESTS,
    typedScalar,
    VALUES,
  } from './rows.ts';
  import RowsField from './RowsField.svelte';

  const { text, onchange }: { text: string; onchange: (text: string) => void } = $props();

  const COMMON_FIELDS = ['_host', '_file', '_program', '_pid', '_message', '_raw', '_time'];
  const id = $props.id();
  const fieldList = `${id}-fields`;
  const settings = untrack(() => recipeSettings(text));
  const vocabulary = new Query(() => workspace.api.collectors.vocabulary());

  const set = (name: string, value: unknown): void => onchange(withSetting(text, name, value));

  function textOf(name: string, isList: boolean): string | undefined {
    const value = settings?.[name] ?? '';
    if (isList && value !== '') return joinList(value);
    return isScalar(value) ? String(value) : undefined;
  }

  function setText(name: string, typed: string, isList: boolean): void {
    set(name, typed.trim() === '' ? undefined : isList ? splitList(typed) : typedScalar(typed));
  }
</script>

{#snippet line(name: string, label: string, placeholder: string, isList = false)}
  {@const value = textOf(name, isList)}
  <label class="field spacer">
    <span>{label}</span>
    <input
      class="mono"
      spellcheck="false"
      {value}
      disabled={value === undefined}
      placeholder={value === undefined ? 'Several values: edit them as YAML' : placeholder}
      list={/key$|Field$/i.test(name) ? fieldList : undefined}
      oninput={({ currentTarget }) => setText(name, currentTarget.value, isList)}
    />
  </label>
{/snippet}

{#snippet condition(name: string, label: string)}
  <RowsField
    {label}
    columns={[{ label: 'Field', list: fieldList }, { label: 'Test', options: TESTS }, { label: 'Value' }]}
    codec={CONDITIONS}
    value={settings?.[name]}
    onchange={(value) => set(name, value)}
  />
{/snippet}

{#if settings}
  <fieldset class="stack">
    <legend>Which records</legend>
    {@render line('formats', 'Formats', 'all', true)}
    {@render condition('where', 'Conditions')}
    {@render line(
      'pattern',
      'Pattern that must match; its named groups become fields',
      'such as job (?<job>\\d+)',
    )}
    {@render line('extract', 'Pattern that may match', 'such as user=(?<user>\\S+)')}
    {@render line('patternField', 'Field that patterns read', '_raw')}
  </fieldset>
  <fieldset class="stack">
    <legend>What joins them</legend>
    <div class="row">
      {@render line('key', 'Key', 'fields, with commas', true)}
      {@render line('secondKey', 'Second key', 'none', true)}
    </div>
  </fieldset>
  <fieldset class="stack">
    <legend>When a session starts and ends</legend>
    {@render condition('startsWhen', 'Starts when')}
    <label class="row">
      <input
        type="checkbox"
        checked={settings.onlyAfterStart === true}
        onchange={({ currentTarget }) => set('onlyAfterStart', currentTarget.checked || undefined)}
      />
      Leave out records that come before a start
    </label>
    {@render condition('endsWhen', 'Ends when')}
    <div class="row">
      {@render line('idleTimeout', 'Idle timeout', 'none')}
      {@render line('wallTimeout', 'Wall timeout', 'none')}
      {@render line('eventTimeout', 'Event timeout', 'none')}
      {@render line('maxRecords', 'Most records', 'any')}
    </div>
  </fieldset>
  <fieldset class="stack">
    <legend>What it says</legend>
    <RowsField
      label="Merged fields"
      columns={[
        { label: 'Name' },
        { label: 'Merge', options: STRATEGIES },
        { label: 'Field, if not the name', list: fieldList },
      ]}
      codec={MERGES}
      value={settings.merge}
      onchange={(value) => set('merge', value)}
    />
    <RowsField
      label="Event attributes"
      columns={[{ label: 'Attribute', list: `${id}-paths` }, { label: 'Text or $field' }]}
      codec={VALUES}
      value={settings.event}
      onchange={(value) => set('event', value)}
    />
    <RowsField
      label="Parameters, used as $name"
      columns={[{ label: 'Name' }, { label: 'Value' }]}
      codec={VALUES}
      value={settings.params}
      onchange={(value) => set('params', value)}
    />
  </fieldset>
  <datalist id={fieldList}>
    {#each new Set([...COMMON_FIELDS, ...(vocabulary.value?.fields ?? [])]) as field (field)}<option>
        {field}
      </option>{/each}
  </datalist>
  <datalist id="{id}-paths">
    {#each vocabulary.value?.eventPaths ?? [] as path (path)}<option>{path}</option>{/each}
  </datalist>
{:else}
  <p class="callout warning">The form cannot show this recipe until its YAML is valid.</p>
{/if}

<style>
  fieldset {
    min-width: 0;
    margin: 0;
    padding: 4px 12px 14px;
    border: 0;
  }

  legend {
    padding: 0;
    font-weight: 600;
  }

  .callout {
    margin: 0 12px;
  }
</style>
