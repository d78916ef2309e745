// The picture paints a board as SVG, and says what lies under a point. Labels only ever become text nodes.

import { element } from "../../../viz/render/web/dom.js";

// The pixels that are kept free around the places, for rings and labels.
const RIM = { side: 32, top: 26, bottom: 54 };
// Up to this many nodes have their counts written out. Beyond it the rings alone show them.
const MOST_WRITTEN = 30, MOST_SEGMENTS = 12;

function shape(tag, parent, attributes, text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  if (text !== undefined) made.textContent = text;
  parent.append(made);
  return made;
}

function distanceToLine({ x, y }, { x1, y1, x2, y2 }) {
  const dx = x2 - x1, dy = y2 - y1;
  const along = Math.min(Math.max(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(x - x1 - along * dx, y - y1 - along * dy);
}

function nearest(items, distanceOf, reach) {
  let found, least = reach;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < least) [found, least] = [item, distance];
  }
  return found;
}

// Half a ring, which fills from the bottom up: p segments for friends on the left, n for foes on the right.
function paintGauge(parent, radius, hostile, { inside, all }, limit) {
  const segments = Math.min(limit, MOST_SEGMENTS), span = (Math.PI - 0.36) / segments, gap = Math.min(0.16, span / 4);
  const at = (angle) => `${(hostile ? radius : -radius) * Math.sin(angle)} ${radius * Math.cos(angle)}`;
  const arcs = { inside: "", outside: "", none: "" };
  for (let i = 0; i < segments; i++) {
    const needed = ((i + 1) * limit) / segments, from = 0.18 + i * span + gap / 2;
    const fill = inside >= needed ? "inside" : all >= needed ? "outside" : "none";
    arcs[fill] += `M${at(from)}A${radius} ${radius} 0 0 ${hostile ? 0 : 1} ${at(from + span - gap)}`;
  }
  for (const [fill, d] of Object.entries(arcs)) if (d) shape("path", parent, { d, class: `gauge ${hostile ? "foe" : "friend"} ${fill}` });
}

export class Picture {
  constructor(board, parent) {
    this.board = board;
    this.svg = shape("svg", parent, { "aria-hidden": true });
    [this.edgeLayer, this.nodeLayer, this.textLayer, this.overlay] = [0, 1, 2, 3].map(() => shape("g", this.svg, {}));
  }

  measure() {
    const { clientWidth, clientHeight } = this.svg.parentElement, { width, height } = this.board.data.limits;
    this.width = clientWidth;
    this.across = Math.max(clientWidth - 2 * RIM.side, 1) / width;
    this.down = Math.max(clientHeight - RIM.top - RIM.bottom, 1) / height;
    const room = Math.sqrt((clientWidth * clientHeight) / Math.max(this.board.sketch.nodes.length, 1));
    this.radius = Math.min(Math.max(room / 6.8, 8), 21);
  }

  toPixels({ x, y }) {
    return { x: RIM.side + x * this.across, y: RIM.top + y * this.down };
  }

  toPlace({ x, y }) {
    return this.board.onBoard({ x: (x - RIM.side) / this.across, y: (y - RIM.top) / this.down });
  }

  // The two edges of a pair that has both run side by side.
  lineOf(edge) {
    const { sketch } = this.board, [a, b] = [edge.u, edge.v].sort().map((id) => this.toPixels(sketch.byId.get(id)));
    const shift = this.doubled.has(edge) ? (edge.hostile ? 3 : -3) / (Math.hypot(b.x - a.x, b.y - a.y) || 1) : 0;
    const dx = (a.y - b.y) * shift, dy = (b.x - a.x) * shift;
    return { x1: a.x + dx, y1: a.y + dy, x2: b.x + dx, y2: b.y + dy };
  }

  // The node under a point, or else the edge. `reach` is the slack in pixels.
  hit(point, reach) {
    const { nodes, edges } = this.board.sketch;
    const distanceTo = (node) => Math.hypot(this.toPixels(node).x - point.x, this.toPixels(node).y - point.y);
    const node = nearest(nodes, distanceTo, this.radius + reach / 2);
    return node ? { id: node.id } : { edge: nearest(edges, (edge) => distanceToLine(point, this.lineOf(edge)), reach) };
  }

  paint() {
    const { sketch, members } = this.board, byPair = new Map();
    this.measure();
    this.doubled = new Set();
    for (const edge of sketch.edges) {
      const pair = String([edge.u, edge.v].sort());
      if (byPair.has(pair)) this.doubled.add(edge).add(byPair.get(pair));
      byPair.set(pair, edge);
    }
    this.svg.style.setProperty("--radius", `${this.radius}px`);
    this.svg.classList.toggle("crowded", sketch.edges.length > 100);
    this.edgeLayer.replaceChildren();
    for (const edge of sketch.edges) {
      const isInside = !members.size || (members.has(edge.u) && members.has(edge.v));
      this.paintEdge(this.edgeLayer, edge, isInside ? "inside" : "outside");
    }
    this.nodeLayer.replaceChildren();
    this.textLayer.replaceChildren();
    for (const node of sketch.nodes) this.paintNode(node);
    this.paintOverlay();
  }

  paintEdge(parent, edge, emphasis) {
    shape("line", parent, { ...this.lineOf(edge), class: `edge ${edge.hostile ? "foe" : "friend"} ${emphasis}` });
  }

  paintMark(parent, mark, radius) {
    const { outline, colour } = this.board.data.looks[mark];
    const points = outline?.map(([x, y]) => `${x * radius},${y * radius}`).join(" ");
    const made = shape(outline ? "polygon" : "circle", parent, outline ? { points } : { r: radius });
    made.setAttribute("class", `mark ${mark}`);
    made.style.color = colour[this.board.theme];
  }

  paintNode(node) {
    const { board, radius } = this, { p, n } = board.data, { x, y } = this.toPixels(node);
    const mark = board.markOf(node.id), [friends, foes] = board.counts.get(node.id);
    const group = shape("g", this.nodeLayer, { class: "node", transform: `translate(${x} ${y})` });
    Object.assign(group.dataset, { label: node.label, mark });
    shape("circle", group, { r: radius + 1, class: "ground" });
    paintGauge(group, 0.9 * radius, false, friends, p);
    paintGauge(group, 0.9 * radius, true, foes, n);
    this.paintMark(group, mark, 0.52 * radius);
    this.paintText(node, friends, foes);
  }

  paintText(node, friends, foes) {
    const { board, radius } = this, { p, n } = board.data, { x, y } = this.toPixels(node);
    const group = shape("g", this.textLayer, { transform: `translate(${x} ${y})` });
    const characters = [...node.label], isWritten = board.sketch.nodes.length <= MOST_WRITTEN, most = isWritten ? 18 : 10;
    const text = characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : node.label;
    // A label near the side leans inwards, so that it is not cut off.
    const half = 4 * Math.min(characters.length, most), right = this.width - x;
    const lean = Math.max(half - x, 0) - Math.max(half - right, 0);
    shape("text", group, { x: lean, y: radius + (isWritten ? 14 : 11), class: "label" }, text);
    if (!isWritten) return;
    const counts = shape("text", group, { y: radius + 29, class: "counts" });
    shape("tspan", counts, { class: `friend ${friends.inside < p ? "broken" : ""}` }, `+${friends.inside}/${p}`);
    shape("tspan", counts, { dx: 6, class: `foe ${foes.inside >= n ? "broken" : ""}` }, `−${foes.inside}/${n}`);
  }

  // What follows the pointer and the keys is painted apart, since it changes far more often.
  paintOverlay() {
    const { board: { sketch, hovered, selected, cursor, drag }, overlay, radius } = this;
    const ring = ({ x, y }, kind) => shape("circle", overlay, { cx: x, cy: y, r: radius + 4, class: `ring ${kind}` });
    const centre = (id) => this.toPixels(sketch.byId.get(id));
    const lineTo = (from, to, kind) => shape("line", overlay, { x1: from.x, y1: from.y, x2: to.x, y2: to.y, class: kind });
    overlay.replaceChildren();
    if (hovered.edge) this.paintEdge(overlay, hovered.edge, "pointed");
    for (const [id, kind] of [[hovered.id, "pointed"], [selected, "selected"], [cursor, "cursor"]]) {
      if (sketch.byId.has(id)) ring(centre(id), kind);
    }
    if (!drag) return;
    const end = drag.onto ? centre(drag.onto) : drag.point;
    lineTo(centre(drag.id), end, drag.onto ? "edge friend pointed" : "trail");
    ring(end, drag.onto ? "selected" : "trail");
  }

  writeLegend(legend) {
    const { members, data: { p, n } } = this.board;
    const rows = [0, 1].map(() => document.createElement("div"));
    const entry = (row, text, paint) => {
      const holder = element("span", "", rows[row]);
      paint(shape("svg", holder, { viewBox: "-9 -9 18 18", "aria-hidden": true }));
      holder.append(text);
    };
    const marks = { member: "member", joined: "joined", left: "left", removed: "removed for conflicts", peeled: `not in the ${p}-core` };
    for (const [mark, text] of Object.entries(marks)) entry(0, text, (svg) => this.paintMark(svg, mark, 5.5));
    for (const kind of ["friend", "foe"]) entry(0, `${kind}s`, (svg) => shape("line", svg, { x1: -9, x2: 9, class: `edge ${kind}` }));
    const where = members.size ? " in the core" : "", sample = { inside: 1, all: 1 };
    entry(1, `+ friends${where} / at least ${p}`, (svg) => paintGauge(svg, 7, false, sample, 1));
    entry(1, `− foes${where} / fewer than ${n}`, (svg) => paintGauge(svg, 7, true, sample, 1));
    if (members.size) entry(1, "faint: outside the core", (svg) => paintGauge(svg, 7, false, { inside: 0, all: 1 }, 1));
    legend.replaceChildren(...rows);
  }
}
