<script lang="ts" generics="Row">
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import Button from '../Button.svelte';
  import { download } from '../download.ts';
  import { countOf, formatCount, messageOf } from '../format.ts';
  import type { Column, FetchPage, PageRequest } from './columns.ts';
  import { delimitedPages } from './delimited.ts';

  interface Props {
    fetchPage: FetchPage<Row>;
    columns: readonly Column<Row>[];
    /** Every row, in the table's order. */
    all: PageRequest;
    fileName: string;
  }

  const { fetchPage, columns, all, fileName }: Props = $props();
  const MOST_COPIED_ROWS = 100_000;
  let status = $state('');
  let running = $state.raw<AbortController>();

  // A change of sort, filter or data would mix two tables in one file.
  $effect(() => {
    void all;
    status = '';
    return () => running?.abort(new Error('Stopped, because the table changed.'));
  });

  async function run(
    request: PageRequest,
    separator: ',' | '\t',
    deliver: (content: Blob) => Promise<string> | string,
  ): Promise<void> {
    if (running) return;
    const { signal } = (running = new AbortController());
    try {
      const parts: Blob[] = [];
      for await (const { text, done } of delimitedPages(fetchPage, columns, request, separator)) {
        signal.throwIfAborted();
        parts.push(new Blob([text]));
        status = `Read ${formatCount(done)} of ${formatCount(request.limit)}…`;
      }
      status = await deliver(new Blob(parts));
    } catch (error) {
      status = messageOf(error);
    } finally {
      running = undefined;
    }
  }

  export function copy(offset = 0, limit = all.limit): void {
    if (limit > MOST_COPIED_ROWS) {
      status = `Up to ${formatCount(MOST_COPIED_ROWS)} rows can be copied. Download them instead.`;
      return;
    }
    void run({ ...all, offset, limit }, '\t', async (content) => {
      await navigator.clipboard.writeText(await content.text());
      return `Copied ${countOf(limit, 'row')}`;
    });
  }

  function save(): void {
    void run(all, ',', (content) => {
      // Without the byte-order mark, Excel reads UTF-8 as the system's code page.
      download(`${fileName}.csv`, new Blob(['\uFEFF', content]));
      return '';
    });
  }
</script>

<span class="muted truncate" role="status">{status}</span>
{#if running}<Button size="small" onclick={() => running?.abort(new Error('Stopped.'))}>Stop</Button>{/if}
<Button
  variant="quiet"
  size="small"
  icon={Copy}
  label="Copy all rows"
  disabled={!all.limit}
  onclick={() => copy()}
/>
<Button
  variant="quiet"
  size="small"
  icon={Download}
  label="Download as CSV"
  disabled={!all.limit}
  onclick={save}
/>
