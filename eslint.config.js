import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report', 'tests/fixtures'] },
  js.configs.recommended,
  ts.configs.recommendedTypeChecked,
  svelte.configs.recommended,
  svelte.configs.prettier,
  {
    languageOptions: {
      globals: { ...globals.browser, ...globals.node },
      parserOptions: { projectService: true, extraFileExtensions: ['.svelte'] },
    },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    // svelte-check finds undefined names, and knows the DOM's types.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src/**', 'workers/**'],
    ignores: ['src/ui/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        { name: 'Worker', message: 'In Firefox a worker that starts another can hang.' },
      ],
    },
  },
  { files: ['tests/**', '**/*.{js,mjs,cjs}'], extends: [ts.configs.disableTypeChecked] },
);
