// A player: buttons, a scrubber and a chart. The frames come from the server, or from page.js in a
// saved file. One request is under way at a time, so a fast drag skips frames and never queues them.

const ICONS = {
  First: "M6 5h2v14H6zM19 5v14L9 12z",
  Back: "M15.5 5 17 6.5 11.5 12l5.5 5.5L15.5 19l-7-7z",
  Play: "M8 5v14l11-7z",
  Pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  Next: "M8.5 5 7 6.5 12.5 12 7 17.5 8.5 19l7-7z",
  Last: "M16 5h2v14h-2zM5 5v14l10-7z",
};
const SPEEDS = [0.5, 1, 2, 4, 10];
const TICK_PIXELS = 110;
const LOST_REQUEST_MS = 4000;
const LEAVING = ["pointerdown", "click", "popstate"];

const button = (name) =>
  `<button aria-label="${name}" title="${name}"><svg viewBox="0 0 24 24"><path d="${ICONS[name]}"/></svg></button>`;

const TEMPLATE = `
  <div class="controls">
    <div class="buttons">${["First", "Back", "Play", "Next", "Last"].map(button).join("")}</div>
    <label>Speed <select>${SPEEDS.map((s) => `<option value="${s}" ${s === 1 ? "selected" : ""}>${s}×</option>`).join("")}</select></label>
  </div>
  <div class="timeline">
    <div class="readout"></div>
    <div><svg class="chart" viewBox="0 0 1000 100" preserveAspectRatio="none" role="img"></svg></div>
    <input type="range" min="0" step="1">
    <div class="ticks"></div>
  </div>`;

export class Player {
  playing = false;
  tickets = 0;

  constructor(parent) {
    const root = parent.appendChild(Object.assign(document.createElement("div"), { className: "player", innerHTML: TEMPLATE }));
    [this.range, this.speed, this.chart, this.readout, this.ticks] =
      ["input", "select", ".chart", ".readout", ".ticks"].map((s) => root.querySelector(s));
    const [first, back, play, next, last] = root.querySelectorAll("button");
    this.playButton = play;
    first.onclick = () => this.jump(0);
    back.onclick = () => this.jump(this.wanted - 1);
    play.onclick = () => (this.playing ? this.jump(this.wanted) : this.play());
    next.onclick = () => this.jump(this.wanted + 1);
    last.onclick = () => this.jump(this.data.last);
    this.range.oninput = () => this.jump(this.range.valueAsNumber, false);
    this.range.onchange = () => this.jump(this.range.valueAsNumber);
    this.speed.onchange = () => this.pending || this.scheduleNext();
    this.chart.onclick = (event) => this.jump(this.frameAt(event));
    this.chart.onpointermove = (event) => {
      this.chart.parentNode.title = this.data.names[this.frameAt(event)] ?? "";
    };
    // Arrow keys and a presenter's clicker step, unless a control has the focus and needs them.
    this.onKey = (event) => {
      const step = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
      const [target] = event.composedPath();
      // A clicker must still step after a touch of the scrubber, the speed or a tick box.
      const isOwn = target === this.range || (target === this.speed && event.key.startsWith("Page"));
      const busy = !isOwn && target.matches?.("input:not([type=checkbox]), select, textarea, [role=slider], [role=radio]");
      if (!step || busy || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.jump(this.wanted + step);
    };
    // A request sent just after the user has asked for another page could overrule that.
    this.onLeave = (event) => {
      if (event.type !== "popstate" && !event.target.closest?.("a[href]")) return;
      this.setPlaying(false);
      this.unsent = false;
    };
    document.addEventListener("keydown", this.onKey);
    for (const type of LEAVING) addEventListener(type, this.onLeave, true);
  }

  destroy() {
    clearTimeout(this.timer);
    document.removeEventListener("keydown", this.onKey);
    for (const type of LEAVING) removeEventListener(type, this.onLeave, true);
  }

  update(data, send) {
    const otherRun = data.run !== this.data?.run;
    Object.assign(this, { data, send });
    if (otherRun) this.setPlaying(false);
    if (otherRun || data.ticket === this.pending?.ticket) this.pending = null;
    if (otherRun || (!this.pending && !this.unsent)) [this.wanted, this.unsent] = [data.frame, false];
    this.range.max = data.last;
    this.range.ariaLabel = data.label;
    drawChart(this.chart, data);
    writeReadout(this.readout, data);
    writeTicks(this.ticks, data);
    this.showWanted();
    if (this.pending) return;
    if (this.unsent) this.request();
    else this.scheduleNext();
  }

  setPlaying(playing) {
    clearTimeout(this.timer);
    this.playing = playing;
    const name = playing ? "Pause" : "Play";
    Object.assign(this.playButton, { title: name, ariaLabel: name });
    this.playButton.querySelector("path").setAttribute("d", ICONS[name]);
  }

  play() {
    this.setPlaying(true);
    this.seek(this.wanted >= this.data.last ? 0 : this.wanted + 1, false);
  }

  scheduleNext() {
    clearTimeout(this.timer);
    if (!this.playing) return;
    if (this.wanted >= this.data.last) return this.jump(this.wanted);
    // The next frame is not ready, and the update that brings it will come back here.
    if (this.wanted >= this.data.reachable) return;
    this.timer = setTimeout(() => this.seek(this.wanted + 1, false), this.data.frameTime / this.speed.value);
  }

  jump(frame, settled = true) {
    this.setPlaying(false);
    this.seek(frame, settled);
  }

  seek(frame, settled) {
    Object.assign(this, { wanted: Math.min(Math.max(frame, 0), this.data.reachable), settled, unsent: true });
    this.showWanted();
    if (!this.pending || performance.now() - this.pending.sent > LOST_REQUEST_MS) this.request();
  }

  request() {
    this.unsent = false;
    this.pending = { ticket: `${Date.now()} ${++this.tickets}`, sent: performance.now() };
    const seconds = (0.7 * this.data.frameTime) / this.speed.value / 1000;
    this.send("seek", { frame: this.wanted, settled: this.settled, ticket: this.pending.ticket, seconds });
  }

  showWanted() {
    this.range.value = this.wanted;
    this.range.ariaValueText = this.data.names[this.wanted] ?? null;
    this.chart.querySelector(".now").setAttribute("d", `M${across(this.data, this.wanted)} 0V100`);
  }

  frameAt({ clientX }) {
    const { left, width } = this.chart.getBoundingClientRect();
    return Math.round(((clientX - left) / width) * this.data.last);
  }
}

function across({ last }, frame) {
  return (1000 * frame) / Math.max(last, 1);
}

function add(parent, tag, attributes = {}, text = "") {
  const child = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return child;
}

// Each line has its own scale from zero. Bars, if there are any, take the lower part.
function drawChart(chart, data) {
  const { lines, bars, shaded } = data;
  const floor = bars.length ? 52 : 98;
  chart.replaceChildren();
  chart.ariaLabel = data.chartLabel;
  chart.style.height = `${data.chartHeight}px`;
  if (shaded) {
    const [x, end] = [across(data, shaded[0]), across(data, shaded[1])];
    add(chart, "rect", { class: "shaded", x, width: end - x, height: 100 });
  }
  if (bars.length) drawBars(chart, data, floor + 3);
  for (const { frames, values, top, colour, dotted } of lines) {
    const height = (value) => floor - (floor * value) / (1.04 * top);
    const points = frames.map((frame, i) => `${across(data, frame)} ${height(values[i])}`);
    if (!points.length) continue;
    add(chart, "path", { class: dotted ? "dotted" : "", stroke: colour, d: `M${points.join("L")}` });
  }
  add(chart, "path", { class: "now" });
}

function drawBars(chart, data, ceiling) {
  const tallest = (down) =>
    data.bars.flatMap((bar) => (bar.down === down ? bar.values : [])).reduce((a, b) => Math.max(a, b), 1);
  const scale = (100 - ceiling) / (tallest(false) + tallest(true));
  const axis = ceiling + scale * tallest(false);
  const half = Math.min(0.4 * across(data, 1), 8);
  for (const { values, colour, down } of data.bars) {
    const boxes = values.map((value, frame) =>
      `M${across(data, frame) - half} ${axis}v${(down ? scale : -scale) * value}h${2 * half}V${axis}z`);
    add(chart, "path", { style: `fill: ${colour}`, d: boxes.join("") });
  }
  add(chart, "path", { class: "axis", d: `M0 ${axis}H1000` });
}

function writeReadout(readout, { caption, lines, bars, shaded }) {
  const entry = (kind, { title, text, colour }) => {
    if (!text) return;
    const span = add(readout, "span", { style: `--colour: ${colour}` });
    if (title) add(span, "b", {}, title);
    add(span, "i", { class: kind });
    span.append(text);
  };
  readout.replaceChildren();
  if (caption) add(readout, "b", {}, caption);
  for (const line of lines) entry(line.dotted ? "dotted" : "", line);
  for (const bar of bars) entry("bar", bar);
  if (shaded) entry("shaded", { text: shaded[2] });
}

function writeTicks(ticks, data) {
  const { names } = data;
  const room = Math.max(2, Math.floor((ticks.clientWidth || 600) / TICK_PIXELS));
  const every = Math.ceil(names.length / room);
  ticks.replaceChildren();
  for (let frame = 0; frame < names.length; frame += every) {
    const share = across(data, frame) / 10;
    const shift = frame === 0 ? 0 : share > 95 ? 100 : 50;
    add(ticks, "span", { style: `left: ${share}%; translate: -${shift}%` }, names[frame]);
  }
}

const players = new WeakMap();

export default function ({ data, parentElement, setTriggerValue }) {
  if (!players.has(parentElement)) players.set(parentElement, new Player(parentElement));
  const player = players.get(parentElement);
  player.update(data, setTriggerValue);
  return () => player.destroy();
}
