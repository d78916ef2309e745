// A slider with a bar over each stop, and one or two thumbs. The page hears of a thumb when it is
// let go. Other scripts hear of every move, by the event "pncore-slide", and may bring bars that
// arrive late, by "pncore-bars".

const TEMPLATE = `
  <div class="head"></div>
  <div class="body">
    <svg preserveAspectRatio="none" aria-hidden="true"></svg>
    <div class="note"></div>
    <div class="track"></div>
  </div>
  <div class="tip" hidden></div>`;
const KEY_STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 5, PageDown: -5, End: Infinity, Home: -Infinity };
// Of a height of 100: a bar that is not empty is at least this tall.
const LEAST_HEIGHT = 5;
// If the tallest bar is this many times the median, heights go by the square root, so that all show.
const WIDE_RANGE = 5;

function add(parent, tag, attributes = {}) {
  const child = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  return child;
}

const REMINDER_MS = 2000, MOST_ATTEMPTS = 3;

class Slider {
  // The stop of each thumb, and the values that were let go but have not come back from the page.
  at = [];
  unanswered = {};
  held = null;

  constructor(parent) {
    this.root = Object.assign(parent.appendChild(document.createElement("div")), { className: "slider", innerHTML: TEMPLATE });
    [this.head, this.body, this.chart, this.note, this.tip] =
      [".head", ".body", "svg", ".note", ".tip"].map((selector) => this.root.querySelector(selector));
    const { body } = this;
    body.onpointerdown = (event) => {
      if (event.button) return;
      event.preventDefault();
      body.setPointerCapture(event.pointerId);
      const stop = this.stopAt(event), [first, last] = [this.at[0], this.at.at(-1)];
      const thumb = stop > (first + last) / 2 ? this.at.length - 1 : 0;
      this.thumbs[thumb].focus({ preventScroll: true, focusVisible: false });
      this.hold(thumb, stop);
    };
    body.onpointermove = (event) => {
      if (body.hasPointerCapture(event.pointerId) && this.held) this.hold(this.held.thumb, this.stopAt(event));
      else this.showTip(this.stopAt(event));
    };
    body.onpointerup = () => this.letGo();
    // The browser has taken the touch for scrolling.
    body.onpointercancel = () => this.putBack();
    body.onpointerleave = () => this.showTip(null);
    this.onBars = ({ detail }) => {
      if (detail.key !== this.data.key) return;
      this.lateBars = detail.bars;
      this.drawBars();
      this.showThumbs();
    };
  }

  update(data, send) {
    const isOther = data.subject !== this.data?.subject || data.thumbs.length !== this.at.length;
    const earlier = this.at.map((stop) => this.data.stops[stop]);
    if (isOther) Object.assign(this, { held: null, lateBars: null });
    if (isOther || data.ticket === this.ticket) this.unanswered = {};
    Object.assign(this, { data, send });
    if (isOther) this.makeThumbs();
    this.at = data.thumbs.map(({ value }, i) => this.nearest(this.held?.thumb === i ? earlier[i] : (this.unanswered[i] ?? value)));
    this.drawBars();
    this.showThumbs();
    this.announce();
  }

  makeThumbs() {
    for (const thumb of this.thumbs ?? []) thumb.remove();
    this.head.replaceChildren();
    if (this.data.thumbs.length === 1) add(this.head, "span").textContent = this.data.thumbs[0].name;
    this.readouts = this.data.thumbs.map(() => add(this.head, "b", { class: "readout" }));
    this.thumbs = this.data.thumbs.map(({ name }, i) => {
      const thumb = add(this.body, "div", { class: "thumb", role: "slider", tabindex: 0, "aria-label": name });
      thumb.onkeydown = (event) => {
        if (event.key === "Escape") this.putBack();
        if (!KEY_STEPS[event.key] || event.altKey || event.metaKey || event.ctrlKey) return;
        event.preventDefault();
        this.hold(i, this.at[i] + KEY_STEPS[event.key]);
      };
      thumb.onkeyup = (event) => KEY_STEPS[event.key] && this.letGo();
      thumb.onblur = () => this.held?.thumb === i && this.letGo();
      return thumb;
    });
  }

  nearest(value) {
    const gaps = this.data.stops.map((stop) => Math.abs(stop - value));
    return gaps.indexOf(Math.min(...gaps));
  }

  stopAt({ clientX }) {
    const { left, width } = this.chart.getBoundingClientRect(), count = this.data.stops.length;
    return Math.min(Math.max(Math.floor(((clientX - left) / width) * count), 0), count - 1);
  }

  // The first and the last stop that a thumb can reach: it never meets the other.
  reach(thumb) {
    return [(this.at[thumb - 1] ?? -1) + 1, (this.at[thumb + 1] ?? this.data.stops.length) - 1];
  }

  hold(thumb, stop) {
    const [first, last] = this.reach(thumb), reached = Math.min(Math.max(stop, first), last);
    this.held ??= { thumb, from: this.data.stops[this.at[thumb]] };
    if (first <= last && reached !== this.at[thumb]) {
      this.at[thumb] = reached;
      this.showThumbs();
      this.announce();
    }
    // A tip would cover the readouts of two thumbs.
    this.showTip(this.at.length > 1 ? null : this.at[thumb]);
  }

  letGo() {
    if (!this.held) return;
    const { thumb, from } = this.held, value = this.data.stops[this.at[thumb]];
    this.held = null;
    this.showTip(null);
    this.announce();
    if (value === from) return;
    this.unanswered[thumb] = value;
    this.ticket = `${Date.now()} ${performance.now()}`;
    this.request(1);
  }

  // Under load a move can go unanswered, so it is sent again. The page acts on a ticket only once.
  request(attempt) {
    clearTimeout(this.reminder);
    if (!Object.keys(this.unanswered).length || !this.root.isConnected) return;
    this.send("moved", { values: { ...this.unanswered }, subject: this.data.subject, ticket: this.ticket, attempt });
    if (attempt < MOST_ATTEMPTS) this.reminder = setTimeout(() => this.request(attempt + 1), attempt * REMINDER_MS);
  }

  putBack() {
    if (this.held) this.hold(this.held.thumb, this.nearest(this.held.from));
    this.letGo();
  }

  announce() {
    const { key, stops } = this.data, detail = { key, values: this.at.map((stop) => stops[stop]), held: Boolean(this.held) };
    dispatchEvent(new CustomEvent("pncore-slide", { detail }));
  }

  get bars() {
    return this.lateBars ?? this.data.bars;
  }

  drawBars() {
    const { chart, bars, data: { stops } } = this, { heights, behind = [], rough = [] } = bars;
    const key = JSON.stringify([bars, stops.length]);
    if (key === this.drawn) return;
    this.drawn = key;
    const sizes = (behind.length ? behind : heights).filter(Boolean).sort((a, b) => a - b), top = sizes.at(-1);
    const power = top > WIDE_RANGE * sizes[sizes.length >> 1] ? 0.5 : 1, gap = stops.length > 60 ? 0 : 0.16;
    const bar = (value, stop, name) => {
      const height = value ? Math.max(100 * (value / top) ** power, LEAST_HEIGHT) : 0;
      return add(chart, "rect", { class: name, x: stop + gap / 2, width: 1 - gap, y: 100 - height, height });
    };
    chart.replaceChildren();
    chart.setAttribute("viewBox", `0 0 ${stops.length} 100`);
    chart.classList.toggle("stale", Boolean(bars.stale));
    for (const [stop, value] of behind.entries()) bar(value, stop, "behind");
    this.rects = heights.map((value, stop) => bar(value, stop, rough[stop] ? "bar rough" : "bar"));
    this.note.textContent = bars.note ?? "";
    this.root.dataset.bars = bars.stale ? 0 : heights.filter((value) => value !== null).length;
    this.root.dataset.stops = stops.length;
  }

  showThumbs() {
    const { stops, thumbs } = this.data;
    thumbs.forEach(({ texts, colour }, i) => {
      const stop = this.at[i], text = texts[stop] ?? String(stops[stop]), [first, last] = this.reach(i);
      const tip = thumbs.length === 1 && this.bars.tips?.[stop];
      Object.assign(this.thumbs[i], {
        ariaValueMin: stops[first], ariaValueMax: stops[last], ariaValueNow: stops[stop], ariaValueText: tip || text,
      });
      this.thumbs[i].style.left = `${(100 * (stop + 0.5)) / stops.length}%`;
      this.readouts[i].textContent = text;
      for (const part of [this.thumbs[i], this.readouts[i]]) part.style.setProperty("--colour", themed(colour));
    });
    // One thumb colours its own bar. Two colour all the bars from themselves outwards.
    this.rects.forEach((rect, stop) => {
      const outer = stop <= this.at[0] ? 0 : stop >= this.at[1] ? 1 : -1;
      const thumb = thumbs[thumbs.length > 1 ? outer : this.at.indexOf(stop)];
      rect.style.fill = thumb ? themed(thumb.colour) : "";
    });
  }

  showTip(stop) {
    const text = this.bars.tips?.[stop];
    this.tip.hidden = !text;
    this.tip.textContent = text ?? "";
  }
}

function themed(colour) {
  return colour ? `light-dark(${colour.join()})` : "var(--st-primary-color)";
}

const sliders = new WeakMap();

export default function ({ data, parentElement, setStateValue }) {
  if (!sliders.has(parentElement)) sliders.set(parentElement, new Slider(parentElement));
  const slider = sliders.get(parentElement);
  addEventListener("pncore-bars", slider.onBars);
  slider.update(data, setStateValue);
  return () => removeEventListener("pncore-bars", slider.onBars);
}
