// A map view shows a scene as a map of discs and bands, through one camera at one moment.

import { paintLabels } from "../labels.js";
import {
  circle, edgeStyle, isOnScreen, lookOf, MOST_ENLARGED, neighboursOf, paintMarkedEdges, paintNode, paintRing, paintSpokes,
  paintSpotlightNodes, positionsOf,
} from "../marks.js";
import { bandTargets, curveAt, paintBands } from "./bands.js";
import { paintDiscLabels, tally } from "./disc_labels.js";
import { DotBuffer } from "./dots.js";

// In pixels of room around a node: from where the canvas draws it, and a click picks it.
const OUTLINED_ROOM = 6, PICKED_ROOM = 7;
// A flight stops short of hiding where the node's edges lead.
const FLIGHT_ZOOM = 1.8;
const MOST_NODES_FOR_EXAMPLES = 600;
const LARGEST_DOT = 8.5, MOST_STRETCH = 1.35, MARGIN = 14;
// The canvas is slow to dash a circle with a larger radius.
const LARGEST_DASHED = 3000;

export class MapView {
  static kind = "map";

  static frame({ discs, label }) {
    const span = (low, high) => {
      const [from, to] = discs.length ? [Math.min(...discs.map(low)), Math.max(...discs.map(high))] : [0, 1];
      return [(from + to) / 2, to - from];
    };
    const half = (disc) => Math.max(disc.radius, label.width / 2);
    const below = ({ radius }) => radius - Math.min(label.inset * radius, label.mostInset) + label.height + 2;
    const [x, width] = span((disc) => disc.x - half(disc), (disc) => disc.x + half(disc));
    const [y, height] = span((disc) => disc.y - disc.radius, (disc) => disc.y + below(disc));
    return { x, y, width, height };
  }

  // The discs move apart to fill the panel, and stay round.
  static fit(frame, width, height) {
    const across = Math.max(width - MARGIN, 20) / frame.width, down = Math.max(height - MARGIN, 20) / frame.height;
    return [Math.min(across, down * MOST_STRETCH), Math.min(down, across * MOST_STRETCH)];
  }

  constructor(moment) {
    Object.assign(this, moment);
    this.scale = Math.min(this.sx, this.sy);
    this.discs = this.scene.discs.map((disc) => ({
      ...disc,
      x: this.left + disc.x * this.sx,
      y: this.top + disc.y * this.sy,
      radius: disc.radius * this.scale,
    }));
  }

  discOf(v) {
    return this.discs.find((disc) => v < disc.end);
  }

  x(v) {
    return this.discOf(v).x + this.scene.dx[v] * this.scale;
  }

  y(v) {
    return this.discOf(v).y + this.scene.dy[v] * this.scale;
  }

  room(v) {
    return this.discOf(v).grain * Math.sqrt(this.scene.areas[v]) * this.scale;
  }

  // Dots too small to tell apart close ranks, so that their colour stays full.
  dotRadius(room) {
    const { dotFill } = this.scene.palette;
    const fill = dotFill + (1 - dotFill) * Math.min(Math.max((2.6 - room * this.ratio) / 1.8, 0), 1);
    return Math.min(fill * room, LARGEST_DOT * this.magnified);
  }

  radius(v) {
    const look = lookOf(this, v), radius = this.dotRadius(this.room(v));
    return look.stands_out ? Math.max(radius, 3.2 * look.scale) : radius * Math.min(look.scale, 1);
  }

  zoomFor(v) {
    return Math.min(Math.max((PICKED_ROOM * 1.1 * this.zoom) / this.room(v), 1), FLIGHT_ZOOM);
  }

  // Calls `visit(shell, disc, room)` for each shell that reaches into the panel.
  eachShell(visit) {
    const { width, height, scale } = this;
    for (const disc of this.discs) {
      const { x, y } = disc;
      const nearest = Math.hypot(Math.max(-x, x - width, 0), Math.max(-y, y - height, 0));
      const farthest = Math.hypot(Math.max(x, width - x), Math.max(y, height - y));
      for (const shell of disc.shells) {
        const room = shell.room * scale;
        if (shell.outer * scale + room >= nearest && shell.inner * scale - room <= farthest) visit(shell, disc, room);
      }
    }
  }

  // The nodes on screen that have at least this much room.
  nodesWith(least) {
    const { scene: { dx, dy, looks }, codes, scale, width, height } = this, found = [];
    this.eachShell(({ start, end }, disc, room) => {
      for (let v = start; room >= least && v < end; v++) {
        const x = disc.x + dx[v] * scale, y = disc.y + dy[v] * scale;
        if (x > -room && y > -room && x < width + room && y < height + room && looks[codes[v]].presence) found.push(v);
      }
    });
    return found;
  }

  paint(ctx, image) {
    const { scene } = this, neighbours = this.neighbours();
    const lit = neighbours.some(({ others }) => others.length);
    this.paintDiscs(ctx);
    paintBands(ctx, this, lit);
    const key = [scene.keys.places, scene.transposed, scene.keys.colouring, this.wave, scene.codesKey].join(" ");
    ctx.globalAlpha = lit || scene.highlight ? 0.72 : 1;
    image.show(ctx, this, key, (blank) => this.paintDots(blank));
    ctx.globalAlpha = 1;
    paintMarkedEdges(ctx, this);
    for (const { v, layer, others } of neighbours) paintSpokes(ctx, this, layer, v, others);
    const enlarged = this.enlarged();
    for (const v of enlarged) paintNode(ctx, this, v, this.radius(v));
    this.paintHighlight(ctx);
    this.labelBoxes = paintDiscLabels(ctx, this);
    paintSpotlightNodes(ctx, this);
    const roomy = this.nodesWith(this.roomForName());
    const named = new Set([...scene.spotlight, ...enlarged, ...roomy]);
    paintLabels(ctx, this, [...named].filter((v) => isOnScreen(this, v)), {
      taken: this.labelBoxes.filter(Boolean),
      roomy: () => roomy.length > 0,
      examples: named.size || this.layers.length === 1 ? [] : this.examples(),
    });
  }

  // Where not all names fit, some still tell what a group is, unless they are codes with digits.
  examples() {
    const { names } = this.scene;
    if (!names || names.length > MOST_NODES_FOR_EXAMPLES) return [];
    return this.nodesWith(PICKED_ROOM).filter((v) => !/\d/.test(names[v]));
  }

  // Longer names need more.
  roomForName() {
    const sample = this.scene.names?.slice(0, 50) ?? [];
    return Math.min(9 + (2 * sample.join("").length) / Math.max(sample.length, 1), 36) * this.magnified;
  }

  paintDiscs(ctx) {
    const { scene: { palette }, theme, hovered } = this;
    ctx.save();
    this.discs.forEach(({ x, y, radius, pool }, i) => {
      const pointed = [hovered?.disc, hovered?.curve?.first, hovered?.curve?.second].includes(i);
      circle(ctx, x, y, radius);
      ctx.fillStyle = palette.disc[theme];
      ctx.fill();
      ctx.strokeStyle = (pointed ? palette.text : palette.rim)[theme];
      ctx.lineWidth = pointed ? 1.6 : 1;
      ctx.setLineDash(pool && radius < LARGEST_DASHED ? [2, 3] : []);
      ctx.stroke();
      if (this.layers.length === 1) this.paintRim(ctx, i, this.layers[0]);
    });
    ctx.restore();
  }

  // In a layer's own panel, a disc's rim is wider the more of the layer's edges lie inside it.
  paintRim(ctx, disc, layer) {
    const { x, y, radius } = this.discs[disc], width = this.scene.rims[layer][disc];
    if (!width) return;
    circle(ctx, x, y, radius + width / 2);
    edgeStyle(ctx, this, layer, width);
    if (radius >= LARGEST_DASHED) ctx.setLineDash([]);
    ctx.stroke();
  }

  paintDots(ctx) {
    const { ratio, scale } = this, dots = new DotBuffer(this, ctx.canvas.width, ctx.canvas.height);
    this.eachShell((shell, { x, y }, room) => {
      if (room < OUTLINED_ROOM) dots.addShell(shell, x * ratio, y * ratio, scale * ratio, this.dotRadius(room) * ratio);
    });
    ctx.putImageData(dots.toImage(), 0, 0);
    ctx.scale(ratio, ratio);
    for (const v of this.nodesWith(OUTLINED_ROOM)) paintNode(ctx, this, v, this.radius(v));
  }

  // The nodes whose marks stand out, rarest last, so that those lie on top.
  enlarged() {
    return this.scene.looks.flatMap((look, code) => {
      const count = look.stands_out ? tally(this).reduce((sum, counts) => sum + counts[code], 0) : 0;
      return count <= MOST_ENLARGED ? positionsOf(this.codes, code, count) : [];
    });
  }

  paintHighlight(ctx) {
    const { highlight, palette } = this.scene;
    const nodes = highlight ? positionsOf(highlight, 1, 5 * MOST_ENLARGED) : [];
    const radius = (v) => Math.max(this.radius(v), nodes.length > MOST_ENLARGED ? 1 : 2.6);
    for (const v of nodes) paintRing(ctx, this, v, radius(v) + 1.6, palette.highlight, 2);
    for (const v of nodes) paintNode(ctx, this, v, radius(v));
  }

  // For each node of the spotlight and each layer, the other ends of its edges.
  neighbours() {
    const { scene: { spotlight }, layers } = this;
    return spotlight.flatMap((v) => layers.map((layer) => ({ v, layer, others: neighboursOf(this, layer, v) })));
  }

  // All that a click can hit, each with its place.
  targets() {
    const nodes = new Set([...this.scene.spotlight, ...this.nodesWith(PICKED_ROOM)]);
    return [
      ...this.discs.map(({ x, y }, disc) => ({ disc, x, y })),
      ...bandTargets(this),
      ...[...nodes].map((node) => ({ node, x: this.x(node), y: this.y(node) })),
    ];
  }

  // A node if it is large enough to aim at, or else the disc or band under a point.
  hit(point) {
    const { x, y } = point, near = (v, reach) => Math.hypot(this.x(v) - x, this.y(v) - y) <= reach;
    const labelled = this.labelBoxes?.findIndex((box) => box && x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3]);
    const lit = this.scene.spotlight.find((v) => near(v, 7));
    if (lit !== undefined) return { node: lit };
    if (labelled >= 0) return { disc: labelled };
    const disc = this.discs.findIndex((one) => Math.hypot(one.x - x, one.y - y) <= one.radius);
    if (disc < 0) {
      const curve = curveAt(this, point);
      return curve ? { curve } : null;
    }
    const node = this.nodesWith(PICKED_ROOM).find((v) => near(v, Math.max(this.radius(v), 5)));
    return node === undefined ? { disc } : { node };
  }
}
