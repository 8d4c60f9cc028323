<script lang="ts">
  import Regex from '@lucide/svelte/icons/regex';
  import { onDestroy } from 'svelte';
  import type { RecordQuery, RecordRow } from '../../hunt/explore/records.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { preferences } from '../kit/preferences.svelte.ts';
  import type { PageRequest } from '../kit/table/columns.ts';
  import { histogramQuery } from '../overview/histogram-query.svelte.ts';
  import HistogramChart from '../overview/HistogramChart.svelte';
  import { place } from '../shell/place.svelte.ts';
  import JumpToTime from './JumpToTime.svelte';
  import RecordTable from './RecordTable.svelte';

  const TYPING_PAUSE_MS = 300;
  const PROGRESS_INTERVAL_MS = 500;
  let table: { goTo(index: number): void; focus(): void } | undefined = $state();
  let typingTimer: ReturnType<typeof setTimeout>;

  const search = $derived(place.param('search'));
  const isRegex = $derived(place.param('regex') !== undefined);
  const onlyUnparsed = $derived(place.param('unparsed') !== undefined);
  const query: RecordQuery = $derived({ ...place.scope, search, isRegex, onlyUnparsed });
  const version = $derived([query, workspace.dataRevision]);

  const histogram = histogramQuery(() => query);

  /** The record to keep in sight: the last one opened or jumped to. */
  const keptId = $derived(Number(place.param('at') ?? NaN));
  let loadedVersion = $state.raw<unknown>();
  let selectedId = NaN;

  $effect(() => {
    const [id, asked] = [keptId, version];
    if (loadedVersion !== asked || Number.isNaN(id) || id === selectedId) return;
    workspace.api.explore.rowOfRecord(query, id).then(
      (row) => row >= 0 && asked === version && table?.goTo(row),
      // The table shows the same failure.
      () => undefined,
    );
    selectedId = id;
  });

  let searchedPercent = $state(0);
  $effect(() => {
    searchedPercent = 0;
    if (!search || !histogram.isLoading) return;
    const ask = async (): Promise<void> => {
      searchedPercent = Math.floor(100 * (await workspace.api.explore.searchProgress().catch(() => 0)));
    };
    const timer = setInterval(() => void ask(), PROGRESS_INTERVAL_MS);
    return () => clearInterval(timer);
  });

  function onload(): void {
    selectedId = NaN;
    loadedVersion = version;
  }

  function keep(id: number): void {
    selectedId = id;
    place.replace({ at: id });
  }

  async function jump(time: number): Promise<void> {
    const row = await workspace.api.explore.rowAtTime(query, time);
    if (row < 0) return;
    const { rows } = await workspace.api.explore.records(query, { offset: row, limit: 1 });
    if (rows[0]) keep(rows[0].id);
    table?.goTo(row);
    table?.focus();
  }

  function type(text: string, pauseMs: number): void {
    clearTimeout(typingTimer);
    typingTimer = setTimeout(() => place.replace({ search: text }), pauseMs);
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key !== 'Enter') return;
    clearTimeout(typingTimer);
    place.replace({ search: event.currentTarget.value });
    table?.focus();
  }

  onDestroy(() => clearTimeout(typingTimer));
</script>

<div class="records">
  {#if histogram.value !== null}
    <div class="strip panel" aria-busy={histogram.isLoading}>
      {#if histogram.value}<HistogramChart histogram={histogram.value} isCompact />{/if}
      <span class="zone muted">{preferences.zone}</span>
    </div>
  {/if}
  <RecordTable
    bind:this={table}
    label="Records"
    fetchPage={(request: PageRequest) => workspace.api.explore.records(query, request)}
    {version}
    loading={search ? `Searching… ${searchedPercent > 0 ? `${searchedPercent}%` : ''}` : undefined}
    empty={search
      ? 'No record here matches the search.'
      : onlyUnparsed
        ? 'Every record here was understood.'
        : 'No records in this time range and these sources.'}
    onopen={(row: RecordRow) => keep(row.id)}
    {onload}
  >
    {#snippet toolbar()}
      <h2 class="visually-hidden">Records</h2>
      <input
        id="record-search"
        class="mono"
        type="search"
        aria-label="Search records"
        placeholder={isRegex ? 'Search by regular expression' : 'Search the text'}
        spellcheck="false"
        value={search ?? ''}
        oninput={(event) => type(event.currentTarget.value, TYPING_PAUSE_MS)}
        {onkeydown}
      />
      <Button
        icon={Regex}
        label="Regular expression"
        aria-pressed={isRegex}
        onclick={() => place.replace({ regex: isRegex ? undefined : 1 })}
      />
      <Button
        aria-pressed={onlyUnparsed}
        onclick={() => place.go('records', { unparsed: onlyUnparsed ? undefined : 1 })}
      >
        Unparsed only
      </Button>
      <JumpToTime zone={preferences.zone} onjump={jump} />
      {#if (search || onlyUnparsed) && place.inspected?.kind === 'record'}
        {@const { id } = place.inspected}
        <Button onclick={() => place.showRecord(id)}>Show in context</Button>
      {/if}
    {/snippet}
  </RecordTable>
</div>

<style>
  .records {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 8px;
    min-height: 0;
    padding: 0 12px 12px;
  }
  .zone {
    position: absolute;
    top: 0;
    right: 12px;
    font-size: 11px;
  }
  .strip {
    position: relative;
    flex: none;
    height: 80px;
  }
  input {
    flex: 3 1 140px;
    max-width: 480px;
  }
</style>
