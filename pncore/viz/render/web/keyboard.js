// The keyboard's way to all that the pointer does in a drawing. A cursor moves among the nodes,
// discs and bands, and acts as the pointer would.

import { element } from "./dom.js";

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const PAN_PIXELS = 60, NUDGE_PIXELS = 12;
const HELP = "Arrows or Page Up and Down: point · Enter: click · Shift + arrows: pan · + − 0: zoom";

function isSame(a, b) {
  const name = ({ node, disc, curve }) => [node, disc, curve?.first, curve?.second, curve?.hostile].join();
  return Boolean(b) && name(a) === name(b);
}

// The nearest target in a direction. One that lies off to the side counts as farther away.
function nextTowards(targets, from, [dx, dy]) {
  let best = null, least = Infinity;
  for (const target of targets) {
    const x = target.x - from.x, y = target.y - from.y, ahead = x * dx + y * dy;
    const cost = ahead + 2 * Math.abs(x * dy - y * dx);
    if (ahead > 0 && cost < least) [best, least] = [target, cost];
  }
  return best;
}

export class Keyboard {
  cursor = null;

  // The element lets the pointer through, so a click never takes the arrow keys from the page.
  constructor(viewer) {
    this.viewer = viewer;
    this.element = Object.assign(element("div", "keyboard", viewer.stage), { tabIndex: 0 });
    this.element.setAttribute("role", "application");
    this.element.setAttribute("aria-label", "The drawing");
    this.help = element("div", "keys", viewer.element);
    this.element.onkeydown = (event) => {
      if (event.altKey || !viewer.panels[0]?.view || !this.press(event)) return;
      event.preventDefault();
      event.stopPropagation();
    };
    this.element.onblur = () => this.pointAt(null);
  }

  // Follows a new scene. The cursor stays where it is if the places are the same.
  update(samePlaces) {
    const { options, scene } = this.viewer;
    this.help.textContent = HELP + (options.onSelect && !scene.discs ? " · Space: select" : "");
    this.element.setAttribute("aria-description", this.help.textContent);
    if (this.cursor) this.pointAt(samePlaces ? this.targets().find((one) => isSame(one, this.cursor)) : null);
  }

  // The panel of the friends has no hostile bands, so each panel gives its own targets.
  targets() {
    return this.viewer.panels.flatMap((panel, i) => (panel.width ? panel.project().targets() : [])
      .filter((target) => !i || target.curve).map((target) => ({ ...target, panel })));
  }

  // Acts on a key, and tells whether it was one of the drawing's.
  press(event) {
    const { viewer, cursor } = this, { key } = event, direction = DIRECTIONS[key];
    const withControl = event.ctrlKey || event.metaKey;
    if (direction && event.shiftKey) this.pan(direction);
    else if (direction && withControl) this.nudge(direction);
    else if (withControl) return false;
    else if (direction) this.move((targets, at) => nextTowards(targets, targets[at], direction));
    else if (key === "PageDown") this.move((targets, at) => targets[(at + 1) % targets.length]);
    else if (key === "PageUp") this.move((targets, at) => targets.at(at - 1));
    else if (key === "Enter") viewer.click(cursor, event);
    else if (key === " ") this.toggleSelected();
    else if (key === "Escape") this.leave(event);
    else if (["+", "=", "-", "0"].includes(key)) this.zoom(key);
    else return false;
    return true;
  }

  // The first press lands on the spotlight, or else on what is nearest the middle.
  move(choose) {
    const targets = this.targets(), at = targets.findIndex((one) => isSame(one, this.cursor));
    if (at >= 0) return this.pointAt(choose(targets, at) ?? targets[at]);
    const { scene: { spotlight }, panels: [{ width, height }] } = this.viewer;
    const offCentre = ({ x, y }) => Math.hypot(x - width / 2, y - height / 2);
    const lit = targets.find(({ node }) => spotlight.includes(node));
    this.pointAt(lit ?? targets.sort((a, b) => offCentre(a) - offCentre(b))[0]);
  }

  pointAt(target) {
    const { viewer } = this;
    this.cursor = target ?? null;
    if (!target) return viewer.hover(null);
    const { panel } = target;
    let { x, y } = target;
    if (x < 0 || y < 0 || x > panel.width || y > panel.height) {
      viewer.camera.move(panel.toLayout(target, panel.project()));
      [x, y] = [panel.width / 2, panel.height / 2];
    }
    const { left, top } = panel.canvas.getBoundingClientRect();
    viewer.hover(target, { clientX: left + x, clientY: top + y });
    viewer.redraw();
  }

  pan([dx, dy]) {
    const { camera, panels: [{ view }] } = this.viewer;
    camera.move({ x: camera.x + (dx * PAN_PIXELS) / view.sx, y: camera.y + (dy * PAN_PIXELS) / view.sy });
    this.pointAt(null);
  }

  // Zooming in closes in on the cursor, which is the way to a node on the map.
  zoom(key) {
    const { viewer } = this, find = () => this.targets().find((one) => isSame(one, this.cursor)), target = find();
    if (key === "0") viewer.fit();
    else {
      if (target && key !== "-") viewer.camera.move(target.panel.toLayout(target, target.panel.project()));
      viewer.zoom(key === "-" ? -1 : 1);
    }
    this.pointAt(find());
  }

  nudge([dx, dy]) {
    const { viewer, cursor } = this;
    if (cursor?.node === undefined || viewer.scene.discs) return;
    const moved = { ...cursor, x: cursor.x + dx * NUDGE_PIXELS, y: cursor.y + dy * NUDGE_PIXELS };
    viewer.dragNode(cursor.node, cursor.panel.toLayout(moved));
    this.pointAt(moved);
  }

  toggleSelected() {
    const { viewer } = this, node = this.cursor?.node, chosen = new Set(viewer.selected);
    if (node === undefined || !viewer.options.onSelect || viewer.scene.discs) return;
    if (!chosen.delete(node)) chosen.add(node);
    viewer.select([...chosen]);
  }

  // Does what a click on the empty ground does.
  leave(event) {
    this.pointAt(null);
    this.viewer.click(null, event);
  }
}
