// This module paints each disc's name and count. The layout leaves room for them; on a smaller
// screen, the smaller discs lose first their name and then their count, so that no two labels overlap.

import { isClear, shortened } from "../labels.js";
import { circle } from "../marks.js";

const SMALLEST_FONT = 11, LARGEST_FONT = 16;
// The layout allows for digits of this width, in ems. A wider font is set a little smaller.
const DIGIT_WIDTH = 0.5;

const NUMBERS = new Intl.NumberFormat("en");
const tallies = new WeakMap();

// For each disc, how many of its nodes have each mark.
export function tally({ scene, codes }) {
  if (!tallies.has(codes)) {
    tallies.set(codes, scene.discs.map(({ start, end }) => {
      const counts = new Uint32Array(scene.looks.length);
      for (let v = start; v < end; v++) counts[codes[v]]++;
      return counts;
    }));
  }
  return tallies.get(codes);
}

function insideCounts(view) {
  const { counted, discs, looks } = view.scene;
  if (!counted) return tally(view).map((counts) => counts.reduce((sum, n, code) => sum + (looks[code].inside ? n : 0), 0));
  if (!tallies.has(counted)) tallies.set(counted, discs.map(({ start, end }) => counted.subarray(start, end).reduce((a, b) => a + b)));
  return tallies.get(counted);
}

// The dot before a disc's count has the colour of the core with most members on the disc.
function markerOf(view, disc) {
  const { looks, palette, colouring } = view.scene, counts = tally(view)[disc];
  if (colouring) return palette.neutral;
  let most = looks.reduce((sum, look, code) => sum + (look.inside && !look.further ? counts[code] : 0), 0);
  let { colour } = looks.find((look) => look.inside);
  looks.forEach((look, code) => {
    if (look.further && counts[code] > most) [most, colour] = [counts[code], look.colour];
  });
  return colour;
}

function coversDisc(box, { x, y, radius }) {
  return Math.hypot(Math.max(box[0] - x, x - box[2], 0), Math.max(box[1] - y, y - box[3], 0)) < radius - 3;
}

function metricsOf(ctx, { scene: { label }, scale, font }) {
  const grown = Math.min(Math.max(label.fontSize * scale, SMALLEST_FONT), LARGEST_FONT) / label.fontSize;
  ctx.font = `100px ${font}`;
  const size = label.fontSize * grown * Math.min(Math.sqrt((100 * DIGIT_WIDTH) / ctx.measureText("0").width), 1);
  return { size, grown, line: (label.height * grown - 2) / 2, titleFont: `600 ${size}px ${font}`, countFont: `${size}px ${font}` };
}

// Under its disc. A disc whose centre is in view keeps its label in view.
function boxUnder(view, { x, y, radius }, width, lines, { line, grown }) {
  const { label } = view.scene, half = width / 2 + 3, height = lines * line + 2;
  const top = y + radius - Math.min(label.inset * radius, label.mostInset * grown) + 2;
  const inView = x > 0 && x < view.width && y < view.height;
  const middle = inView ? Math.min(Math.max(x, half + 1), view.width - half - 1) : x;
  const upper = inView ? Math.min(top, view.height - height - 1) : top;
  return [middle - half, upper, middle + half, upper + height];
}

function placeLabels(ctx, view, metrics) {
  const { scene: { label, titles }, discs } = view, usual = label.width * metrics.grown;
  const reserved = discs.map((disc) => boxUnder(view, disc, usual, 2, metrics)), taken = [];
  const insides = insideCounts(view);
  return discs.map((disc, i) => {
    const inside = insides[i];
    const count = `${NUMBERS.format(inside)} of ${NUMBERS.format(disc.size)}`;
    ctx.font = metrics.countFont;
    const countWidth = ctx.measureText(count).width + 0.8 * metrics.size;
    ctx.font = metrics.titleFont;
    for (const share of [...label.titleWidths, 0]) {
      const title = share ? shortened(ctx, titles[i], share * usual) : "";
      const box = boxUnder(view, disc, Math.max(ctx.measureText(title).width, countWidth), share ? 2 : 1, metrics);
      if (!isClear(box, share > 1 ? [...taken, ...reserved.slice(i + 1)] : taken)) continue;
      if (discs.some((other) => other !== disc && coversDisc(box, other))) continue;
      taken.push(box);
      return { box, title, count, countWidth, marker: markerOf(view, i) };
    }
    return null;
  });
}

// Returns the labels' boxes, with null for a disc that has none.
export function paintDiscLabels(ctx, view) {
  const { scene: { palette }, theme } = view, metrics = metricsOf(ctx, view), { size, line } = metrics;
  ctx.save();
  ctx.textBaseline = "middle";
  const labels = placeLabels(ctx, view, metrics);
  for (const { box: [left, top, right, bottom], title, count, countWidth, marker } of labels.filter(Boolean)) {
    const middle = (left + right) / 2;
    ctx.beginPath();
    ctx.roundRect(left, top, right - left, bottom - top, 5);
    Object.assign(ctx, { fillStyle: view.background, globalAlpha: 0.86 });
    ctx.fill();
    Object.assign(ctx, { fillStyle: marker[theme], globalAlpha: 1 });
    circle(ctx, middle - countWidth / 2 + 0.27 * size, bottom - line / 2 - 1.5, 0.27 * size);
    ctx.fill();
    Object.assign(ctx, { fillStyle: palette.text[theme], font: metrics.countFont, textAlign: "right" });
    ctx.fillText(count, middle + countWidth / 2, bottom - line / 2 - 1);
    Object.assign(ctx, { font: metrics.titleFont, textAlign: "center" });
    ctx.fillText(title, middle, top + line / 2 + 1.5);
  }
  ctx.restore();
  return labels.map((label) => label?.box ?? null);
}
