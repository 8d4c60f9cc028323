<script lang="ts">
  import { untrack } from 'svelte';
  import { FORMAT_NAMES, type SourceSettings } from '../../formats/record.ts';
  import type { Source } from '../../store/source.ts';
  import { visibleText } from '../kit/visible-text.ts';
  import ZoneSelect from '../kit/ZoneSelect.svelte';
  import Preview from './Preview.svelte';
  import { draftOf, ENCODINGS, hasRoles, ROLE_LABELS, settingsOf } from './settings-draft.ts';

  interface Props {
    id: string;
    source: Source;
    isChanged: boolean;
    onapply: (settings: SourceSettings) => void;
  }

  let { id, source, isChanged = $bindable(), onapply }: Props = $props();
  const draft = $state(untrack(() => draftOf(source)));
  const encodings = $derived([...new Set([...ENCODINGS, source.settings.encoding ?? 'utf-8'])]);
  const fields = $derived([...new Set([...source.fields, ...Object.values(source.roles)])].filter(Boolean));

  $effect(() => {
    isChanged = JSON.stringify(draft) !== JSON.stringify(draftOf(source));
  });

  function automatic(setting: keyof SourceSettings): string {
    const assumed = source.assumptions.find((assumption) => assumption.setting === setting);
    return assumed ? `Assumed: ${assumed.value}` : 'From the file';
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    onapply(settingsOf($state.snapshot(draft), source));
  }
</script>

<form {id} class="stack" {onsubmit}>
  <h3>Settings</h3>
  <div class="fields three">
    <label class="field">
      <span>Format</span>
      <select bind:value={draft.format}>
        <option value="">
          {source.format && !source.settings.format ? `Detected: ${source.format}` : 'From the file'}
        </option>
        {#each FORMAT_NAMES as name (name)}<option value={name}>{name}</option>{/each}
      </select>
    </label>
    <label class="field">
      <span>Encoding</span>
      <select bind:value={draft.encoding}>
        <option value="">{automatic('encoding')}</option>
        {#each encodings as name (name)}<option value={name}>{name}</option>{/each}
      </select>
    </label>
    <label class="field">
      <span>Date order</span>
      <select bind:value={draft.dateOrder}>
        <option value="">{automatic('dateOrder')}</option>
        <option value="day-first">Day first</option>
        <option value="month-first">Month first</option>
      </select>
    </label>
    <label class="field">
      <span>Year of the first record, if stamps have none</span>
      <input type="number" min="1970" max="9999" placeholder={automatic('year')} bind:value={draft.year} />
    </label>
    <label class="field">
      <span>Time zone, if stamps have none</span>
      <ZoneSelect none={automatic('timeZone')} bind:value={draft.timeZone} />
    </label>
    <label class="field">
      <span>Seconds to add to every time</span>
      <input type="number" step="any" placeholder="0" bind:value={draft.clockOffsetSeconds} />
    </label>
  </div>
  {#if hasRoles(source)}
    <h3>Field roles</h3>
    <div class="fields">
      {#each ROLE_LABELS as [role, label] (role)}
        <label class="field">
          <span>{label} field</span>
          <select bind:value={draft.roles[role]}>
            <option value="">None</option>
            {#each fields as field (field)}<option value={field}>{visibleText(field)}</option>{/each}
          </select>
        </label>
      {/each}
    </div>
  {/if}
</form>
{#if source.records > 0}<Preview
    sourceId={source.id}
    roles={hasRoles(source) ? draft.roles : undefined}
  />{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(6, minmax(0, 1fr));
    gap: 8px 12px;
  }
  .three {
    grid-template-columns: repeat(3, minmax(0, 1fr));
  }
</style>
