import type { CellKind } from '../../hunt/notebook/document.ts';

export const CELL_KINDS: readonly { kind: CellKind; name: string; placeholder: string }[] = [
  { kind: 'huntflow', name: 'Huntflow', placeholder: "logins = GET x-oca-event WHERE action = 'login'" },
  { kind: 'markdown', name: 'Markdown', placeholder: 'A note, in Markdown' },
  { kind: 'sql', name: 'SQL', placeholder: 'SELECT action, count(*) FROM events GROUP BY action' },
];
