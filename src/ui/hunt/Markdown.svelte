<script lang="ts">
  import DOMPurify from 'dompurify';
  import { workspace } from '../cases/workspace.svelte.ts';
  import { Query } from '../kit/query.svelte.ts';
  import SafeText from '../kit/SafeText.svelte';

  const { text, ondblclick }: { text: string; ondblclick: () => void } = $props();
  const source = $derived(text);
  const html = new Query(() => workspace.api.notebook.markdownHtml(source));

  // The renderer emits no markup of the note's own. This holds even if it should fail to.
  const TAGS = 'p h3 h4 h5 h6 ul ol li blockquote pre code em strong s span hr br table thead tbody tr th td';
  const allowed = { ALLOWED_TAGS: TAGS.split(' '), ALLOWED_ATTR: ['class', 'start'] };

  const fill = (markup: string) => (element: HTMLElement) =>
    element.replaceChildren(DOMPurify.sanitize(markup, { ...allowed, RETURN_DOM_FRAGMENT: true }) ?? '');
</script>

{#if html.value === undefined}
  <div class="prose" role="presentation" {ondblclick}><SafeText {text} multiline /></div>
{:else}
  <div class="prose" role="presentation" {ondblclick} {@attach fill(html.value)}></div>
{/if}

<style>
  .prose {
    max-width: 110ch;
    padding: 5px 9px;
    font-size: 13.5px;
    line-height: 1.55;
    overflow-wrap: anywhere;
  }

  .prose :global {
    > * + * {
      margin-top: 6px;
    }

    .heading {
      margin-block: 14px 0;
      font-size: 14.5px;
      font-weight: 600;
    }

    .heading:first-child {
      margin-top: 0;
    }

    .level-1 {
      font-size: 20px;
    }

    .level-2 {
      font-size: 17px;
    }

    ul,
    ol {
      margin-block: 4px;
      padding-left: 22px;
    }

    code,
    pre {
      border-radius: 3px;
      background: var(--hover);
    }

    :not(pre) > code {
      padding: 1px 4px;
    }

    pre {
      padding: 6px 8px;
      white-space: pre-wrap;
    }

    blockquote {
      margin-inline: 0;
      padding-left: 10px;
      border-left: 3px solid var(--border);
    }

    table {
      border-collapse: collapse;
    }

    th,
    td {
      padding: 3px 14px 3px 0;
      border-bottom: 1px solid var(--border);
      text-align: start;
    }

    .align-right {
      text-align: end;
    }

    .align-center {
      text-align: center;
    }

    .address {
      color: var(--muted);
    }
  }
</style>
