<script lang="ts">
  import { untrack } from 'svelte';
  import type { CollectorParams } from '../../../collectors/contract.ts';
  import type { CatalogueEntry } from '../../../collectors/trace.ts';
  import { formatDuration } from '../../kit/format.ts';
  import { typedScalar } from './rows.ts';

  interface Props {
    builtIn: CatalogueEntry;
    /** Only those that differ from the defaults. */
    params: CollectorParams | undefined;
    onchange: (params: CollectorParams) => void;
  }

  const { builtIn, params = {}, onchange }: Props = $props();

  function set(name: string, text: string): void {
    const fallback = builtIn.params[name];
    const changed = { ...params, [name]: typeof fallback === 'string' ? text : typedScalar(text) };
    if (text === '' || changed[name] === fallback) delete changed[name];
    onchange(changed);
  }

  /** `idleSeconds` as `Idle seconds`. */
  const labelOf = (name: string): string =>
    name[0]!.toUpperCase() + name.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
</script>

<div class="stack settings">
  <p>{builtIn.description}</p>
  <p class="muted">It reads {builtIn.formats.join(', ')}.</p>
  {#each Object.entries(builtIn.params) as [name, fallback] (name)}
    {@const value = params[name] ?? fallback}
    <div class="row setting">
      <label class="field">
        <span>{labelOf(name)}</span>
        <input
          type={typeof fallback === 'number' ? 'number' : 'text'}
          step="any"
          value={untrack(() => params[name] ?? fallback)}
          placeholder={String(fallback)}
          oninput={({ currentTarget }) => set(name, currentTarget.value)}
        />
      </label>
      {#if typeof value === 'number' && value > 0}
        <span class="muted hint">
          {formatDuration(value * 1000)}{value === fallback ? '' : `; the default is ${fallback}`}
        </span>
      {/if}
    </div>
  {/each}
</div>

<style>
  .settings {
    padding: 12px;
  }

  .setting {
    align-items: end;
  }

  .hint {
    line-height: var(--control-height);
  }
</style>
