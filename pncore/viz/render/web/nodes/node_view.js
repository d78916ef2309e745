// A node view shows a scene as nodes and lines, through one camera at one moment.

import { paintLabels, shortened } from "../labels.js";
import {
  GHOST, isOnScreen, lookOf, MOST_ENLARGED, paintMarkedEdges, paintNode, paintRing, paintSpotlightNodes, SMALLEST_OUTLINED,
} from "../marks.js";
import { CROWDED_EDGES, nearestEdge, paintEdges, paintSpotlightEdges } from "./edges.js";

const CAPTION_HEIGHT = 24, REACH_PIXELS = 7;
// Up to this many nodes are all in plain sight, so a search need not zoom in.
const PLAIN_NODES = 600;

export class NodeView {
  static kind = "nodes";

  // The box that zoom 1 shows.
  static frame({ byRadius, framed, xy, radii, captions }) {
    const nodes = framed ? byRadius.filter((v) => framed[v]) : byRadius;
    const span = (axis) => {
      const values = nodes.length ? nodes.map((v) => xy[2 * v + axis]) : [0];
      const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
      return [(low + high) / 2, Math.max(high - low, 0.15)];
    };
    const [x, width] = span(0), [y, height] = span(1);
    const headroom = captions.length ? 0.07 * height : 0;
    const nodeArea = nodes.reduce((sum, v) => sum + radii[v] ** 2, 0) || 1;
    return { x, y: y - headroom / 2, width, height: height + headroom, nodeArea, count: nodes.length };
  }

  // Pixels per layout unit at zoom 1, across and down. The two may differ a little, to fill the panel.
  static fit(frame, width, height) {
    const forLabels = frame.count <= 200 ? 76 : frame.count <= 1000 ? 56 : 16;
    const margin = Math.min(forLabels, 0.11 * width, 0.17 * height);
    const across = Math.max(width - 1.4 * margin, 20) / frame.width;
    const down = Math.max(height - margin, 20) / frame.height;
    return [Math.min(across, down * 1.9), Math.min(down, across * 1.9)];
  }

  constructor(moment) {
    Object.assign(this, moment);
    const { scene, frame, sx, sy, left, top, zoom } = this;
    const blank = new Float32Array(scene.count);
    this.xs = blank.map((_, v) => left + scene.xy[2 * v] * sx);
    this.ys = blank.map((_, v) => top + scene.xy[2 * v + 1] * sy);
    this.presence = scene.codes.map((code) => scene.looks[code].presence);
    this.tally = new Uint32Array(scene.looks.length);
    for (const code of this.codes) this.tally[code]++;
    const area = (sx * sy * frame.width * frame.height) / zoom;
    const largest = scene.radii[scene.byRadius[0]] ?? 1;
    this.unit = Math.min(Math.sqrt((0.024 * area) / frame.nodeArea), (13 * this.magnified) / largest);
  }

  x(v) {
    return this.xs[v];
  }

  y(v) {
    return this.ys[v];
  }

  radius(v) {
    const look = lookOf(this, v);
    // Thousands of large marks would hide all else.
    if (look.stands_out && this.tally[this.codes[v]] > MOST_ENLARGED) return Math.max(this.unit * this.scene.radii[v], SMALLEST_OUTLINED);
    const least = look.stands_out ? 4.5 : look.presence > GHOST ? 2.3 : 1.6;
    return Math.max(this.unit * this.scene.radii[v], least) * look.scale;
  }

  // The zoom at which a node that was searched for can be made out.
  zoomFor() {
    return this.scene.count > PLAIN_NODES ? 2.5 : 1;
  }

  paint(ctx, image) {
    const { scene } = this;
    ctx.globalAlpha = scene.spotlight.length && scene.edgeCount > CROWDED_EDGES ? 0.5 : 1;
    const key = [scene.keys.places, scene.transposed, scene.keys.edges, this.dragCount, scene.markedEdges.length, this.presence.join("")];
    image.show(ctx, this, key.join(" "), (blank) => paintEdges(blank, this));
    ctx.globalAlpha = 1;
    paintMarkedEdges(ctx, this);
    paintSpotlightEdges(ctx, this);

    const visible = scene.byRadius.filter((v) => lookOf(this, v).presence && isOnScreen(this, v));
    const inOrder = visible.slice().sort((u, v) => this.codes[u] - this.codes[v] || u - v);
    for (const v of inOrder) paintNode(ctx, this, v, this.radius(v));
    for (const v of visible.filter((w) => this.selected.has(w) || scene.highlight?.[w])) {
      paintRing(ctx, this, v, this.radius(v) * 1.25 + 2, scene.palette.highlight, 2);
    }
    paintSpotlightNodes(ctx, this);
    const taken = scene.captions.map((caption) => this.paintCaption(ctx, caption));
    paintLabels(ctx, this, visible, { taken, crossing: (v, dx, dy) => nearestEdge(this, v, dx, dy) });
  }

  paintCaption(ctx, caption) {
    ctx.save();
    ctx.font = `700 ${14 * this.magnified}px ${this.font}`;
    const text = shortened(ctx, caption.text, 0.3 * this.width), half = ctx.measureText(text).width / 2;
    const x = Math.max(Math.min(this.left + caption.x * this.sx, this.width - half - 8), half + 8);
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", lineWidth: 5, lineJoin: "round" });
    Object.assign(ctx, { strokeStyle: this.background, fillStyle: this.scene.palette.text[this.theme] });
    ctx.strokeText(text, x, 19);
    ctx.fillText(text, x, 19);
    ctx.restore();
    return [x - half, 6, x + half, 6 + CAPTION_HEIGHT];
  }

  // All that a click can hit, each with its place.
  targets() {
    return this.scene.byRadius.filter((v) => this.presence[v]).map((node) => ({ node, x: this.xs[node], y: this.ys[node] }));
  }

  // The node under a point, with a little slack. A hit on the very centre beats a larger neighbour.
  // It is `exact` if the point is on the node itself.
  hit({ x, y }) {
    let node = null, least = REACH_PIXELS;
    for (let v = 0; v < this.scene.count; v++) {
      if (!lookOf(this, v).presence) continue;
      const distance = Math.hypot(this.xs[v] - x, this.ys[v] - y);
      const beyond = distance < 1 ? distance - 99 : distance - this.radius(v);
      if (beyond < least) [node, least] = [v, beyond];
    }
    return node === null ? null : { node, exact: least <= 0 };
  }
}
