import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  x: number;
  y: number;
}

/** Positions in the list of boxes. */
export type Edge = [parent: number, child: number];

export interface GraphLayout extends Size {
  boxes: Box[];
  /** For each edge, from parent to child, the level stretches on which it passes a column of boxes. */
  routes: Box[][];
}

const GAP = 36;
const ASPECT = 1.6;
const LEAST_SHELF = 900;

function connectedGroups(count: number, edges: Edge[]): number[][] {
  const groupOf = Array.from({ length: count }, (_, box) => [box]);
  for (const [parent, child] of edges) {
    const [kept, merged] = [groupOf[parent]!, groupOf[child]!];
    if (kept === merged) continue;
    kept.push(...merged);
    for (const box of merged) groupOf[box] = kept;
  }
  return [...new Set(groupOf)];
}

interface Part extends Size {
  boxes: Map<number, Box>;
  routes: Map<number, Box[]>;
}

/** Parents stand left of their children, and the boxes of one column share its width. */
function layOutGroup(group: number[], sizes: Size[], edges: Edge[]): Part {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 6, ranksep: 72 });
  for (const box of group) graph.setNode(String(box), { ...sizes[box]! });
  edges.forEach(([parent, child], edge) => {
    if (parent !== child && graph.hasNode(String(parent)))
      graph.setEdge(String(parent), String(child), {}, String(edge));
  });
  layout(graph);

  const nodes = group.map((box) => ({ x: 0, y: 0, ...graph.node(String(box)), box }));
  const widths = new Map<number, number>();
  for (const { x, width } of nodes) widths.set(x, Math.max(width, widths.get(x) ?? 0));
  const inColumn = (x: number, y: number, height: number): Box => {
    const width = widths.get(x) ?? 0;
    return { x: x - width / 2, y: y - height / 2, width, height };
  };
  const boxes = new Map(nodes.map(({ box, x, y, height }) => [box, inColumn(x, y, height)]));
  const routes = new Map(
    graph.edges().map((edge) => {
      const passed = (graph.edge(edge).points ?? []).slice(1, -1).filter(({ x }) => widths.has(x));
      return [Number(edge.name), passed.map(({ x, y }) => inColumn(x, y, 0))];
    }),
  );
  const all = [...boxes.values(), ...[...routes.values()].flat()];
  const top = all.reduce((least, { y }) => Math.min(least, y), Infinity);
  for (const box of all) box.y -= top;
  return { boxes, routes, ...extentOf(all) };
}

function extentOf(boxes: Box[]): Size {
  return {
    width: boxes.reduce((most, { x, width }) => Math.max(most, x + width), 0),
    height: boxes.reduce((most, { y, height }) => Math.max(most, y + height), 0),
  };
}

/** dagre lays out each connected group. Left to itself it would stack all unrelated boxes in one tall column. */
export function layOutGraph(sizes: Size[], edges: Edge[]): GraphLayout {
  const parts = connectedGroups(sizes.length, edges).map((group) => layOutGroup(group, sizes, edges));
  parts.sort((a, b) => b.boxes.size - a.boxes.size || b.height - a.height);
  const area = parts.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const widest = Math.max(...parts.map(({ width }) => width));
  const shelfWidth = widest > LEAST_SHELF ? widest : Math.max(Math.sqrt(area * ASPECT), LEAST_SHELF);
  const boxes: Box[] = [];
  const routes: Box[][] = edges.map(() => []);
  let [left, top, bottom] = [0, 0, 0];
  for (const part of parts) {
    if (left + part.width > shelfWidth) [left, top] = [0, bottom + GAP];
    const moved = (box: Box): Box => ({ ...box, x: Math.round(box.x + left), y: Math.round(box.y + top) });
    for (const [position, box] of part.boxes) boxes[position] = moved(box);
    for (const [position, route] of part.routes) routes[position] = route.map(moved);
    left += part.width + GAP;
    bottom = Math.max(bottom, top + part.height);
  }
  return { boxes, routes, ...extentOf([...boxes, ...routes.flat()]) };
}
