// Fetches the bars of the sliders for p and n from `sidebar/bars.py`, and makes the drawing and its
// figures follow the thumbs. The figures are always those of the picture on the canvas: both change
// in one task, whether the page or a thumb changes them.

const TICK_MS = 50, LOST_REQUEST_MS = 5000;
// The page must rest this long before a request. The pauses between requests grow.
const REST_MS = 150, FIRST_PAUSE_MS = 200, LONGEST_PAUSE_MS = 2000, PAUSE_GROWTH = 1.3;
// A request sent just after the user has asked for another page could overrule that.
const LEAVING_MS = 1500;
const KEPT_STORES = 4, KEPT_BARS = 1500;

const cellOf = ({ p, n }) => `${p} ${n}`;

// The bars of one series of cores, with their previews of one drawing.
class Store {
  bars = new Map();
  // The settings around which no bar is missing.
  done = new Set();

  take(answer) {
    if (this.bars.size > KEPT_BARS) for (const all of [this.bars, this.done]) all.clear();
    else if (answer.done) this.done.add(cellOf(answer));
    for (const [cell, bar] of Object.entries(answer.bars ?? {})) this.bars.set(cell, bar);
    this.common ??= answer.common;
  }

  // Each drawn node's mark at a setting.
  codes(setting, count) {
    const { runStarts, coreness, marks } = this.common, codes = new Uint8Array(count);
    for (const [i, start] of runStarts.entries()) {
      codes.fill(coreness[i] >= setting.p ? marks.member : marks.peeled, start, runStarts[i + 1]);
    }
    let v = 0;
    for (const gap of this.bars.get(cellOf(setting)).preview.gaps) {
      v += gap;
      codes[v] = marks.removed;
    }
    return codes;
  }
}

// Joiners and leavers are a first wave, which shows their own marks for a moment.
function changeFrom({ codes: earlier, looks }, codes, { joined, left }) {
  const inside = Uint8Array.from(looks, (look) => look.inside);
  const before = new Uint8Array(codes.length), wave = new Uint8Array(codes.length);
  for (let v = 0; v < codes.length; v++) {
    if (inside[codes[v]] === inside[earlier[v]]) continue;
    before[v] = inside[codes[v]] ? joined : left;
    wave[v] = 1;
  }
  return { before, wave };
}

// Writes names and values into the strip of figures. Without any, it gets its own text back.
function writeFigures(figures) {
  const strip = document.querySelector(".figures.live");
  if (!strip) return;
  const cells = [...strip.children].map((cell) => [cell.lastElementChild, cell.firstElementChild]);
  strip.own ??= cells.map((parts) => parts.map((part) => part.textContent));
  for (const [i, texts] of (figures ?? strip.own).entries()) {
    for (const [j, part] of (cells[i] ?? []).entries()) if (part.textContent !== texts[j]) part.textContent = texts[j];
  }
}

class Bars {
  stores = new Map();
  // For each slider, the bars that it shows and what they are of.
  rows = {};
  thumbs = {};
  notBefore = 0;

  constructor() {
    addEventListener("pncore-slide", ({ detail: { key, values, held } }) => {
      const name = { slider_p: "p", slider_n: "n" }[key];
      if (!name) return;
      this.thumbs[name] = values[0];
      this.sliding = held;
      this.repaint();
      this.showBars();
    });
    addEventListener("pncore-shown", () => this.repaint());
    for (const type of ["pointerdown", "pointerup", "pointercancel", "keydown", "keyup", "click", "popstate"]) {
      addEventListener(type, (event) => this.noteInput(event), true);
    }
    new MutationObserver(() => this.showFigures()).observe(document.body, { childList: true, subtree: true });
    setInterval(() => this.askIfDue(), TICK_MS);
  }

  // The viewer on the page that shows a core with its figures, if there is one.
  get viewer() {
    return [...(globalThis.pncore?.viewers.values() ?? [])].find(({ element, options }) => options?.core && element.isConnected);
  }

  // What the browser would ask for now.
  get subject() {
    const { series, p, n } = this.data, core = this.viewer?.options.core;
    return { series, p, n, view: core?.series === series ? core.view : "" };
  }

  store({ series, view }) {
    const key = `${series} ${view}`, store = this.stores.get(key) ?? new Store();
    this.stores.delete(key);
    this.stores.set(key, store);
    if (this.stores.size > KEPT_STORES) this.stores.delete(this.stores.keys().next().value);
    return store;
  }

  // The settings of a slider's bars.
  cells(name) {
    const { p, n, stops } = this.data;
    return stops[name].map((value) => cellOf({ p, n, [name]: value }));
  }

  update(data, send) {
    // Another network's bars would say nothing, even dimmed.
    if (data.network !== this.data?.network) this.rows = {};
    Object.assign(this, { data, send });
    if (this.request && data.answer?.ticket === this.request.ticket) {
      this.request = null;
      this.store(data.answer).take(data.answer);
      this.notBefore = Math.max(this.notBefore, performance.now() + this.pause);
      this.pause = Math.min(this.pause * PAUSE_GROWTH, LONGEST_PAUSE_MS);
      this.repaint();
    }
    this.showBars();
  }

  noteInput({ type, target }) {
    if (type.startsWith("pointer")) this.pressed = type === "pointerdown";
    const isLeaving = type === "popstate" || target.closest?.("a[href]");
    if (isLeaving || !this.sliding) this.quietUntil = Math.max(this.quietUntil ?? 0, performance.now() + (isLeaving ? LEAVING_MS : REST_MS));
  }

  askIfDue() {
    if (!this.send || document.hidden) return;
    const now = performance.now(), { subject } = this, store = this.store(subject), name = JSON.stringify(subject);
    if (name !== this.asking) Object.assign(this, { asking: name, request: null, pause: FIRST_PAUSE_MS, notBefore: 0 });
    if (store.done.has(cellOf(subject))) return;
    if (document.querySelector("[data-test-script-state]:not([data-test-script-state=notRunning])")) {
      this.quietUntil = Math.max(this.quietUntil ?? 0, now + REST_MS);
    }
    // An answer makes Streamlit render, which would jolt a drag. A thumb that lacks its bar needs it more.
    if (this.sliding ? store.bars.get(cellOf(this.thumbs))?.isFinal : this.pressed) return;
    if (now < this.notBefore || now < this.quietUntil || now < this.request?.ticket + LOST_REQUEST_MS) return;
    const held = [...this.cells("p"), ...this.cells("n")].map((cell) => [cell, store.bars.get(cell)?.round ?? 0]);
    this.request = { ...subject, ticket: now, held: Object.fromEntries(held), lacksCommon: !store.common };
    this.send("ask", this.request);
  }

  showBars() {
    if (!this.data) return;
    const { subject } = this, store = this.store(subject);
    for (const [name, other] of ["pn", "np"]) {
      const of = `${subject.series} ${subject[other]} ${this.data.stops[name]}`, last = this.rows[name];
      // Another drawing of the same cores needs other previews, but keeps the sizes.
      let row = this.cells(name).map((cell, i) => store.bars.get(cell) ?? (last?.of === of ? last.row[i] : null));
      // The last setting's bars stay, dimmed, until more has arrived than the bar at the thumb.
      const stale = row.filter(Boolean).length < 2 && last?.of !== of && last?.row.length === row.length;
      if (stale) row = last.row;
      else this.rows[name] = { of, row };
      const standIn = !stale && row.find((bar) => bar?.standIn)?.standIn;
      const bars = {
        heights: row.map((bar) => bar?.size ?? null),
        behind: row.map((bar) => bar?.pCore ?? null),
        rough: row.map((bar) => Boolean(bar?.standIn)),
        tips: stale ? [] : row.map((bar) => bar?.tip),
        note: standIn ? `pale bars: ${standIn}'s` : "",
        stale,
      };
      dispatchEvent(new CustomEvent("pncore-bars", { detail: { key: `slider_${name}`, bars } }));
    }
  }

  // Paints the thumbs' setting if its bar is there. Otherwise the last picture stays, with its figures.
  repaint() {
    const { viewer, thumbs } = this, core = viewer?.options.core;
    if (core?.view && core.series === this.data?.series) {
      const store = this.store(core), cell = cellOf(thumbs), { scene, options } = viewer;
      const page = scene.page ?? { scene, stamp: options.stamp };
      const bar = cell === cellOf(core) ? undefined : store.bars.get(cell);
      if (bar !== scene.bar && (bar || cell === cellOf(core)) && store.common) {
        const codes = bar ? store.codes(thumbs, scene.count) : page.scene.codes;
        const changes = bar && { ...bar.preview.scene, rule: { ...thumbs }, counts: null, codesKey: `${core.view} ${core.series} ${cell} ${bar.round}` };
        const next = { ...page.scene, ...changes, ...changeFrom(scene, codes, store.common.marks), codes, page, bar };
        viewer.show(next, { ...options, stamp: bar ? `preview ${cell}` : page.stamp });
      }
    }
    this.showFigures();
  }

  showFigures() {
    const { viewer } = this, preview = viewer?.scene.bar?.preview;
    writeFigures(preview?.figures ?? viewer?.options.core.figures);
    document.body.toggleAttribute("data-preview", Boolean(preview));
  }
}

export default function ({ data, setTriggerValue }) {
  // The bars outlast the component, which each page mounts anew.
  globalThis.pncoreBars ??= new Bars();
  const bars = globalThis.pncoreBars;
  bars.update(data, setTriggerValue);
  bars.thumbs = { p: data.p, n: data.n, ...bars.thumbs };
  return () => {
    if (bars.send === setTriggerValue) bars.send = null;
  };
}
