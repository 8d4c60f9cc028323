import type { GraphEdge, GraphPart } from '../../hunt/notebook/graph.ts';
import type { EntitySummary } from '../../hunt/notebook/labels.ts';
import { workspace } from '../cases/workspace.svelte.ts';
import { messageOf } from '../kit/format.ts';

/** Past this the layout takes seconds, and the picture says nothing. */
const MAX_NODES = 400;

export const edgeKey = ({ from, to, path }: GraphEdge): string => `${from} ${path} ${to}`;

/** A graph that grows as the user expands its nodes. */
export class Graph {
  nodes = $state.raw<EntitySummary[]>([]);
  edges = $state.raw<GraphEdge[]>([]);
  selectedId = $state<number>();
  expanded = $state.raw<number[]>([]);
  isExpanding = $state(false);
  /** What the last step did or left out. */
  remark = $state('');
  readonly members: readonly number[];

  readonly selected = $derived(this.nodes.find(({ id }) => id === this.selectedId));
  readonly types = $derived(
    this.nodes.map(({ type }) => type).filter((type, index, all) => all.indexOf(type) === index),
  );
  /** The edges of the selected node, each with the node at its other end. */
  readonly relations = $derived(
    this.edges.flatMap((edge) => {
      const isOutgoing = edge.from === this.selectedId;
      const otherId = isOutgoing ? edge.to : edge.from;
      const other =
        isOutgoing || edge.to === this.selectedId ? this.nodes.find(({ id }) => id === otherId) : undefined;
      return other ? [{ key: edgeKey(edge), path: edge.path, isOutgoing, other }] : [];
    }),
  );

  constructor(start: GraphPart & { members: number[] }) {
    this.members = start.members;
    this.nodes = start.nodes;
    this.edges = start.edges;
    this.selectedId = start.members[0];
    this.remark = start.omissions.join(' ');
  }

  async expand(id: number): Promise<void> {
    if (this.isExpanding) return;
    if (this.nodes.length >= MAX_NODES) {
      this.remark = `A graph stops growing at ${MAX_NODES} entities. Go on with the inspector's pivots.`;
      return;
    }
    this.isExpanding = true;
    try {
      const { nodes, edges, omissions } = await workspace.api.notebook.neighbours(id);
      const added = nodes.filter((node) => !this.nodes.some((known) => known.id === node.id));
      const knownEdges = this.edges.map(edgeKey);
      this.nodes = [...this.nodes, ...added];
      this.edges = [...this.edges, ...edges.filter((edge) => !knownEdges.includes(edgeKey(edge)))];
      this.expanded = [...this.expanded, id];
      this.remark = [`Entities added: ${added.length}.`, ...omissions].join(' ');
    } catch (error) {
      this.remark = messageOf(error);
    }
    this.isExpanding = false;
  }
}
