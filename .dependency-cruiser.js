/** Data flows down this list, and a folder imports only from those before it. */
const FOLDERS = [
  'input',
  'formats',
  'correlation',
  'entities',
  'collectors',
  'store',
  'huntflow',
  'analytics',
  'exchange',
  'hunt',
  'cases',
  'ui',
  'launcher',
];

export default {
  forbidden: [
    ...FOLDERS.slice(0, -1).map((folder, index) => ({
      name: `${folder}-imports-a-later-folder`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: `^src/(${FOLDERS.slice(index + 1).join('|')})/` },
    })),
    {
      name: 'only-the-launcher-needs-node',
      severity: 'error',
      from: { pathNot: '^src/launcher/' },
      to: { dependencyTypes: ['core'], dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'only-the-page-draws',
      severity: 'error',
      from: { pathNot: '^src/ui/' },
      to: { path: 'node_modules/(svelte|@codemirror/view)/' },
    },
    { name: 'source-imports-a-test', severity: 'error', from: {}, to: { path: '^tests/' } },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
