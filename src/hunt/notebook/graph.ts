/** Entities and the references between them, a bounded handful at a time. */
import { isReference, readEntity, referencesOf } from '../../exchange/ways-out/entities.ts';
import { hasColumn } from '../../store/entity-row.ts';
import { isOfTypeSql } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import { summaryById, type EntitySummary } from './labels.ts';

const MAX_START_NODES = 60;
const MAX_PER_RELATION = 20;

export interface GraphEdge {
  from: number;
  to: number;
  /** The attribute of `from` that refers to `to`. */
  path: string;
}

export interface GraphPart {
  nodes: EntitySummary[];
  edges: GraphEdge[];
  /** What there is more of than the part holds, a sentence each. */
  omissions: string[];
}

const count = (amount: number): string => amount.toLocaleString('en-US');

class PartBuilder {
  readonly edges: GraphEdge[] = [];
  readonly omissions: string[] = [];

  constructor(private readonly store: Store) {}

  addReferencesOf(id: number, accepts: (path: string) => boolean): void {
    const totals = new Map<string, number>();
    for (const { path, id: to } of referencesOf(readEntity(this.store, id))) {
      if (!accepts(path)) continue;
      const total = (totals.get(path) ?? 0) + 1;
      totals.set(path, total);
      if (total <= MAX_PER_RELATION) this.edges.push({ from: id, to, path });
    }
    for (const [path, total] of totals) this.noteCut(total, path);
  }

  addReferrersOf(id: number, type: string): void {
    const { store } = this;
    for (const referrer of new Set(store.types)) {
      for (const path of store.attributesOf(referrer).filter(isReference)) {
        if (!store.referenceTargets(referrer, path).includes(type)) continue;
        const jsonPath = `$.${path
          .split('.')
          .map((name) => JSON.stringify(name))
          .join('.')}`;
        const refers = hasColumn(path)
          ? `"${path}" = ?1`
          : 'instr(_extra, ?3) AND EXISTS (SELECT 1 FROM json_each(_extra, ?2) j WHERE j.value = ?1)';
        const params = hasColumn(path) ? [id] : [id, jsonPath, String(id)];
        const from = `FROM logs.entity e WHERE ${isOfTypeSql(store.types, referrer, 'e.id')} AND ${refers}`;
        const rows = store.sql.all(`SELECT e.id ${from} LIMIT ${MAX_PER_RELATION}`, params);
        for (const [referrerId] of rows) this.edges.push({ from: Number(referrerId), to: id, path });
        if (rows.length < MAX_PER_RELATION) continue;
        this.noteCut(Number(store.sql.value(`SELECT count(*) ${from}`, params)), `${referrer} by ${path}`);
      }
    }
  }

  finish(ids: number[]): GraphPart {
    const all = new Set([...ids, ...this.edges.flatMap(({ from, to }) => [from, to])]);
    return {
      nodes: [...all].map((id) => summaryById(this.store, id)),
      edges: this.edges,
      omissions: this.omissions,
    };
  }

  private noteCut(total: number, what: string): void {
    if (total > MAX_PER_RELATION)
      this.omissions.push(`${MAX_PER_RELATION} of ${count(total)} ${what} are drawn.`);
  }
}

/** The first of a variable's entities, with what each refers to. `idsSql` selects their ids. */
export function startGraph(store: Store, idsSql: string): GraphPart & { members: number[] } {
  const members = store.sql.all(`${idsSql} LIMIT ${MAX_START_NODES}`).map(([id]) => Number(id));
  const builder = new PartBuilder(store);
  const total =
    members.length < MAX_START_NODES
      ? members.length
      : Number(store.sql.value(`SELECT count(*) FROM (${idsSql})`));
  if (total > members.length) {
    builder.omissions.push(
      `The first ${members.length} of ${count(total)} entities are drawn. Narrow the variable to see others.`,
    );
  }
  // Lists, and the program that a process's name already gives, would bury the picture until asked for.
  for (const id of members)
    builder.addReferencesOf(id, (path) => path.endsWith('_ref') && path !== 'binary_ref');
  return { ...builder.finish(members), members };
}

/** All that an entity refers to, and all that refers to it. */
export function neighbours(store: Store, id: number): GraphPart {
  const builder = new PartBuilder(store);
  builder.addReferencesOf(id, () => true);
  builder.addReferrersOf(id, readEntity(store, id).type);
  return builder.finish([id]);
}
