// This module paints the nodes' names where there is room: the spotlight first, then what stands
// out, then the largest. A box is [left, top, right, bottom].

import { GHOST, lookOf } from "./marks.js";

const MOST_LABELS = 200, MOST_LETTERS = 24, FEW_NODES = 60;
const PIXELS_PER_LABEL = 1500, NARROW_PANEL = 450, EXAMPLES_APART = 7;

function overlap(a, b) {
  const across = Math.min(a[2], b[2]) - Math.max(a[0], b[0]), down = Math.min(a[3], b[3]) - Math.max(a[1], b[1]);
  return across > 0 && down > 0 ? across * down : 0;
}

export function isClear(box, boxes) {
  return !boxes.some((other) => overlap(box, other));
}

// `visible` lists the nodes on screen, largest first, and `taken` the boxes to keep out of.
// `crossing(v, dx, dy)` tells how bad it is for v's label to lie in that direction.
// The nodes of `first` stand in for the spotlight. Of `examples`, as many are named as fit well
// apart, even over other nodes.
export function paintLabels(ctx, view, visible, { taken = [], crossing = () => 0, roomy = null, first, examples = [] } = {}) {
  const { scene, width, height } = view;
  if (!scene.names) return;
  const lit = new Set(first ?? scene.spotlight);
  const present = visible.filter((v) => lookOf(view, v).presence > GHOST);
  const fits = roomy ?? ((nodes) => nodes.length * PIXELS_PER_LABEL * view.magnified ** 2 < width * height);
  const queue = new Set([
    ...visible.filter((v) => lit.has(v)),
    ...visible.filter((v) => lookOf(view, v).stands_out).slice(0, scene.discs ? 6 : 25),
    ...(scene.labelAll || fits(present) ? present : []),
    ...(scene.labelAll || fits(visible) ? visible : []),
  ]);
  const spaced = new Set(examples.filter((v) => !queue.has(v)));
  const few = !scene.discs && visible.length <= FEW_NODES;
  const sizes = width < NARROW_PANEL ? [14, 11] : [17, 13];
  const size = (few ? sizes[visible.length <= 16 ? 0 : 1] : 11) * view.magnified;
  ctx.save();
  Object.assign(ctx, {
    font: `600 ${size}px ${view.font}`,
    textAlign: "center",
    textBaseline: "top",
    lineJoin: "round",
    lineWidth: 3.5,
    strokeStyle: view.background,
    fillStyle: scene.palette.text[view.theme],
  });
  const square = (v, r) => [view.x(v) - r, view.y(v) - r, view.x(v) + r, view.y(v) + r];
  const nodeBoxes = scene.labelAll || fits(present) ? present.map((v) => square(v, view.radius(v))) : [];
  for (const v of [...[...queue].slice(0, MOST_LABELS), ...spaced]) {
    const name = scene.names[v], look = lookOf(view, v), x = view.x(v), y = view.y(v);
    const text = name.length > MOST_LETTERS ? `${name.slice(0, MOST_LETTERS - 1)}…` : name;
    const half = ctx.measureText(text).width / 2 + 1;
    const gap = lit.has(v) ? Math.max(view.radius(v), 6) * 1.2 + 6 : view.radius(v) * 1.2 + 2;
    const sides = [[0, gap], [0, -gap - size], [gap + half, -size / 2], [-gap - half, -size / 2]]
      .map(([dx, dy]) => [dx, dy, crossing(v, dx, dy + size / 2)])
      .sort((a, b) => a[2] - b[2]);
    const corners = [1, -1].flatMap((dx) => [0.6 * gap, -0.6 * gap - size].map((dy) => [dx * (0.6 * gap + half), dy]));
    const boxes = (spaced.has(v) ? sides.slice(0, 1) : [...sides, ...corners])
      .map(([dx, dy]) => [x + dx - half, y + dy, x + dx + half, y + dy + size])
      .filter((box) => box[0] >= 0 && box[2] <= width && box[1] >= 0 && box[3] <= height);
    const apart = spaced.has(v) ? EXAMPLES_APART * view.magnified : 0;
    const free = boxes.filter((box) => isClear(box.map((edge, i) => edge + (i < 2 ? -apart : apart)), taken));
    const needed = lit.has(v) || spaced.has(v) || look.stands_out || few || scene.labelAll;
    const covered = (box) => taken.reduce((sum, other) => sum + overlap(box, other), 0);
    const forced = () => boxes.sort((a, b) => covered(a) - covered(b))[0];
    const box = free.find((place) => isClear(place, nodeBoxes)) ?? (needed ? free[0] : undefined) ??
      (lit.has(v) || (scene.labelAll && look.presence > GHOST) ? forced() : undefined);
    if (!box) continue;
    taken.push(box);
    ctx.globalAlpha = look.presence > GHOST || lit.has(v) ? 1 : 0.68;
    ctx.strokeText(text, box[0] + half, box[1]);
    ctx.fillText(text, box[0] + half, box[1]);
  }
  ctx.restore();
}

// The text, cut short at a comma if it is a list, and else at a letter, until it fits.
export function shortened(ctx, text, width) {
  let short = text.slice(0, 120);
  while (short.length > 2 && ctx.measureText(short).width > width) {
    const comma = short.lastIndexOf(", ");
    const letters = Math.min(short.length - 2, Math.ceil((short.length * width) / ctx.measureText(short).width));
    short = `${comma > 0 ? short.slice(0, comma) : short.slice(0, letters).trimEnd()}…`;
  }
  return short;
}
