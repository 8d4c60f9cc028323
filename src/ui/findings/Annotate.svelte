<!-- @component The star, tags and note of a record, session or entity. Each change is saved at once. -->
<script lang="ts">
  import type { Target } from '../../hunt/explore/scope.ts';
  import { workspace } from '../cases/workspace.svelte.ts';
  import Async from '../kit/Async.svelte';
  import { Query } from '../kit/query.svelte.ts';
  import AnnotationForm from './AnnotationForm.svelte';

  const { target }: { target: Target } = $props();
  const kind = $derived(target.kind);
  const id = $derived(target.id);
  const finding = new Query(() => {
    void workspace.dataRevision;
    return workspace.api.explore.findingFor({ kind, id });
  });
</script>

<Async query={finding}>
  {#snippet children(value)}
    {#key value}<AnnotationForm finding={value} />{/key}
  {/snippet}
</Async>
