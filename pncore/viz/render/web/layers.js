// Layers: the friends and the foes in a panel each. This module arranges the two panels, words
// their headings, and lights up the neighbours of the node that is pointed at.

import { paintLabels } from "./labels.js";
import { isOnScreen, neighboursOf, paintNode, paintRing, paintSpokes } from "./marks.js";

export const HEADING_HEIGHT = 26;
// An arrangement must make the drawing this much larger to replace a plainer one, or the one on view.
const WORTHWHILE_GAIN = 1.12;
const ARRANGEMENTS = [
  { stacked: false, transposed: false },
  { stacked: false, transposed: true },
  { stacked: true, transposed: false },
];
const VEIL_OPACITY = 0.78, MOST_NAMED_NEIGHBOURS = 40;

// The scene with x and y exchanged if `transposed`, so that a wide layout fills a tall panel.
export function oriented(scene, transposed) {
  if (Boolean(scene.transposed) === transposed) return scene;
  const exchanged = (point) => ({ ...point, x: point.y, y: point.x });
  const places = scene.discs
    ? { discs: scene.discs.map(exchanged), curves: scene.curves.map(exchanged), dx: scene.dy, dy: scene.dx }
    : { xy: scene.xy.map((_, i) => scene.xy[i ^ 1]) };
  return { ...scene, ...places, transposed };
}

// Chooses whether the panels are stacked and the layout transposed, for the largest drawing on a
// stage of this size. The `current` choice stands unless another is clearly better.
export function bestArrangement(View, scene, width, height, current) {
  const size = ({ stacked, transposed }) => {
    const frame = View.frame(oriented(scene, transposed));
    const [across, down] = View.fit(frame, stacked ? width : width / 2, (stacked ? height / 2 : height) - HEADING_HEIGHT);
    return Math.sqrt(across * down * Math.min(across / down, down / across) ** 0.25);
  };
  // Captions stand over the left and the right half, so those must stay left and right.
  const possible = ARRANGEMENTS.filter(({ transposed }) => !(transposed && scene.captions.length));
  const better = (best, other) => (size(other) > WORTHWHILE_GAIN * size(best) ? other : best);
  return possible.reduce(better, possible.includes(current) ? current : possible[0]);
}

// The parts of a panel's heading: the layer, a node's name if there is a node, what there is to say
// about the node or the layer, and whether the node meets the layer's rule.
export function headingOf({ scene }, layer, v) {
  const { rule, counts, layerSizes } = scene, title = layer ? "Foes" : "Friends";
  if (v === undefined || !rule || !counts) {
    const edges = `${layerSizes[layer].toLocaleString("en")} ${layerSizes[layer] === 1 ? "edge" : "edges"}`;
    return { title, text: rule ? `${edges} · a member has ${layer ? `< ${rule.n}` : `≥ ${rule.p}`}` : edges };
  }
  const limit = layer ? `n = ${rule.n}` : `p = ${rule.p}`;
  const count = counts.neighbours[layer][v], reaches = count >= (layer ? rule.n : rule.p);
  const met = layer ? !reaches : reaches, where = counts.setNames[counts.sets[v]];
  const text = `${count.toLocaleString("en")} ${where} ${reaches ? "≥" : "<"} ${limit} ${met ? "✓" : "✗"}`;
  return { title, name: `of ${scene.names?.[v] ?? "this node"}:`, text, met };
}

// Veils the drawing, and paints node v over it with its edges and its neighbours in the view's layer.
export function paintNeighbourhood(ctx, view, v) {
  const [layer] = view.layers, others = neighboursOf(view, layer, v);
  ctx.save();
  Object.assign(ctx, { fillStyle: view.background, globalAlpha: VEIL_OPACITY });
  ctx.fillRect(0, 0, view.width, view.height);
  ctx.restore();
  paintSpokes(ctx, view, layer, v, others);
  const radius = Math.max(view.radius(v), 5.5);
  paintNode(ctx, view, v, radius);
  paintRing(ctx, view, v, radius * 1.3 + 3, view.scene.palette.text, 2);
  const named = [v, ...(others.length <= MOST_NAMED_NEIGHBOURS ? others : [])];
  paintLabels(ctx, view, named.filter((w) => isOnScreen(view, w)), { roomy: () => true, first: [v] });
}
