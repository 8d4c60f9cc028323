<!-- @component The whole case in the formats of other tools. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { WayOut } from '../../hunt/ways-out/ways-out.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Button from '../kit/Button.svelte';
  import { download } from '../kit/download.ts';
  import { formatBytes, messageOf } from '../kit/format.ts';
  import SafeText from '../kit/SafeText.svelte';

  const WAYS: { way: WayOut; name: string; suffix: string; holds: string }[] = [
    {
      way: 'report',
      name: 'HTML report',
      suffix: 'html',
      holds: 'Findings, notebook, charts and evidence hashes. No script.',
    },
    {
      way: 'stix',
      name: 'STIX bundle',
      suffix: 'stix.json',
      holds: 'Each event and its entities, for Kestrel.',
    },
    {
      way: 'parquet',
      name: 'Parquet',
      suffix: 'parquet',
      holds: 'A row for each event, for DuckDB, Spark or ClickHouse.',
    },
    {
      way: 'ecs',
      name: 'ECS JSON lines',
      suffix: 'ecs.jsonl',
      holds: 'A document for each event, for OpenSearch.',
    },
    {
      way: 'timesketch',
      name: 'Timesketch timeline',
      suffix: 'timesketch.jsonl',
      holds: 'A line for each event.',
    },
    {
      way: 'sqlite',
      name: 'SQLite file',
      suffix: 'sqlite',
      holds: 'Events, sessions and entities, without the raw lines.',
    },
  ];

  let working = $state<WayOut>();
  let share = $state<number>();
  let outcome = $state<{ text: string; isFailure: boolean }>();

  async function exportAs(way: WayOut, suffix: string): Promise<void> {
    const name = workspace.current?.name ?? 'Case';
    [working, share, outcome] = [way, undefined, undefined];
    try {
      await workspace.settle();
      const blob = await workspace.api.notebook.exportAs(way, name, (done, total) => (share = done / total));
      download(`${name}.${suffix}`, blob);
      outcome = { text: `Wrote ${name}.${suffix} (${formatBytes(blob.size)}).`, isFailure: false };
    } catch (error) {
      outcome = { text: messageOf(error), isFailure: true };
    }
    working = undefined;
  }
</script>

<div class="stack">
  <p class="muted">Each of these covers the whole case, unencrypted.</p>
  <ul>
    {#each WAYS as { way, name, suffix, holds } (way)}
      <li class="row">
        <div class="spacer">
          <strong>{name}</strong>
          <p class="muted">{holds}</p>
        </div>
        {#if working === way}
          <progress aria-label="Writing the {name}" {...share === undefined ? {} : { value: share }}
          ></progress>
        {/if}
        <Button
          size="small"
          icon={working === way ? undefined : Download}
          aria-label="{working === way ? 'Cancel' : 'Download'} {name}"
          disabled={working !== undefined && working !== way}
          onclick={() => (working ? workspace.cancel() : exportAs(way, suffix))}
        >
          {working === way ? 'Cancel' : 'Download'}
        </Button>
      </li>
    {/each}
  </ul>
  <p role="status" class={outcome?.isFailure ? 'danger' : 'muted'}>
    <SafeText text={outcome?.text ?? ''} multiline />
  </p>
</div>

<style>
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    padding: 6px 0;
    border-top: 1px solid var(--border);
  }

  strong {
    font-weight: 600;
  }

  progress {
    width: 90px;
    accent-color: var(--accent);
  }
</style>
