// The board holds a sketch and its history, and edits it. Each stroke shows at once, and the whole
// sketch goes to the server under a ticket. Only the answer to the latest ticket is taken in.

import { element } from "../../../viz/render/web/dom.js";
import { listenToKeys, listenToPointer } from "./input.js";
import { Picture } from "./picture.js";
import { Sketch } from "./sketch.js";

const MOST_UNDOS = 500, MOST_NAMED = 6, RESEND_MS = 2000;

const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

export class Board {
  // The ids of the node that is selected and of the one that the keys act on, and a drag under way.
  selected = null;
  cursor = null;
  drag = null;
  hovered = {};

  constructor() {
    this.element = Object.assign(document.createElement("div"), { className: "board", board: this });
    const bar = element("div", "bar", this.element);
    this.buttons = Object.fromEntries(Object.entries({
      "Add node": () => this.addNode(),
      Undo: () => this.travel(-1),
      Redo: () => this.travel(1),
      "Empty canvas": () => this.edit(new Sketch(), "The canvas is empty. Undo brings everything back."),
      Rename: () => this.beginRenaming(this.selected),
      Delete: () => this.deleteNode(this.selected),
      "Copy link": () => this.copyLink(),
    }).map(([text, onclick]) => [text, Object.assign(element("button", "", bar, text), { onclick })]));
    this.stage = Object.assign(element("div", "surface", this.element), { tabIndex: 0, role: "application" });
    this.picture = new Picture(this, this.stage);
    this.invitation = element("div", "invitation", this.stage, "Click anywhere to add a node.");
    this.nameBox = Object.assign(element("input", "", this.stage), { hidden: true, ariaLabel: "The node's name" });
    this.status = Object.assign(element("div", "status", this.element), { ariaLive: "polite" });
    this.legend = element("div", "legend", this.element);
    listenToPointer(this, this.stage);
    listenToKeys(this, this.stage);
    new ResizeObserver(() => this.data && this.picture.paint()).observe(this.stage);
  }

  get sketch() {
    return this.history[this.now];
  }

  // Takes in what the page sent: the sketch as the server has it, with its core.
  receive(data, send, theme) {
    // Streamlit calls a component again for runs that change nothing in it.
    const content = JSON.stringify([data, theme]), isNews = content !== this.content;
    if (data.subject !== this.data?.subject) this.startOver(data);
    Object.assign(this, { data, send, theme, content });
    if (!isNews) return;
    this.stage.ariaLabel = `The board. ${data.keys}`;
    for (const [name, colour] of Object.entries(data.colours)) this.element.style.setProperty(`--${name}`, colour[theme]);
    if (data.ticket === this.awaited) this.awaited = null;
    if (!this.awaited) {
      const theirs = Sketch.fromJson(data.sketch, this.sketch);
      // The browser's Back button changes the sketch too.
      if (!theirs.equals(this.sketch)) this.record(theirs, "");
      this.takeCore(data);
    }
    this.render();
    if (data.isAhead) requestAnimationFrame(() => setTimeout(() => this.awaited || this.report()));
  }

  // Sends the sketch or, once its core is shown, asks for the slower rest of the page. A dropped
  // connection can lose a request, so it is repeated, with its time to make it news, until answered.
  report() {
    const { subject, ticket, isAhead, sketch: { title } } = this.data, time = Date.now();
    clearTimeout(this.resend);
    if (!this.awaited && !isAhead) return;
    this.resend = setTimeout(() => this.report(), RESEND_MS);
    if (!this.element.isConnected) return;
    if (this.awaited) this.send("strokes", { subject, ticket: this.awaited, time, sketch: { title, ...this.sketch.toJson() } });
    else this.send("shown", { ticket, time });
  }

  startOver({ sketch }) {
    Object.assign(this, { history: [Sketch.fromJson(sketch, new Sketch())], now: 0, awaited: null, question: null, news: "" });
    for (const name of ["members", "pCore", "joined", "left"]) this[name] = new Set();
  }

  // Those who joined and left stay marked until the edges, p or n change again.
  takeCore({ members, pCore, p, n }) {
    const idsOf = (mask) => new Set(this.sketch.nodes.filter((_, i) => mask[i]).map(({ id }) => id));
    const lacking = (some, others) => new Set([...some].filter((id) => !others.has(id) && this.sketch.byId.has(id)));
    const now = idsOf(members), before = this.question ? this.members : now, question = { shape: this.sketch.shape, p, n };
    const joined = lacking(now, before), left = lacking(before, now);
    const isNewSetting = p !== this.question?.p || n !== this.question?.n;
    if (isNewSetting) this.news = "";
    if (joined.size || left.size || isNewSetting || question.shape !== this.question.shape) Object.assign(this, { joined, left });
    Object.assign(this, { members: now, pCore: idsOf(pCore), question });
  }

  markOf(id) {
    if (this.members.has(id)) return this.joined.has(id) ? "joined" : "member";
    if (this.left.has(id)) return "left";
    return this.pCore.has(id) ? "removed" : "peeled";
  }

  render() {
    const { sketch, members, buttons } = this;
    if (!sketch.byId.has(this.selected)) this.selected = null;
    if (!sketch.byId.has(this.drag?.id)) this.drag = null;
    if (!sketch.byId.has(this.cursor)) this.cursor = sketch.nodes.at(-1)?.id;
    // While there is no core, every neighbour counts.
    this.counts = sketch.counts(members.size ? members : new Set(sketch.byId.keys()));
    this.hovered = {};
    this.picture.paint();
    this.picture.writeLegend(this.legend);
    this.invitation.hidden = sketch.nodes.length > 0;
    buttons.Undo.ariaDisabled = String(!this.now);
    buttons.Redo.ariaDisabled = String(this.now === this.history.length - 1);
    buttons["Empty canvas"].hidden = !sketch.nodes.length;
    buttons["Copy link"].hidden = !this.data.hasLink || !sketch.nodes.length;
    buttons.Rename.hidden = buttons.Delete.hidden = !this.selected;
    this.element.dataset.answered = String(!this.awaited);
    this.say(this.news, this.awaited ? "" : this.changes());
  }

  say(text, stressed = "") {
    if (this.status.textContent === `${text} ${stressed}`) return;
    this.status.replaceChildren(`${text} `);
    element("b", "", this.status, stressed);
  }

  labelOf(id) {
    return this.sketch.byId.get(id).label;
  }

  changes() {
    const names = (ids) => {
      const labels = [...ids].map((id) => this.labelOf(id)), more = labels.length - MOST_NAMED;
      return labels.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
    };
    const lists = Object.entries({ "Joined the core": this.joined, "Left the core": this.left }).filter(([, ids]) => ids.size);
    return lists.map(([verb, ids]) => `${verb}: ${names(ids)}.`).join(" ");
  }

  describe(id) {
    const [friends, foes] = this.counts.get(id), { p, n } = this.data;
    const told = ({ inside, all }, noun) => count(inside, noun) + (inside < all ? ` in the core, of ${all}` : "");
    const where = this.members.has(id) ? "in" : "out";
    return `${this.labelOf(id)} is ${where}: ${told(friends, "friend")} (needs ${p}); ${told(foes, "foe")} (needs fewer than ${n}).`;
  }

  record(sketch, news) {
    this.history = [...this.history.slice(0, this.now + 1), sketch].slice(-MOST_UNDOS);
    Object.assign(this, { now: this.history.length - 1, news });
  }

  edit(sketch, news) {
    const { nodes, edges } = this.data.limits;
    if (sketch.nodes.length > nodes || sketch.edges.length > edges) {
      this.say("", `The board holds ${nodes} nodes and ${edges} edges. The table on the Data page holds more.`);
    } else if (!sketch.equals(this.sketch)) {
      this.record(sketch, news);
      this.publish();
    }
  }

  // Undoes a step, or redoes one.
  travel(step) {
    if (!this.history[this.now + step]) return;
    this.now += step;
    this.news = step < 0 ? "Undone." : "Redone.";
    this.publish();
  }

  publish() {
    this.awaited = Math.random().toString(36).slice(2);
    this.report();
    this.render();
  }

  onBoard({ x, y }) {
    const { width, height } = this.data.limits, within = (value, most) => Math.min(Math.max(Math.round(value), 0), most);
    return { x: within(x, width), y: within(y, height) };
  }

  // The point of a spiral from the centre that is the first with room around it, or else has the most.
  freePlace() {
    const { width, height } = this.data.limits;
    const spiral = Array.from({ length: 300 }, (_, i) => {
      const reach = 0.45 * Math.sqrt((i + 20) / 320);
      return this.onBoard({ x: width * (0.5 + reach * Math.cos(2.4 * i)), y: height * (0.5 + reach * Math.sin(2.4 * i)) });
    });
    const room = (place) => Math.min(190, ...this.sketch.nodes.map(({ x, y }) => Math.hypot(x - place.x, y - place.y)));
    return spiral.reduce((best, place) => (room(place) > room(best) ? place : best));
  }

  addNode(place = this.freePlace()) {
    const grown = this.sketch.withNode(place), { id, label } = grown.nodes.at(-1);
    this.cursor = id;
    this.edit(grown, `Added ${label}.${grown.nodes.length > 1 && !grown.edges.length ? " Drag one node onto another for a friendship." : ""}`);
  }

  deleteNode(id) {
    this.edit(this.sketch.withoutNode(id), `Deleted ${this.labelOf(id)}.`);
    this.stage.focus({ preventScroll: true });
  }

  move(id, place) {
    this.edit(this.sketch.withChanged(id, place), `Moved ${this.labelOf(id)}.`);
  }

  pairOf({ u, v }) {
    return `${this.labelOf(u)} and ${this.labelOf(v)}`;
  }

  befriend(u, v) {
    this.edit(this.sketch.withEdge(u, v, false), `${this.pairOf({ u, v })} are now friends.`);
  }

  // A friendship turns hostile, and a hostility goes.
  turn(edge) {
    const { sketch } = this, pair = this.pairOf(edge);
    if (edge.hostile) this.edit(sketch.withoutEdge(edge), `${pair} are no longer foes.`);
    else this.edit(sketch.withEdge(edge.u, edge.v, true), `${pair} are now foes.`);
  }

  beginRenaming(id) {
    const box = this.nameBox, { x, y } = this.picture.toPixels(this.sketch.byId.get(id)), old = this.labelOf(id);
    const end = (isWanted) => {
      box.onblur = null;
      box.hidden = true;
      const label = box.value.trim();
      if (!isWanted || !label || label === old || !this.sketch.byId.has(id)) return;
      if (this.sketch.named(label)) this.say("", `Another node is called ${label}, so ${old} keeps its name.`);
      else this.edit(this.sketch.withChanged(id, { label }), `${old} is now called ${label}.`);
    };
    this.select(null);
    Object.assign(box, { hidden: false, value: old, maxLength: this.data.limits.label, onblur: () => end(true) });
    box.onkeydown = (event) => {
      if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
      end(event.key === "Enter");
      this.stage.focus({ preventScroll: true });
    };
    box.style.left = `clamp(0px, ${x}px - 4.5em, 100% - 9em)`;
    box.style.top = `${y + this.picture.radius}px`;
    box.focus();
    box.select();
  }

  select(id) {
    this.selected = id;
    this.cursor = id ?? this.cursor;
    this.render();
    if (id) this.say(this.describe(id));
  }

  goTo(id) {
    this.cursor = id;
    this.picture.paintOverlay();
    if (id) this.say(this.describe(id));
  }

  useKeys(areUsed) {
    this.stage.classList.toggle("by-keys", areUsed);
  }

  hover({ id, edge }) {
    if (id === this.hovered.id && edge === this.hovered.edge) return;
    this.hovered = { id, edge };
    this.stage.style.cursor = id ? "grab" : edge ? "pointer" : "";
    this.stage.title = id ? this.describe(id) : "";
    this.picture.paintOverlay();
  }

  showDrag(drag) {
    this.drag = drag;
    this.picture.paintOverlay();
    if (drag?.onto) this.say(`Let go to make ${this.pairOf({ u: drag.id, v: drag.onto })} friends.`);
    else if (drag) this.say(`Let go on a node for a friendship, or here to move ${this.labelOf(drag.id)}.`);
  }

  // The address has a stroke only once the server has answered it.
  async copyLink() {
    while (this.awaited && this.element.isConnected) await new Promise((resume) => setTimeout(resume, 50));
    try {
      await navigator.clipboard.writeText(location.href);
      this.say("The link is copied, with the nodes, the edges, their places, p and n.");
    } catch {
      this.say("", "This browser keeps its clipboard closed. Copy the link from the address bar.");
    }
  }

  // Where a node is in the window. For tests, and for tools that drive the page.
  locate(label) {
    const { x, y } = this.picture.toPixels(this.sketch.named(label)), { left, top } = this.stage.getBoundingClientRect();
    return { x: left + x, y: top + y };
  }
}
