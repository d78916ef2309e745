// The cascade player: buttons, a scrubber and a chart. The server draws the frames. One request is
// under way at a time, so a fast drag skips frames and never queues them.

const ICONS = {
  First: "M6 5h2v14H6zM19 5v14L9 12z",
  Back: "M15.5 5 17 6.5 11.5 12l5.5 5.5L15.5 19l-7-7z",
  Play: "M8 5v14l11-7z",
  Pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  Next: "M8.5 5 7 6.5 12.5 12 7 17.5 8.5 19l7-7z",
  Last: "M16 5h2v14h-2zM5 5v14l10-7z",
};
const SPEEDS = [0.5, 1, 2, 4, 10];
const FRAME_MS = 1800;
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
    <svg class="chart" viewBox="0 0 1000 100" preserveAspectRatio="none" role="img"
      aria-label="Nodes and key nodes left over the steps"></svg>
    <input type="range" min="0" step="1" aria-label="Position in the run">
  </div>`;

class Player {
  playing = false;
  tickets = 0;

  constructor(parent) {
    const root = parent.appendChild(Object.assign(document.createElement("div"), { className: "player", innerHTML: TEMPLATE }));
    [this.range, this.speed, this.chart, this.readout] = ["input", "select", ".chart", ".readout"].map((s) => root.querySelector(s));
    const [first, back, play, next, last] = root.querySelectorAll("button");
    this.playButton = play;
    first.onclick = () => this.jump(0);
    back.onclick = () => this.jump(this.wanted - 1);
    play.onclick = () => (this.playing ? this.jump(this.wanted) : this.play());
    next.onclick = () => this.jump(this.wanted + 1);
    last.onclick = () => this.jump(this.data.last);
    this.range.oninput = () => this.jump(this.range.valueAsNumber, false);
    this.range.onchange = () => this.jump(this.range.valueAsNumber);
    this.speed.onchange = () => this.flight || this.scheduleNext();
    this.chart.onclick = (event) => {
      const box = this.chart.getBoundingClientRect();
      this.jump(Math.round(((event.clientX - box.left) / box.width) * this.data.last));
    };
    // Arrow keys and a presenter's clicker step, unless a control has the focus and needs them.
    this.onKey = (event) => {
      const step = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
      const busy = event.composedPath()[0].matches?.("input, select, textarea, [role=slider], [role=radio]");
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
    if (otherRun || data.ticket === this.flight?.ticket) this.flight = null;
    if (otherRun || (!this.flight && !this.unsent)) [this.wanted, this.unsent] = [data.frame, false];
    this.range.max = data.last;
    this.drawChart();
    this.showWanted();
    if (this.flight) return;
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
    this.timer = setTimeout(() => this.seek(this.wanted + 1, false), FRAME_MS / this.speed.value);
  }

  jump(frame, settled = true) {
    this.setPlaying(false);
    this.seek(frame, settled);
  }

  seek(frame, settled) {
    Object.assign(this, { wanted: Math.min(Math.max(frame, 0), this.data.last), settled, unsent: true });
    this.showWanted();
    if (!this.flight || performance.now() - this.flight.sent > LOST_REQUEST_MS) this.request();
  }

  request() {
    this.unsent = false;
    this.flight = { ticket: `${Date.now()} ${++this.tickets}`, sent: performance.now() };
    const seconds = (0.7 * FRAME_MS) / this.speed.value / 1000;
    this.send("seek", { frame: this.wanted, settled: this.settled, ticket: this.flight.ticket, seconds });
  }

  showWanted() {
    this.range.value = this.wanted;
    const x = (1000 * this.wanted) / this.data.last;
    this.chart.querySelector(".now").setAttribute("d", `M${x} 0V100`);
  }

  // Each measure has its own scale from zero. The peeling may run off the top: it would dwarf the rest.
  drawChart() {
    const { lines, last, peelWaves } = this.data;
    const top = ["nodes", "keys"].map((measure, i) =>
      Math.max(1, Math.min(lines[0][measure][0], 1.3 * lines[0].peeled[i] || Infinity)) * 1.04);
    const path = (line, measure, i) => line.frames
      .map((frame, j) => `${j ? "L" : "M"}${(1000 * frame) / last} ${98 - (98 * line[measure][j]) / top[i]}`).join("");
    this.chart.innerHTML = `<rect class="peel" width="${(1000 * peelWaves) / last}" height="100"/>` +
      lines.map((line) => ["nodes", "keys"].map((measure, i) =>
        `<path class="${measure}" stroke="${line.colour}" d="${path(line, measure, i)}"/>`).join("")).join("") +
      `<path class="now"/>`;
    this.readout.innerHTML = lines.map(({ title, colour, now }) => `<span style="--colour: ${colour}">
      <b>${title}</b> <i></i> ${now[0]} <i class="keys"></i> ${now[1]}</span>`).join("") +
      (peelWaves && lines.length === 1 ? `<span><i class="peel"></i> peeling to the p-core</span>` : "");
  }
}

const players = new WeakMap();

export default function ({ data, parentElement, setTriggerValue }) {
  if (!players.has(parentElement)) players.set(parentElement, new Player(parentElement));
  const player = players.get(parentElement);
  player.update(data, setTriggerValue);
  return () => player.destroy();
}
