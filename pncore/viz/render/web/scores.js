// The score behind a line, for the tooltip of the line and of the node at its other end.

import { lookOf } from "./marks.js";

const REACH_PIXELS = 3;

function linesOf(scene) {
  return scene.scores ? (scene.scores.edges ?? scene.edges) : [[], []];
}

// The line under a point, if the scene has scores. Of a crowd, one of the spotlight's comes first.
export function edgeAt(view, { x, y }) {
  const { scene } = view, lit = new Set(scene.spotlight);
  let edge = null, least = REACH_PIXELS;
  for (const layer of view.layers) {
    const ends = linesOf(scene)[layer];
    for (let i = 0; i < ends.length; i += 2) {
      const u = ends[i], v = ends[i + 1], x0 = view.x(u), y0 = view.y(u), dx = view.x(v) - x0, dy = view.y(v) - y0;
      const along = Math.min(Math.max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0), 1);
      const distance = Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
      if (distance > REACH_PIXELS || !lookOf(view, u).presence || !lookOf(view, v).presence) continue;
      const cost = distance - (lit.has(u) || lit.has(v) ? REACH_PIXELS : 0);
      if (cost < least) [edge, least] = [i + layer, cost];
    }
  }
  // An edge is its place in its layer's list of ends, which is even, plus the layer.
  return edge === null ? null : { edge };
}

export function endsOf(scene, edge) {
  const layer = edge % 2, ends = linesOf(scene)[layer];
  return { u: ends[edge - layer], v: ends[edge - layer + 1], layer };
}

// A heading, and the score.
export function describeEdge(scene, edge) {
  const { u, v, layer } = endsOf(scene, edge), { codes, texts, directed } = scene.scores;
  const [first, second] = [u, v].map((end) => scene.names?.[end] ?? "A node"), text = texts[codes[layer][edge >> 1]];
  return [`${first} and ${second}: ${layer ? "foes" : "friends"}`, directed && text ? `${first} ${text}` : text];
}

// What node w is to the node in the spotlight. This is also the keyboard's way to a line's score.
export function describeTie(scene, w) {
  const [lit] = scene.spotlight;
  for (const [layer, ends] of linesOf(scene).entries()) {
    for (let i = ends.indexOf(w); i >= 0; i = ends.indexOf(w, i + 1)) {
      if (ends[i ^ 1] === lit) return describeEdge(scene, (i & ~1) + layer).join(", ");
    }
  }
  return null;
}
