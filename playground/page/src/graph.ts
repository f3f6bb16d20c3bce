// Draws a binary predicate as a directed graph.

import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { clickable, svg } from "./dom";
import { isInteger, shortened, type Relation } from "./relation";
import type { View } from "./views";
import { zoomable } from "./zoom";

/** More edges than this are slow to lay out, and too many to read. */
const maxEdges = 300;
const nodeHeight = 26;
const maxLabel = 18;

interface Vertex {
  term: string;
  label: string;
  width: number;
  x: number;
  y: number;
}

interface Edge {
  atom: string;
  source: Vertex;
  target: Vertex;
}

/** Offers a graph where the two columns hold the same kind of thing. */
export function graphView(relation: Relation, onAtom: (atom: string) => void): View | undefined {
  if (relation.arity !== 2 || relation.count > maxEdges) return undefined;
  const [sources, targets] = [new Set(relation.column(0)), new Set(relation.column(1))];
  const shared = [...targets].filter((cell) => sources.has(cell));
  // Small numbers of different meaning, such as nodes and their colours, overlap by chance. So they count only where
  // no rule says more, and the atoms have no loops and reach about as many numbers as they start from.
  const chained = !relation.shape && 2 * shared.length > sources.size && relation.rows.every(({ cells }) => cells[0] !== cells[1]);
  const isGraph = relation.shape?.linked === true || chained || shared.some((cell) => !isInteger(cell));
  return isGraph ? { label: "Graph", preferred: true, draw: () => drawGraph(relation, onAtom) } : undefined;
}

function layOut({ rows }: Relation): { vertices: Vertex[]; edges: Edge[] } {
  const byTerm = new Map<string, Vertex>();
  const vertex = (term = ""): Vertex => {
    const label = shortened(term, maxLabel);
    // The simulation places vertices that have no position, always in the same way.
    const found = byTerm.get(term) ?? { term, label, width: Math.max(nodeHeight, label.length * 7.3 + 18), x: NaN, y: NaN };
    byTerm.set(term, found);
    return found;
  };
  const edges = rows.map(({ atom, cells }) => ({ atom, source: vertex(cells[0]), target: vertex(cells[1]) }));
  const vertices = [...byTerm.values()];
  // Strong repulsion first untangles the graph; the second round draws it together, wider than high.
  const simulation = forceSimulation(vertices).stop();
  simulation
    .force(
      "edges",
      forceLink<Vertex, Edge>(edges)
        .distance(({ source, target }) => 30 + (source.width + target.width) / 2)
        .iterations(3),
    )
    .force("apart", forceManyBody().strength(-900))
    .tick(300);
  simulation.force("apart", forceManyBody().strength(-420)).force(
    "overlap",
    forceCollide<Vertex>(({ width }) => width / 2 + 12),
  );
  simulation.force("x", forceX().strength(0.07)).force("y", forceY().strength(0.18)).alpha(0.6).tick(300);
  return { vertices, edges };
}

/** Returns the point where the line from a vertex towards (x, y) leaves its box. */
function border(vertex: Vertex, x: number, y: number): string {
  const [dx, dy] = [x - vertex.x, y - vertex.y];
  const share = Math.min((vertex.width / 2 + 2) / Math.abs(dx), (nodeHeight / 2 + 2) / Math.abs(dy), 1);
  return `${vertex.x + dx * share} ${vertex.y + dy * share}`;
}

/** Edges bend a little, which keeps the two directions between a pair apart. */
function pathOf({ source, target }: Edge): string {
  if (source === target) return `M ${source.x - 6} ${source.y - nodeHeight / 2} c -16 -30 28 -30 12 -2`;
  const x = (source.x + target.x) / 2 + (target.y - source.y) / 10;
  const y = (source.y + target.y) / 2 - (target.x - source.x) / 10;
  return `M ${border(source, x, y)} Q ${x} ${y} ${border(target, x, y)}`;
}

function drawGraph(relation: Relation, onAtom: (atom: string) => void): HTMLElement {
  const { vertices, edges } = layOut(relation);
  const left = Math.min(...vertices.map(({ x, width }) => x - width / 2)) - 16;
  const width = Math.max(...vertices.map(({ x, width }) => x + width / 2)) + 16 - left;
  const top = Math.min(...vertices.map(({ y }) => y)) - 38;
  const height = Math.max(...vertices.map(({ y }) => y)) + 28 - top;
  const drawEdge = (edge: Edge): SVGElement => {
    const d = pathOf(edge);
    const parts = [svg("title", {}, edge.atom), svg("path", { d, class: "reach" }), svg("path", { d, "marker-end": "url(#arrow)" })];
    return clickable(svg("g", { class: "edge", role: "button", "data-atom": edge.atom }, ...parts), () => onAtom(edge.atom));
  };
  const drawVertex = ({ term, label, width, x, y }: Vertex): SVGElement =>
    svg(
      "g",
      { class: "vertex" },
      label.endsWith("…") && svg("title", {}, term),
      svg("rect", { x: x - width / 2, y: y - nodeHeight / 2, width, height: nodeHeight, rx: nodeHeight / 2 }),
      svg("text", { x, y }, label),
    );
  const viewBox = `${left} ${top} ${width} ${height}`;
  return zoomable(svg("svg", { class: "graph", viewBox }, ...edges.map(drawEdge), ...vertices.map(drawVertex)), width);
}
