import cytoscape from 'cytoscape';
import { visibleText } from '../kit/visible-text.ts';
import { edgeKey, type Graph } from './graph.svelte.ts';
import { typeColour } from './type-colour.ts';

const MAX_LABEL_CHARACTERS = 30;
const RING_RADIUS = 110;
const MAX_FIT_ZOOM = 1.15;
const FIT_PADDING = 30;

function themeStyle(): cytoscape.StylesheetJson {
  const computed = getComputedStyle(document.documentElement);
  const token = (name: string): string => computed.getPropertyValue(name).trim();
  return [
    {
      selector: 'node',
      style: {
        label: 'data(label)',
        width: 14,
        height: 14,
        'background-color': (node: cytoscape.NodeSingular) => token(typeColour(String(node.data('type')))),
        color: token('--text'),
        'font-family': getComputedStyle(document.body).fontFamily,
        'font-size': 11,
        'text-valign': 'bottom',
        'text-margin-y': 4,
        'text-outline-color': token('--surface'),
        'text-outline-width': 2,
      },
    },
    { selector: 'node.member', style: { width: 22, height: 22 } },
    {
      selector: 'node.chosen',
      style: { 'outline-width': 2, 'outline-offset': 2, 'outline-color': token('--text') },
    },
    {
      selector: 'edge',
      style: {
        width: 1,
        'curve-style': 'bezier',
        'line-color': token('--border-strong'),
        'target-arrow-color': token('--border-strong'),
        'target-arrow-shape': 'triangle',
        'arrow-scale': 0.7,
      },
    },
    {
      selector: 'edge.chosen',
      style: {
        label: 'data(label)',
        color: token('--muted'),
        'font-size': 10,
        'line-color': token('--accent'),
        'target-arrow-color': token('--accent'),
        'text-rotation': 'autorotate',
        'text-outline-color': token('--surface'),
        'text-outline-width': 2,
      },
    },
  ];
}

const shortened = (text: string): string =>
  visibleText(text.length > MAX_LABEL_CHARACTERS ? `${text.slice(0, MAX_LABEL_CHARACTERS)}…` : text);

/** Draws a `Graph`. A click opens a node, and a double click expands it. */
export class GraphCanvas {
  private readonly view: cytoscape.Core;

  constructor(
    container: HTMLElement,
    private readonly graph: Graph,
    onopen: (id: number) => void,
  ) {
    this.view = cytoscape({
      container,
      autounselectify: true,
      minZoom: 0.1,
      maxZoom: 3,
      style: themeStyle(),
    });
    const idOf = (event: cytoscape.EventObjectNode): number => Number(event.target.id());
    this.view.on('tap', 'node', (event) => (graph.selectedId = idOf(event)));
    this.view.on('onetap', 'node', (event) => onopen(idOf(event)));
    this.view.on('dbltap', 'node', (event) => void graph.expand(idOf(event)));
  }

  /** Adds what the graph has gained, starting from a ring around the node that was expanded. */
  sync(): void {
    const { view, graph } = this;
    const added = graph.nodes.filter(({ id }) => !view.hasElementWithId(String(id)));
    const isFirst = view.nodes().empty();
    const centre = isFirst ? { x: 0, y: 0 } : view.getElementById(String(graph.expanded.at(-1))).position();
    for (const [index, { id, type, label }] of added.entries()) {
      const angle = (2 * Math.PI * index) / added.length;
      view.add({
        data: { id: String(id), type, label: shortened(label) },
        classes: graph.members.includes(id) ? 'member' : '',
        position: {
          x: centre.x + RING_RADIUS * Math.cos(angle),
          y: centre.y + RING_RADIUS * Math.sin(angle),
        },
      });
    }
    for (const edge of graph.edges) {
      const data = {
        id: edgeKey(edge),
        source: String(edge.from),
        target: String(edge.to),
        label: shortened(edge.path),
      };
      if (!view.hasElementWithId(data.id)) view.add({ data });
    }
    if (added.length === 0) return;
    view
      .layout({
        name: 'cose',
        animate: false,
        fit: false,
        nodeDimensionsIncludeLabels: true,
        idealEdgeLength: () => 60,
        nodeRepulsion: () => 12_000,
        componentSpacing: 50,
        numIter: graph.nodes.length > 150 ? 200 : 1000,
      })
      .run();
    this.fit();
  }

  highlight(id: number | undefined): void {
    const node = this.view.getElementById(String(id));
    this.view.elements().removeClass('chosen');
    node.union(node.connectedEdges()).addClass('chosen');
  }

  restyle(): void {
    this.view.style(themeStyle());
  }

  fit(): void {
    this.view.resize().fit(undefined, FIT_PADDING);
    if (this.view.zoom() > MAX_FIT_ZOOM) this.view.zoom(MAX_FIT_ZOOM).center();
  }

  destroy(): void {
    this.view.destroy();
  }
}
