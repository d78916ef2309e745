// The page of a saved cascade. It gives the player the frames that the dashboard's server would.

import { element } from "../web/dom.js";
import { PieceStore, unpack } from "../web/scene.js";
import { Viewer } from "../web/viewer.js";
import { Player } from "./player.js";

const FRAME_MS = 1800;

function changed(array, { at, to }) {
  for (let i = 0; i < at.length; i++) array[at[i]] = to[i];
  return array;
}

function sceneAt({ frames, pieces, count }, store, frame) {
  const { marks, keys, changes } = frames[frame], codes = new Uint8Array(count);
  for (const earlier of frames.slice(0, frame + 1)) changed(codes, earlier.changes.codes);
  return Object.assign(store.assemble({ marks: { ...frames[0].marks, ...marks, codes: [] }, keys, pieces }), {
    codes,
    count,
    codesKey: frame,
    before: changed(codes.slice(), changes.before),
    wave: changed(new Uint32Array(count), changes.wave),
  });
}

function writeStory(section, { story, table }) {
  section.replaceChildren();
  element("h1", "", section, story.heading);
  element("p", "", section, story.reason);
  const list = element("ul", "", section);
  for (const detail of story.details) element("li", "", list, detail);
  if (!table) return;
  const grid = element("table", "", section);
  for (const [i, cells] of table.entries()) {
    const row = element("tr", "", grid);
    for (const cell of cells) element(i ? "td" : "th", "", row, cell);
  }
}

// What `ui/widgets/player.py` sends.
function playerData({ frames, chart }, frame, ticket) {
  const last = frames.length - 1;
  const lines = ["node", "key node"].map((noun, i) => {
    const values = chart.counts[i], now = values[frame];
    const text = `${now.toLocaleString("en")} ${noun}${now === 1 ? "" : "s"}`;
    return { frames: [...values.keys()], values, text, title: i ? "" : chart.title, dotted: i > 0, colour: chart.colour, top: chart.tops[i] };
  });
  return {
    run: "saved", frame, ticket, last, reachable: last, frameTime: FRAME_MS, lines, bars: [], names: [],
    shaded: [0, chart.peeling, chart.peeling ? "peeling to the p-core" : ""],
    label: "Position in the run", chartLabel: "Nodes and key nodes left over the steps", chartHeight: 44,
  };
}

export function showPage(run) {
  const [nav, main, story, split] = ["nav", "main", ".story", "#split"].map((name) => document.querySelector(name));
  const store = new PieceStore(), viewer = new Viewer(), player = new Player(nav);
  const dark = matchMedia("(prefers-color-scheme: dark)");
  for (const frame of run.frames) frame.changes = unpack(frame.changes);
  let draw;
  const seek = (_, { frame, ticket, seconds }) => {
    const scene = sceneAt(run, store, frame);
    draw = () => viewer.show(scene, { split: split.checked, dark: dark.matches, font: "sans-serif", stamp: String(frame), waveTime: 1000 * seconds });
    draw();
    writeStory(story, run.frames[frame]);
    player.update(playerData(run, frame, ticket), seek);
  };
  main.prepend(viewer.element);
  split.onchange = () => draw();
  dark.onchange = () => draw();
  seek("seek", { frame: 0, seconds: 0 });
}
