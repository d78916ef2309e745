// The graph viewer consists of panels that share a camera, with a legend, a note and a tooltip.

import { Camera } from "./camera.js";
import { element } from "./dom.js";
import { Keyboard } from "./keyboard.js";
import { bestArrangement, HEADING_HEIGHT, oriented } from "./layers.js";
import { describe, writeLegend } from "./legend.js";
import { pointAlong } from "./map/bands.js";
import { MapView } from "./map/map_view.js";
import { isOnScreen } from "./marks.js";
import { NodeView } from "./nodes/node_view.js";
import { Panel } from "./panel.js";
import { labelsOf } from "./scene.js";

const ZOOM_STEP = 1.6, MOST_WAVES = 12, LONGEST_WAVE_MS = 450;

export class Viewer {
  panels = [];
  selected = new Set();
  hovered = null;
  // Counts the paintings, for benchmarks.
  frames = 0;

  constructor(camera = new Camera()) {
    this.camera = camera;
    this.element = Object.assign(document.createElement("div"), { className: "viewer" });
    this.element.viewer = this;
    this.stage = element("div", "stage", this.element);
    this.note = element("div", "note", this.element);
    // The buttons stand beside the legend, where they can cover no node.
    const footer = element("div", "footer", this.element);
    this.legend = element("div", "legend", footer);
    const tools = element("div", "tools", footer);
    this.tooltip = Object.assign(element("div", "tooltip", this.element), { ariaLive: "polite" });
    this.keyboard = new Keyboard(this);
    new ResizeObserver(() => this.rearrange()).observe(this.stage);
    [this.fitButton, this.selectButton, this.zoomButton] = [
      ["Fit", "Fit the drawing", () => this.fit()],
      ["Select", "Select nodes by lasso, or by box with Shift", () => this.setSelecting(!this.selecting)],
      ["+", "Zoom in", () => this.zoom(1)],
      ["−", "Zoom out", () => this.zoom(-1)],
    ].map(([text, title, onclick]) => Object.assign(element("button", "", tools, text), { title, ariaLabel: title, onclick }));
    this.setSelecting(false);
  }

  // options: split (one panel per layer), dark, font, background, shot (the camera is aimed anew
  // when it changes), stamp (names the scene once it is painted), waveTime, flyTo, and the
  // callbacks onNode, onDisc, onBand and onSelect. Nodes and discs go by their place in the scene.
  show(given, options) {
    const previous = this.scene, { camera } = this, View = given.discs ? MapView : NodeView;
    Object.assign(this, { options, View, font: options.font });
    if (given.layout !== camera.layout || !options.split) camera.arrangement = null;
    if (options.split) camera.arrangement ??= this.arrangementFor(given);
    const { stacked = false, transposed = false } = camera.arrangement ?? {}, scene = oriented(given, transposed);
    this.scene = scene;
    this.stage.classList.toggle("stacked", stacked);
    this.theme = options.dark ? 1 : 0;
    this.background = options.background ?? scene.palette.background[this.theme];
    this.element.style.setProperty("--text", scene.palette.text[this.theme]);
    this.element.style.setProperty("--background", this.background);
    this.element.dataset.kind = this.View.kind;
    this.note.textContent = scene.note;
    this.selectButton.hidden = !options.onSelect || Boolean(scene.discs);
    writeLegend(this.legend, this);
    const samePlaces = previous?.keys.places === scene.keys.places;
    if (!samePlaces) this.selected = new Set();
    if (!samePlaces || previous.codesKey !== scene.codesKey) this.playWaves();
    this.hovered = null;
    this.hover(null);

    camera.viewers.add(this);
    const relaid = scene.layout !== camera.layout || transposed !== camera.transposed;
    if (relaid) camera.dragged.clear();
    for (const [label, point] of camera.dragged) this.placeNode(labelsOf(scene).indexOf(label), point);
    if (relaid || options.shot !== camera.shot) {
      Object.assign(camera, { layout: scene.layout, transposed, shot: options.shot, flownTo: undefined });
      this.fit();
    }
    this.arrangePanels(options.split);
    const lit = labelsOf(scene)[scene.spotlight[0]];
    if (!this.flyIfAsked() && lit !== this.lastLit) this.bringIntoView();
    this.lastLit = lit;
    this.keyboard.update(samePlaces);
    this.redraw();
  }

  // How the two layers share the stage, or null while it has no size.
  arrangementFor(scene) {
    const { clientWidth: width, clientHeight: height } = this.stage;
    return width && height ? bestArrangement(this.View, scene, width, height, this.camera.arrangement) : null;
  }

  // Viewers with one camera share its arrangement, since they must share their places.
  rearrange() {
    const { camera } = this, arrangement = this.options?.split && this.arrangementFor(this.scene);
    if (!arrangement || arrangement === camera.arrangement) return;
    camera.arrangement = arrangement;
    for (const viewer of camera.viewers) if (viewer.element.isConnected) viewer.show(viewer.scene, viewer.options);
  }

  zoom(steps) {
    this.camera.move({ zoom: this.camera.zoom * ZOOM_STEP ** steps });
  }

  fit() {
    this.camera.aim(this.View.frame(this.scene));
  }

  arrangePanels(split) {
    if (this.panels.length === (split ? 2 : 1)) return;
    for (const panel of this.panels) panel.destroy();
    this.panels = (split ? [[0], [1]] : [[0, 1]]).map((layers) => new Panel(this, layers));
  }

  redraw() {
    for (const panel of this.panels) panel.network.redraw();
  }

  painted() {
    this.frames++;
    // Fit appears once it can act. It keeps its room, so that the legend does not move.
    if (this.camera.isAimed && this.fitButton.matches(":focus")) this.zoomButton.focus();
    this.fitButton.style.visibility = this.camera.isAimed ? "hidden" : "";
    Object.assign(this.element.dataset, { painted: this.options.stamp ?? "", flying: this.camera.flying });
  }

  // The zoom is the user's, so the camera only slides, and only if the spotlight is out of view.
  bringIntoView() {
    const [v] = this.scene.spotlight, [panel] = this.panels;
    if (v === undefined || !panel.width) return;
    const view = panel.project();
    if (!isOnScreen(view, v)) this.camera.move(panel.toLayout({ x: view.x(v), y: view.y(v) }, view));
  }

  // Once for each node that is asked for, as soon as the panel has a size.
  flyIfAsked() {
    const { camera, options: { flyTo: v }, panels: [panel] } = this, label = labelsOf(this.scene)[v];
    if (!panel?.width || label === camera.flownTo) return false;
    camera.flownTo = label;
    if (label === undefined) return false;
    const view = panel.project(), zoom = Math.max(view.zoomFor(v), camera.zoom);
    const target = camera.withinFrame({ ...panel.toLayout({ x: view.x(v), y: view.y(v) }, view), zoom });
    if (zoom > 1 || !isOnScreen(view, v)) camera.fly(target);
    return true;
  }

  flyToDisc(disc) {
    const { x, y, radius } = this.scene.discs[disc], { camera, panels: [{ view }] } = this;
    camera.fly({ x, y, zoom: (0.46 * Math.min(view.width, view.height) * camera.zoom) / (radius * view.scale) });
  }

  // Nodes take their new marks wave by wave, all within `waveTime`.
  playWaves() {
    clearTimeout(this.nextWave);
    const { codes, before, wave } = this.scene;
    // Plain loops, since a map may have a million nodes.
    let last = 0;
    for (let v = 0; v < wave?.length; v++) last = Math.max(last, wave[v]);
    const stages = Math.min(last, MOST_WAVES);
    const reach = (stage) => {
      const reached = stages ? Math.ceil((stage * last) / stages) : 0;
      const shown = reached < last ? codes.slice() : codes;
      for (let v = 0; reached < last && v < shown.length; v++) if (wave[v] > reached) shown[v] = before[v];
      Object.assign(this, { codes: shown, wave: reached });
      this.element.dataset.wave = reached;
      if (stage) this.redraw();
      const pause = Math.min(LONGEST_WAVE_MS, (this.options.waveTime ?? 1200) / stages);
      if (stage < stages) this.nextWave = setTimeout(() => reach(stage + 1), pause);
    };
    reach(0);
  }

  handlerFor(hit) {
    const { onNode, onDisc, onBand } = this.options;
    if (!hit || hit.edge !== undefined) return null;
    if (hit.curve) return onBand && (() => onBand(hit.curve.first, hit.curve.second));
    if (hit.disc !== undefined) return () => (onDisc ? onDisc(hit.disc) : this.flyToDisc(hit.disc));
    return onNode && ((event) => onNode(hit.node, Boolean(event.shiftKey)));
  }

  hover(hit, event) {
    const changed = ["node", "disc", "curve", "edge"].some((kind) => hit?.[kind] !== this.hovered?.[kind]);
    this.hovered = hit;
    if (changed) this.redraw();
    this.tooltip.hidden = !hit;
    this.stage.style.cursor = this.selecting ? "crosshair" : this.handlerFor(hit) ? "pointer" : "grab";
    if (!hit) return;
    if (changed) {
      this.tooltip.replaceChildren();
      for (const [i, line] of describe(this, hit).entries()) element(i ? "div" : "b", "", this.tooltip, line);
    }
    const { left, top } = this.options.split && hit.node !== undefined ? this.farCorner(hit.node) : this.besidePointer(event);
    this.tooltip.style.transform = `translate(${left}px, ${top}px)`;
  }

  besidePointer({ clientX, clientY }) {
    const box = this.element.getBoundingClientRect(), { offsetWidth, offsetHeight } = this.tooltip;
    const left = Math.max(Math.min(clientX - box.left + 14, box.width - offsetWidth - 4), 0);
    const y = clientY - box.top, below = y + 16 + offsetHeight < box.height;
    return { left, top: below ? y + 16 : Math.max(y - 12 - offsetHeight, 0) };
  }

  // In Layers a node's tooltip would hide its neighbours. Friends lie near, so it goes to the
  // farthest corner of their panel.
  farCorner(v) {
    const view = this.panels[0].project(), { offsetWidth, offsetHeight } = this.tooltip;
    const far = (at, size, length) => (at > size / 2 ? 4 : Math.max(size - length - 4, 0));
    return { left: far(view.x(v), view.width, offsetWidth), top: HEADING_HEIGHT + far(view.y(v), view.height, offsetHeight) };
  }

  click(hit, event) {
    if (!hit && this.selected.size) this.select([]);
    this.handlerFor(hit)?.(event);
  }

  setSelecting(selecting) {
    this.selecting = selecting;
    this.selectButton.ariaPressed = String(selecting);
  }

  select(nodes) {
    this.selected = new Set(nodes);
    this.setSelecting(false);
    this.redraw();
    this.options.onSelect?.(nodes);
  }

  placeNode(v, { x, y }) {
    if (v >= 0) this.scene.xy.set([x, y], 2 * v);
  }

  dragNode(v, point) {
    this.placeNode(v, point);
    this.camera.dragged.set(labelsOf(this.scene)[v], point);
    this.camera.dragCount++;
    for (const viewer of this.camera.viewers) viewer.redraw();
  }

  // Where things are in the window, or null. For tests, and for tools that drive the page.

  locate(labelOrName) {
    const v = [labelsOf(this.scene), this.scene.names].map((all) => all.indexOf(labelOrName)).find((at) => at >= 0);
    return this.inWindow((view) => v !== undefined && { x: view.x(v), y: view.y(v) });
  }

  locateDisc(group) {
    return this.inWindow((view) => {
      const disc = view.discs.find((one) => one.group === group);
      return disc && { x: disc.x, y: disc.y + disc.radius - 1 };
    });
  }

  locateBand(...groups) {
    const joins = (curve) => curve && [curve.first, curve.second].every((i) => groups.includes(this.scene.discs[i].group));
    const steps = Array.from({ length: 49 }, (_, i) => 0.5 + ((i % 2 ? i : -i) / 100));
    return this.inWindow((view) => this.scene.curves.filter(joins)
      .flatMap((curve) => steps.map((t) => pointAlong(view, curve, t)))
      .map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }))
      .find(({ x, y }) => [-1, 1].every((off) => joins(view.hit({ x: x + off, y: y + off })?.curve))));
  }

  inWindow(find) {
    const [{ view, canvas }] = this.panels, point = view && find(view), box = canvas.getBoundingClientRect();
    return point ? { x: box.left + point.x, y: box.top + point.y } : null;
  }
}
