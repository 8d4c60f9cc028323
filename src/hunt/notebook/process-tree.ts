import type { SqlValue } from '../../store/connection.ts';
import type { Store } from '../../store/store.ts';

const MAX_MEMBERS = 20_000;
const MAX_GUIDES = 40;

export interface TreeRow {
  id: number;
  /** The lines that lead to it, a character for each level: a space, │, ├ or └. */
  guides: string;
  /** False for an ancestor that is there only to join the variable's processes. */
  isMember: boolean;
  pid: string;
  parentPid: string;
  name: string;
  user: string;
  commandLine: string;
  /** Of its first record, in epoch milliseconds. */
  time: number | null;
}

export interface ProcessTree {
  /** Each process before its children, which are in order of time. */
  rows: TreeRow[];
  /** The variable's processes: those in `rows`, and all of them. */
  shown: number;
  total: number;
}

const PROCESS_SQL = `SELECT parent_ref, pid, name, command_line,
    (SELECT coalesce(account_login, user_id) FROM logs.entity WHERE id = p.creator_user_ref),
    (SELECT time FROM logs.record WHERE id = p._records)
  FROM logs.entity p WHERE id = ?`;

const text = (value: SqlValue | undefined): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

/** `idsSql` selects the ids of processes. */
export function processTree(store: Store, idsSql: string): ProcessTree {
  const members = new Set(store.sql.all(`${idsSql} LIMIT ${MAX_MEMBERS}`).map(([id]) => Number(id)));
  const rows = new Map<number, TreeRow>();
  const children = new Map<number | undefined, TreeRow[]>();

  for (const member of members) {
    const line = new Set<number>();
    for (let id: number | undefined = member; id !== undefined && !rows.has(id);) {
      const [[parent, pid, name, commandLine, user, time] = []]: SqlValue[][] = store.sql.all(PROCESS_SQL, [
        id,
      ]);
      const row: TreeRow = {
        id,
        guides: '',
        isMember: members.has(id),
        pid: text(pid),
        parentPid: '',
        name: text(name),
        user: text(user),
        commandLine: text(commandLine),
        time: typeof time === 'number' ? time : null,
      };
      rows.set(id, row);
      line.add(id);
      // Reused pids can make a process its own ancestor. The loop is cut there.
      id = typeof parent === 'number' && !line.has(parent) ? parent : undefined;
      if (!children.get(id)?.push(row)) children.set(id, [row]);
    }
  }

  const ordered: TreeRow[] = [];
  const latestFirst = (id: number | undefined): TreeRow[] =>
    children.get(id)?.sort((a, b) => (b.time ?? 0) - (a.time ?? 0) || b.id - a.id) ?? [];
  const waiting = latestFirst(undefined);
  for (let row = waiting.pop(); row; row = waiting.pop()) {
    ordered.push(row);
    const above = row.guides.replace('├', '│').replace('└', ' ').slice(-MAX_GUIDES);
    for (const [index, child] of latestFirst(row.id).entries()) {
      child.guides = above + (index === 0 ? '└' : '├');
      child.parentPid = row.pid;
      waiting.push(child);
    }
  }
  const total = Number(store.sql.value(`SELECT count(*) FROM (${idsSql})`));
  return { rows: ordered, shown: members.size, total };
}
