// This module offers the viewer and the board to their components. Both outlive their mount in the
// page, so no rerun can reset the zoom or the undo history.

import { Camera } from "../../viz/render/web/camera.js";
import { PieceStore } from "../../viz/render/web/scene.js";
import { Viewer } from "../../viz/render/web/viewer.js";
import { Board } from "./board/board.js";
import { preloadWhenQuiet } from "./preload.js";

const COOKIE_SECONDS = 400 * 24 * 3600, PATIENCE_MS = 250;

const viewers = new Map(), cameras = new Map(), shown = new Map(), waiting = new Map();
const store = new PieceStore();
let board;

function kept(map, name, make) {
  if (!map.has(name)) map.set(name, make());
  return map.get(name);
}

function isDark(colour) {
  const probe = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  probe.fillStyle = colour;
  probe.fillRect(0, 0, 1, 1);
  return probe.getImageData(0, 0, 1, 1).data[1] < 128;
}

// A piece that is missing may be about to arrive with another drawing of the page. If it does not,
// the run that sent it was overtaken before the page showed it, and the server is asked again.
function mount(component) {
  const { data: { options }, parentElement, setTriggerValue } = component;
  store.capacity = options.keptPieces;
  waiting.delete(options.name);
  for (const one of [component, ...waiting.values()]) {
    const scene = store.assemble(one.data.payload);
    waiting.set(one.data.options.name, one);
    if (!scene) continue;
    waiting.delete(one.data.options.name);
    show(scene, one);
  }
  if (!waiting.has(options.name)) return;
  setTimeout(() => {
    if (waiting.get(options.name) !== component) return;
    waiting.delete(options.name);
    if (parentElement.isConnected) setTriggerValue("event", { kind: "lost", held: [...store.pieces.keys()] });
  }, PATIENCE_MS);
}

function show(scene, { data: { payload, options }, parentElement, setTriggerValue }) {
  const send = (kind, values) => setTriggerValue("event", { kind, values, nodes: payload.keys.places });
  const camera = kept(cameras, options.camera, () => new Camera());
  const viewer = kept(viewers, options.name, () => new Viewer(camera));
  // On a phone the width sets the height, which leaves the finger some page to scroll by.
  viewer.element.style.height = `max(300px, min(100vh - ${options.beside}px - var(--notices, 0px), 120vw))`;
  const moved = viewer.element.parentNode !== parentElement;
  if (moved) parentElement.append(viewer.element);
  const style = getComputedStyle(parentElement.host);
  const background = style.getPropertyValue("--st-background-color");
  const handler = (kind) => (options.events.includes(kind) ? (...values) => send(kind, values) : null);
  const handlers = { onNode: handler("node"), onDisc: handler("disc"), onBand: handler("band"), onSelect: handler("select") };
  // Streamlit calls a component again for runs that change nothing in it.
  const content = JSON.stringify([payload.marks, payload.keys, options, background]);
  if (!moved && content === shown.get(viewer)) {
    Object.assign(viewer.options, handlers);
    return;
  }
  shown.set(viewer, content);
  viewer.show(scene, { ...options, ...handlers, background, dark: isDark(background), font: style.getPropertyValue("--st-font") });
  dispatchEvent(new Event("pncore-shown"));
}

function mountBoard({ data, parentElement, setStateValue }) {
  board ??= new Board();
  if (board.element.parentNode !== parentElement) parentElement.append(board.element);
  const background = getComputedStyle(parentElement.host).getPropertyValue("--st-background-color");
  board.receive(data, setStateValue, Number(isDark(background)));
}

function keepToken({ name, token }) {
  try {
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store needs HTTPS
    document.cookie = `${name}=${token}; path=/; max-age=${COOKIE_SECONDS}; SameSite=Lax`;
    localStorage.setItem(name, token);
  } catch {
    // The browser forbids storage, so its uploads last as long as this page.
  }
}

export default function ({ data }) {
  keepToken(data);
  if (!globalThis.pncore) preloadWhenQuiet(data.plotly, () => [...viewers.values()].reduce((sum, one) => sum + one.frames, 0));
  globalThis.pncore ??= { mount, mountBoard, viewers };
  dispatchEvent(new Event("pncore-ready"));
}
