// This module paints the node view's edges. vis-network takes 20 µs for each, too slow for a player.

import { dashOf, edgeStyle, FADED, FULL, GHOST, strokeLine } from "../marks.js";
import { LineBuffer } from "./hairlines.js";

export const FEW_EDGES = 400, CROWDED_EDGES = 2500;
const LEVELS = [GHOST, FADED, FULL];

const doubledPairs = new WeakMap();

// The pairs with an edge of each sign, as u * count + v.
function doubled({ edges, count }) {
  if (!doubledPairs.has(edges)) {
    const pairs = (ends) => Array.from({ length: ends.length / 2 }, (_, i) => ends[2 * i] * count + ends[2 * i + 1]);
    const hostile = new Set(pairs(edges[1]));
    doubledPairs.set(edges, new Set(pairs(edges[0]).filter((pair) => hostile.has(pair))));
  }
  return doubledPairs.get(edges);
}

// Calls `draw(x0, y0, x1, y1)` for a layer's edges that `wanted` accepts. The two edges of a pair
// with both signs are shifted off centre, so that both show.
function drawLayer(view, layer, wanted, draw) {
  const { xs: x, ys: y, scene, width, height } = view;
  const ends = scene.edges[layer], twice = doubled(scene);
  const shifting = view.layers.length > 1 && twice.size > 0;
  for (let i = 0; i < ends.length; i += 2) {
    const u = ends[i], v = ends[i + 1];
    if (!wanted(u, v)) continue;
    if (Math.max(x[u], x[v]) < 0 || Math.min(x[u], x[v]) > width) continue;
    if (Math.max(y[u], y[v]) < 0 || Math.min(y[u], y[v]) > height) continue;
    const shifted = shifting && twice.has(u * scene.count + v);
    const shift = shifted ? (layer ? 2 : -2) / (Math.hypot(x[v] - x[u], y[v] - y[u]) || 1) : 0;
    const dx = shift * (y[u] - y[v]), dy = shift * (x[v] - x[u]);
    draw(x[u] + dx, y[u] + dy, x[v] + dx, y[v] + dy);
  }
}

// Lines of one device pixel take the canvas's fast path.
function edgeWidth({ edgeCount }) {
  return edgeCount <= 60 ? 2.2 : edgeCount <= FEW_EDGES ? 1.5 : 1 / devicePixelRatio;
}

function edgeOpacity({ scene, zoom }, layer, level) {
  const thinned = scene.edgeCount <= FEW_EDGES ? 1 : devicePixelRatio ** 0.7;
  const boost = Math.min(3, Math.max(1, zoom) ** 0.5) * thinned;
  const opacity = scene.opacities[layer][level];
  // Marked edges must stand out from the others.
  const dimmed = scene.markedEdges.length ? 0.55 : 1;
  return dimmed * Math.max(opacity, Math.min(opacity * boost, 0.25 * level));
}

function edgesAt({ presence }, level) {
  return (u, v) => Math.min(presence[u], presence[v]) === level;
}

// Fills a blank canvas of device pixels.
export function paintEdges(ctx, view) {
  if (view.scene.edgeCount > CROWDED_EDGES) return paintCrowdedEdges(ctx, view);
  ctx.scale(view.ratio, view.ratio);
  for (const level of LEVELS) {
    for (const layer of view.layers) {
      edgeStyle(ctx, view, layer, edgeWidth(view.scene));
      ctx.globalAlpha = edgeOpacity(view, layer, level);
      drawLayer(view, layer, edgesAt(view, level), strokeLine.bind(null, ctx));
    }
  }
}

// For each canvas, the lines that it last showed.
const keptLines = new WeakMap();

// While no node moves, as under a held thumb, only the edges whose level has changed are drawn again.
function paintCrowdedEdges(ctx, view) {
  const { scene, ratio, layers, presence } = view, { width, height } = ctx.canvas;
  const size = [width, height, ratio].join();
  const places = [scene.keys.places, scene.transposed, scene.keys.edges, view.dragCount, view.sx, view.sy, view.left, view.top].join();
  if (keptLines.get(ctx.canvas)?.size !== size) {
    const dashes = layers.map((layer) => dashOf(layer, edgeWidth(scene)).map((length) => length * ratio));
    const buffers = dashes.map((dash) => new LineBuffer(width, height, dash));
    keptLines.set(ctx.canvas, { size, buffers, image: ctx.createImageData(width, height) });
  }
  const kept = keptLines.get(ctx.canvas), hasMoved = kept.places !== places;
  const earlier = hasMoved ? new Uint8Array(scene.count) : kept.presence;
  Object.assign(kept, { places, presence });
  kept.image.data.fill(0);
  for (const [i, layer] of layers.entries()) {
    const lines = kept.buffers[i];
    if (hasMoved) lines.clear();
    let was, is;
    const hasChanged = (u, v) => {
      was = Math.min(earlier[u], earlier[v]);
      is = Math.min(presence[u], presence[v]);
      return was !== is;
    };
    drawLayer(view, layer, hasChanged, (x0, y0, x1, y1) => lines.line(x0 * ratio, y0 * ratio, x1 * ratio, y1 * ratio, was, is));
    lines.composite(kept.image, scene.palette.layers[layer][view.theme], LEVELS.map((level) => edgeOpacity(view, layer, level)));
  }
  ctx.putImageData(kept.image, 0, 0);
}

export function paintSpotlightEdges(ctx, view) {
  const { scene, presence } = view, lit = new Set(scene.spotlight);
  if (!lit.size) return;
  const wanted = (u, v) => (lit.has(u) && presence[v] > GHOST) || (lit.has(v) && presence[u] > GHOST);
  ctx.save();
  ctx.globalAlpha = 0.75;
  for (const layer of view.layers) {
    edgeStyle(ctx, view, layer, edgeWidth(scene));
    ctx.lineWidth = scene.edgeCount <= FEW_EDGES ? 1 + edgeWidth(scene) : 1.3;
    drawLayer(view, layer, wanted, strokeLine.bind(null, ctx));
  }
  ctx.restore();
}

// How nearly one of v's edges runs in this direction, as a cosine. Only a few edges are worth dodging.
// Both layers count, so that a name has the same place in both panels of Layers.
export function nearestEdge({ scene, xs: x, ys: y }, v, dx, dy) {
  let nearest = 0.5;
  if (scene.edgeCount > FEW_EDGES) return nearest;
  for (const ends of scene.edges) {
    for (let i = ends.indexOf(v); i >= 0; i = ends.indexOf(v, i + 1)) {
      const ex = x[ends[i ^ 1]] - x[v], ey = y[ends[i ^ 1]] - y[v];
      nearest = Math.max(nearest, (ex * dx + ey * dy) / Math.hypot(ex, ey) / Math.hypot(dx, dy));
    }
  }
  return nearest;
}
