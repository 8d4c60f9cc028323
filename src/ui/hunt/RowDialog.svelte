<!-- @component All of a row that stands for no one entity or record. -->
<script lang="ts">
  import type { Value } from '../../huntflow/output.ts';
  import Dialog from '../kit/Dialog.svelte';
  import ValueList from './ValueList.svelte';

  const { columns, values, onclose }: { columns: string[]; values: Value[]; onclose: () => void } = $props();
</script>

<Dialog title="Row" width={640} {onclose}>
  <div class="stack">
    <ValueList values={columns.map((name, index) => [name, values[index] ?? null])} />
    <p class="muted">
      No one entity or record of the case is behind this row. A SQL row leads to one through a column named
      <code>entity_id</code> or <code>record_id</code>.
    </p>
  </div>
</Dialog>
