<!-- @component Text from a log, a file name or a note, with its hidden characters made visible. -->
<script lang="ts">
  import { countOf } from './format.ts';
  import { textPieces, type TextRange } from './visible-text.ts';

  interface Props {
    text: string;
    /** Keeps line breaks and wraps. */
    multiline?: boolean;
    matches?: readonly TextRange[];
    /** Characters to draw. The rest are counted. */
    limit?: number;
  }

  const { text, multiline = false, matches = [], limit = multiline ? 50_000 : 2000 }: Props = $props();
  const pieces = $derived(textPieces(text.slice(0, limit), matches, multiline));
</script>

<!-- prettier-ignore -->
<span class="text" class:multiline>{#each pieces as piece, index (index)}{#if piece.kind === 'hidden'}<span class="hidden">{piece.text}</span>{:else if piece.kind === 'match'}<mark>{piece.text}</mark>{:else}{piece.text}{/if}{/each}{#if text.length > limit}<span class="hidden">{countOf(text.length - limit, 'more character')}</span>{/if}</span>

<style>
  .text {
    unicode-bidi: isolate;
    tab-size: 4;
  }
  .multiline {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  .hidden {
    margin: 0 1px;
    padding: 0 3px;
    border-radius: 3px;
    background: var(--warning-surface);
    color: var(--warning);
    font: 10.5px var(--mono);
  }
</style>
