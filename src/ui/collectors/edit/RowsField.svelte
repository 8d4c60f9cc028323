<!-- @component A map, edited as rows. It reads `value` once, so that a half-typed row can stand. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { tick, untrack } from 'svelte';
  import Button from '../../kit/Button.svelte';
  import SafeText from '../../kit/SafeText.svelte';
  import type { RowCodec } from './rows.ts';

  interface Props {
    label: string;
    /** `list` is the id of a datalist. */
    columns: { label: string; options?: string[]; list?: string }[];
    codec: RowCodec;
    value: unknown;
    onchange: (value: Record<string, unknown> | undefined) => void;
  }

  const { label, columns, codec, value, onchange }: Props = $props();
  const rows = $state(untrack(() => codec.toRows(value)));
  const names = $derived(rows?.map(([name = '']) => name.trim()) ?? []);
  const repeated = $derived(names.find((name, index) => name !== '' && names.indexOf(name) < index));
  let group: HTMLElement;

  function write(): void {
    const map = codec.fromRows($state.snapshot(rows) ?? []);
    onchange(Object.keys(map).length > 0 ? map : undefined);
  }

  async function add(): Promise<void> {
    rows?.push(columns.map(({ options }) => options?.[0] ?? ''));
    await tick();
    group.querySelector<HTMLElement>('.cells:last-of-type input')?.focus();
  }

  function remove(index: number): void {
    rows?.splice(index, 1);
    write();
    group.querySelector('button')?.focus();
  }
</script>

<div class="field" role="group" aria-label={label} bind:this={group}>
  <span class="row">
    {label}
    {#if rows}<Button size="small" variant="quiet" icon={Plus} label="Add to: {label}" onclick={add} />{/if}
  </span>
  {#if !rows}
    <p class="callout">
      Edit this as YAML, since rows cannot say it:
      <code><SafeText text={JSON.stringify(value)} /></code>
    </p>
  {/if}
  {#each rows ?? [] as row, index (row)}
    <div class="cells row">
      {#each columns as column, cell (column.label)}
        {#if column.options}
          <select
            aria-label={column.label}
            bind:value={() => row[cell], (text = '') => ((row[cell] = text), write())}
          >
            {#each column.options as option (option)}<option>{option}</option>{/each}
          </select>
        {:else}
          <input
            class="mono spacer"
            aria-label={column.label}
            placeholder={column.label}
            list={column.list}
            spellcheck="false"
            bind:value={() => row[cell], (text = '') => ((row[cell] = text), write())}
          />
        {/if}
      {/each}
      <Button size="small" variant="quiet" icon={X} label="Remove row" onclick={() => remove(index)} />
    </div>
  {/each}
  {#if repeated}<p class="danger" role="alert">Only the last row for "{repeated}" counts.</p>{/if}
</div>

<style>
  .cells {
    gap: 4px;
  }

  input {
    width: 0;
  }
</style>
