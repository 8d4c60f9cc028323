<!-- @component Draws a Query's answer, or its loading, failed or empty state. -->
<script lang="ts" generics="T">
  import type { Snippet } from 'svelte';
  import Placeholder from './Placeholder.svelte';
  import type { Query } from './query.svelte.ts';

  interface Props {
    query: Query<T>;
    empty?: string;
    /** By default, null and a list of nothing. */
    isEmpty?: (value: T) => boolean;
    children: Snippet<[NonNullable<T>]>;
  }

  const {
    query,
    empty = 'Nothing to show.',
    isEmpty = (value: T): boolean => Array.isArray(value) && value.length === 0,
    children,
  }: Props = $props();
</script>

{#if query.error !== undefined && !query.isLoading}
  <Placeholder kind="failed" message={query.error} onretry={query.retry} />
{:else if query.value !== undefined && query.value !== null && !isEmpty(query.value)}
  {@render children(query.value)}
{:else if query.isLoading}
  <Placeholder kind="loading" />
{:else}
  <Placeholder message={empty} />
{/if}
