<script lang="ts">
  import { onMount } from 'svelte';
  import type { Editor } from './editor.ts';
  import type { EditorAssistant, EditorHelp, EditorLanguage, EditorMark } from './editor-types.ts';

  interface Props {
    value: string;
    language: EditorLanguage;
    /** The accessible name. */
    label: string;
    placeholder?: string;
    readonly?: boolean;
    lineNumbers?: boolean;
    /** Underlined until the text is edited. */
    marks?: EditorMark[];
    assistant?: EditorAssistant;
    onchange?: (value: string) => void;
    /** Ctrl+Enter, or Shift+Enter, which also asks to move on. */
    onrun?: (moveOn: boolean) => void;
    /** The help for the text at the cursor, or nothing when the editor loses the focus. */
    onhelp?: (help: EditorHelp | undefined) => void;
  }

  let {
    value = $bindable(),
    language,
    label,
    placeholder = '',
    readonly = false,
    lineNumbers = false,
    marks = [],
    assistant = {},
    onchange,
    onrun,
    onhelp,
  }: Props = $props();

  let host: HTMLDivElement;
  let editor = $state.raw<Editor>();
  let failure = $state('');
  let wantsFocus = false;

  export function focus(): void {
    if (editor) editor.focus();
    else wantsFocus = true;
  }

  /** Replaces the selection. */
  export function insert(text: string): void {
    editor?.insert(text);
  }

  onMount(() => {
    let isGone = false;
    import('./editor.ts').then(
      ({ Editor }) => {
        if (isGone) return;
        editor = new Editor(host, value, {
          assistant: () => assistant,
          onchange(text) {
            value = text;
            onchange?.(text);
          },
          onrun: onrun && ((moveOn) => onrun(moveOn)),
          onhelp: (help) => onhelp?.(help),
        });
        if (wantsFocus) editor.focus();
      },
      (error: unknown) => (failure = `The editor could not be loaded: ${String(error)}`),
    );
    return () => {
      isGone = true;
      editor?.destroy();
    };
  });

  $effect(() => editor?.configure({ language, label, placeholder, readonly, lineNumbers }));
  $effect(() => editor?.setText(value));
  $effect(() => editor?.setMarks(marks));
</script>

<div class="editor" bind:this={host}></div>
{#if failure}<p role="alert">{failure}</p>{/if}
{#if !editor}<pre class="waiting">{value || ' '}</pre>{/if}

<style>
  .editor {
    min-width: 0;
  }

  /* The same metrics as the editor, so that nothing moves when it arrives. */
  .waiting {
    margin: 0;
    padding: 6px 8px;
    font: 12.5px/20px var(--mono);
    white-space: pre-wrap;
  }
</style>
