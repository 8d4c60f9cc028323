<!-- @component Shows in a table row that its subject is a finding. -->
<script lang="ts">
  import Star from '@lucide/svelte/icons/star';
  import Tag from '@lucide/svelte/icons/tag';
  import type { Finding } from '../../hunt/explore/findings.ts';
  import { visibleText } from '../kit/visible-text.ts';

  const { finding }: { finding: Finding | undefined } = $props();
</script>

{#if finding}
  <span
    role="img"
    aria-label={finding.isStarred ? 'Starred' : 'Annotated'}
    title={visibleText([...finding.tags, finding.note].filter(Boolean).join(' · '))}
  >
    {#if finding.isStarred}<Star size={13} fill="currentColor" />{:else}<Tag size={13} />{/if}
  </span>
{/if}

<style>
  span {
    display: inline-flex;
    margin-right: 4px;
    color: var(--star);
    vertical-align: -2px;
  }
</style>
