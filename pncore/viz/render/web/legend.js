// This module writes the legend under the drawing, and the tooltip's text.

import { element } from "./dom.js";
import { tally } from "./map/disc_labels.js";
import { edgeStyle, paintMark, paintMarkedLines, strokeLine } from "./marks.js";
import { describeEdge, describeTie } from "./scores.js";

const SWATCH_SCALE = 3;

function addEntry(parent, text, width, draw) {
  const entry = element("span", "", parent);
  const swatch = Object.assign(element("canvas", "", entry), { width: SWATCH_SCALE * width, height: SWATCH_SCALE * 16 });
  swatch.style.width = `${width}px`;
  const ctx = swatch.getContext("2d");
  ctx.scale(SWATCH_SCALE, SWATCH_SCALE);
  draw(ctx);
  element("span", "", entry, text);
}

function mapHint({ curves }, split) {
  const hasMinorBands = curves.some((curve) => !(split ? curve.major_in_layer : curve.major));
  const hints = [split && "Rims: edges inside", hasMinorBands && `Strongest bands only${split ? "" : ": point at a disc for more"}`];
  return hints.filter(Boolean).join(". ");
}

// When colour shows an attribute, the marks are grey: only their shapes still mean anything.
export function writeLegend(legend, viewer) {
  const { scene, theme, background } = viewer, { palette, colouring } = scene;
  const strokes = [...new Set(scene.markedEdges.map(({ stroke }) => stroke))];
  const hint = scene.curves ? mapHint(scene, viewer.options.split) : "";
  const key = JSON.stringify([scene.legend, theme, background, scene.keys.colouring, strokes, hint]);
  if (key === legend.key) return;
  legend.key = key;
  legend.replaceChildren();
  const marks = element("div", "", legend);
  palette.layerNames.forEach((text, layer) => {
    addEntry(marks, text, 22, (ctx) => {
      edgeStyle(ctx, viewer, layer, 2);
      strokeLine(ctx, 0, 8, 22, 8);
    });
  });
  for (const stroke of strokes.map((name) => scene.strokes[name])) {
    addEntry(marks, stroke.legend, 22, (ctx) => paintMarkedLines(ctx, viewer, stroke, 0, [[0, 8, 22, 8]]));
  }
  for (const [code, text] of scene.legend) {
    const look = scene.looks[code], colour = colouring ? palette.neutral : look.colour;
    addEntry(marks, text, 16, (ctx) => paintMark(ctx, look, 8, 8, 5.2, colour[theme], background));
  }
  if (hint) element("span", "hint", marks, hint);
  if (!colouring) return;
  const colours = element("div", "colours", legend);
  element("b", "", colours, colouring.title);
  for (const [colour, text] of colouring.legend) {
    addEntry(colours, text, 12, (ctx) => {
      ctx.fillStyle = colour[theme];
      ctx.fillRect(0, 3, 12, 10);
    });
  }
}

function plural(number, noun, nouns = `${noun}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? noun : nouns}`;
}

// `count` picks a number from the table of one sign's edges between discs.
function edgeCounts(scene, count) {
  const [friendly, hostile] = scene.edgeCounts.map(count);
  return `${plural(friendly, "friendship")}, ${plural(hostile, "hostility", "hostilities")}`;
}

function describeNode({ scene, codes }, v) {
  const { names, labels, friends, foes, attributes = [], colouring } = scene;
  const cells = attributes.map(({ name, texts, codes: cell }) => [name, texts[cell[v]]]);
  if (colouring && !cells.some(([name]) => name === colouring.title)) {
    cells.unshift([colouring.title, colouring.names[colouring.classes[v]]]);
  }
  return [
    labels && labels[v] !== names[v] ? `${names[v]} (${labels[v]})` : (names?.[v] ?? "A node"),
    friends && `${plural(friends[v], "friend")}, ${plural(foes[v], "foe")}`,
    scene.legend.find(([code]) => code === codes[v])?.[1],
    describeTie(scene, v),
    ...cells.filter(([, text]) => text).map(([name, text]) => `${name}: ${text}`),
  ];
}

function describeDisc(viewer, disc) {
  const { scene } = viewer, counts = tally(viewer)[disc];
  return [
    scene.titles[disc],
    plural(scene.discs[disc].size, "node"),
    ...scene.legend.filter(([code]) => counts[code]).map(([code, text]) => `${text}: ${counts[code].toLocaleString("en")}`),
    `Within: ${edgeCounts(scene, (table) => table[disc][disc])}`,
    `With others: ${edgeCounts(scene, (table) => table[disc].reduce((a, b) => a + b) - table[disc][disc])}`,
  ];
}

// A heading, and lines of text.
export function describe(viewer, { node, disc, curve, edge }) {
  if (edge !== undefined) return describeEdge(viewer.scene, edge);
  if (node !== undefined) return describeNode(viewer, node).filter(Boolean);
  if (disc !== undefined) return describeDisc(viewer, disc);
  const { scene } = viewer, { first, second } = curve;
  return [`${scene.titles[first]} and ${scene.titles[second]}`, edgeCounts(scene, (table) => table[first][second])];
}
