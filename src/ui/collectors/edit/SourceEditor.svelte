<!-- @component A user's script or recipe, with its parameters. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { CollectorDefinition, CollectorParams } from '../../../collectors/contract.ts';
  import type { PreviewProblem } from '../../../hunt/collectors/preview.ts';
  import CodeEditor from '../../editor/CodeEditor.svelte';
  import type { EditorMark } from '../../editor/editor-types.ts';
  import Switcher from '../Switcher.svelte';
  import RecipeForm from './RecipeForm.svelte';
  import { recipeText } from './recipe-text.ts';
  import { VALUES } from './rows.ts';
  import RowsField from './RowsField.svelte';

  interface Props {
    draft: CollectorDefinition;
    problems: PreviewProblem[];
    onchange: (changes: Partial<CollectorDefinition>) => void;
    onrun: () => void;
  }

  const { draft, problems, onchange, onrun }: Props = $props();

  const isScript = $derived(draft.script !== undefined);
  const text = $derived(draft.script ?? recipeText(draft.recipe ?? ''));
  const hasParams = untrack(() => isScript || Object.keys(draft.params ?? {}).length > 0);
  let mode = $state<'form' | 'yaml'>('form');

  const marks = $derived.by(() => {
    // The problems are of the text as it was when they came.
    const lines = untrack(() => text).split('\n');
    return problems.flatMap(({ line = 0, message }): EditorMark[] => {
      const content = lines[line - 1];
      if (content === undefined) return [];
      const start = lines.slice(0, line - 1).reduce((sum, earlier) => sum + earlier.length + 1, 0);
      return [
        { from: start + content.length - content.trimStart().length, to: start + content.length, message },
      ];
    });
  });
</script>

{#if hasParams}
  <div class="part">
    <RowsField
      label={isScript
        ? 'Parameters, in instance.CONFIG.params'
        : 'Parameters that override those of the recipe'}
      columns={[{ label: 'Name' }, { label: 'Value' }]}
      codec={VALUES}
      value={draft.params}
      onchange={(params) => onchange({ params: params as CollectorParams | undefined })}
    />
  </div>
{/if}

{#if !isScript}
  <div class="part">
    <Switcher
      label="Show the recipe as"
      choices={{ form: 'Form', yaml: 'YAML' }}
      value={mode}
      onchange={(next: typeof mode) => (mode = next)}
    />
  </div>
{/if}

{#if !isScript && mode === 'form'}
  <RecipeForm {text} onchange={(recipe: string) => onchange({ recipe })} />
{:else}
  <div class="code">
    <CodeEditor
      value={text}
      language={isScript ? 'javascript' : 'yaml'}
      label={isScript ? 'Script' : 'Recipe'}
      lineNumbers
      {marks}
      onchange={(changed: string) => onchange(isScript ? { script: changed } : { recipe: changed })}
      {onrun}
    />
  </div>
{/if}

<style>
  .part {
    margin: 10px 12px;
  }

  .code {
    border-top: 1px solid var(--border);
  }
</style>
