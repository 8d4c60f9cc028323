import { LRLanguage } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { parser } from '../../huntflow/language.ts';
import type { EditorAssistant, EditorLanguage } from './editor-types.ts';

const huntflow = LRLanguage.define({ parser, languageData: { commentTokens: { line: '#' } } });

export async function loadLanguage(
  language: EditorLanguage,
  assistant: () => EditorAssistant,
): Promise<Extension> {
  switch (language) {
    case 'huntflow':
      return huntflow;
    case 'sql': {
      const { sql, SQLite } = await import('@codemirror/lang-sql');
      const schema = assistant().tables ?? {};
      const support = sql({ dialect: SQLite, schema, upperCaseKeywords: true });
      // The SQL support offers columns only after a table's name and a dot.
      const columns = [...new Set(Object.values(schema).flat())];
      return [support, support.language.data.of({ autocomplete: columns })];
    }
    case 'javascript':
      return (await import('@codemirror/lang-javascript')).javascript();
    case 'yaml':
      return (await import('@codemirror/lang-yaml')).yaml();
    case 'markdown':
      return [];
  }
}
