export type EditorLanguage = 'huntflow' | 'sql' | 'javascript' | 'yaml' | 'markdown';

/** A stretch of text to underline. Offsets count from 0, and `to` is exclusive. */
export interface EditorMark {
  from: number;
  to: number;
  message: string;
  severity?: 'error' | 'warning';
  /** Texts offered in place of the stretch. */
  suggestions?: string[];
}

export interface EditorCompletion {
  label: string;
  /** Where the text that it replaces begins. */
  from: number;
  kind: string;
  detail?: string;
  help?: string;
}

export interface EditorHelp {
  title: string;
  text: string;
}

/** What the editor asks of whoever knows the language and the data. */
export interface EditorAssistant {
  check?(code: string): Promise<EditorMark[]>;
  complete?(code: string, cursor: number): Promise<EditorCompletion[]>;
  help?(code: string, position: number): EditorHelp | undefined;
  /** For SQL: the columns of each table. */
  tables?: Record<string, string[]>;
}
