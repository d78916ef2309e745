// A panel is one canvas of a viewer. vis-network owns the canvas, and panning and zooming by hand.

import { CachedImage } from "./cached_image.js";
import { element } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { HEADING_HEIGHT, headingOf, paintNeighbourhood } from "./layers.js";
import { edgeStyle, paintRing, strokeLine } from "./marks.js";
import { edgeAt, endsOf } from "./scores.js";

// The frame's width in vis-network's units. It zooms no further than a scale of 10, so this is large.
const WORLD = 20000;

export class Panel {
  constructor(viewer, layers) {
    Object.assign(this, { viewer, layers });
    this.element = element("div", "panel", viewer.stage);
    if (layers.length === 1) this.addHeading();
    const holder = element("div", "holder", this.element);
    this.holder = holder;
    this.network = new globalThis.vis.Network(holder, {}, {
      autoResize: false,
      physics: false,
      interaction: { selectable: false, zoomSpeed: 1.5 },
    });
    this.canvas = holder.querySelector("canvas");
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", this.heading ? `The layer of ${layers[0] ? "foes" : "friends"}` : "The network");
    // The viewer's keyboard is the drawing's one stop for the Tab key.
    this.canvas.parentElement.removeAttribute("tabindex");
    this.image = new CachedImage(() => this.network.redraw());
    this.network.on("afterDrawing", (ctx) => this.paint(ctx));
    this.network.on("zoom", () => this.share());
    this.network.on("dragging", () => queueMicrotask(() => this.share()));
    this.network.on("click", ({ pointer, event }) => viewer.click(this.view?.hit(pointer.DOM), event.srcEvent));
    holder.onpointermove = (event) => viewer.hover(event.buttons ? null : this.pointedAt(this.pointOf(event)), event);
    holder.onpointerleave = () => viewer.hover(null);
    listenForGestures(this, holder);
    this.observer = new ResizeObserver(() => this.resize());
    this.observer.observe(holder);
  }

  addHeading() {
    this.heading = element("div", "panel-title", this.element);
    this.heading.style.height = `${HEADING_HEIGHT}px`;
    this.headingParts = { title: element("b", "", this.heading) };
    for (const part of ["name", "text"]) this.headingParts[part] = element("span", part, this.heading);
  }

  // The heading speaks of the node that is pointed at, or else of the one in the spotlight.
  writeHeading() {
    const { scene, hovered, theme, layers: [layer] } = this.view;
    const heading = headingOf(this.view, layer, hovered?.node ?? scene.spotlight[0]);
    for (const [part, holder] of Object.entries(this.headingParts)) {
      if (holder.textContent !== (heading[part] ?? "")) holder.textContent = heading[part] ?? "";
    }
    this.heading.style.setProperty("--layer", scene.palette.layers[layer][theme]);
    this.heading.dataset.met = heading.met ?? "";
  }

  destroy() {
    this.image.destroy();
    this.observer.disconnect();
    this.network.destroy();
    this.element.remove();
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.holder;
    if (!width || !height || (width === this.width && height === this.height)) return;
    Object.assign(this, { width, height });
    this.network.setSize(`${width}px`, `${height}px`);
    this.follow();
    this.viewer.flyIfAsked();
  }

  // Pixels per layout unit at zoom 1, across and down, and vis-network's units per layout unit.
  scales() {
    const { View, camera: { frame } } = this.viewer;
    return [...View.fit(frame, this.width, this.height), WORLD / frame.width];
  }

  follow() {
    if (!this.width) return;
    const { x, y, zoom } = this.viewer.camera, [across, down, world] = this.scales();
    this.network.moveTo({ position: { x: x * world, y: (y * world * down) / across }, scale: (zoom * across) / world });
  }

  share() {
    const [across, down, world] = this.scales(), { x, y } = this.network.getViewPosition();
    const zoom = (this.network.getScale() * world) / across;
    this.viewer.camera.move({ x: x / world, y: (y * across) / down / world, zoom });
  }

  pointOf({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  toLayout({ x, y }, view = this.view) {
    return { x: (x - view.left) / view.sx, y: (y - view.top) / view.sy };
  }

  project() {
    const { View, scene, codes, wave, camera, theme, background, font, hovered, selected } = this.viewer;
    const { width, height, layers } = this, { frame, zoom, dragCount } = camera;
    const [sx, sy] = this.scales().map((scale) => scale * zoom);
    return new View({
      scene, codes, wave, theme, background, font, hovered, selected, width, height, layers, frame, zoom, dragCount,
      sx, sy,
      left: width / 2 - camera.x * sx,
      top: height / 2 - camera.y * sy,
      ratio: this.canvas.width / width,
      magnified: Math.min(Math.max(Math.sqrt(width * height) / 620, 1), 1.45),
    });
  }

  // What a click would hit, or else a line that has a score to tell.
  pointedAt(point) {
    return this.view && (this.view.hit(point) ?? edgeAt(this.view, point));
  }

  paint(ctx) {
    if (!this.width) return;
    this.view = this.project();
    ctx.save();
    ctx.setTransform(this.view.ratio, 0, 0, this.view.ratio, 0, 0);
    this.view.paint(ctx, this.image);
    this.paintPointedEdge(ctx);
    this.paintPointedNode(ctx);
    if (this.outline) this.paintOutline(ctx);
    ctx.restore();
    if (this.heading) this.writeHeading();
    this.viewer.painted();
  }

  paintPointedEdge(ctx) {
    const { view } = this, edge = view.hovered?.edge;
    if (edge === undefined) return;
    const { u, v, layer } = endsOf(view.scene, edge);
    if (!view.layers.includes(layer)) return;
    ctx.save();
    edgeStyle(ctx, view, layer, 3);
    strokeLine(ctx, view.x(u), view.y(u), view.x(v), view.y(v));
    ctx.restore();
  }

  paintPointedNode(ctx) {
    const { view } = this, v = view.hovered?.node;
    if (v === undefined) return;
    // A map that is too large to carry every edge has only those of its spotlight.
    const { discs, hasEveryEdge, spotlight } = view.scene;
    if (this.heading && (!discs || hasEveryEdge || spotlight.includes(v))) paintNeighbourhood(ctx, view, v);
    else paintRing(ctx, view, v, Math.max(view.radius(v), 3) * 1.3 + 3, view.scene.palette.text, 1.5);
  }

  showOutline(outline) {
    this.outline = outline;
    this.network.redraw();
  }

  paintOutline(ctx) {
    const colour = this.view.scene.palette.highlight[this.view.theme];
    ctx.beginPath();
    for (const { x, y } of this.outline) ctx.lineTo(x, y);
    ctx.closePath();
    Object.assign(ctx, { fillStyle: `${colour}22`, strokeStyle: colour, lineWidth: 1.5 });
    ctx.fill("evenodd");
    ctx.stroke();
  }
}
