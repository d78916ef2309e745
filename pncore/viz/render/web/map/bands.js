// This module paints the bands between the map's discs. A hostile band has a dashed line along it.

import { edgeStyle } from "../marks.js";

const SAMPLES = 32, OUTLINE_POINTS = 48, REACH_PIXELS = 3;

function pointsOf(view, { first, second, x, y }) {
  return [view.discs[first], { x: view.left + x * view.sx, y: view.top + y * view.sy }, view.discs[second]];
}

export function pointAlong(view, curve, t) {
  const [start, control, end] = pointsOf(view, curve);
  const mix = (axis) => (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t * t * end[axis];
  return { x: mix("x"), y: mix("y") };
}

// Bands grow more slowly than the zoom, or they would soon fill the panel.
function widthOf(view, curve) {
  const width = view.layers.length > 1 ? curve.width : curve.width_in_layer;
  return Math.max((width * view.scale) / Math.max(view.zoom, 1) ** 0.6, 1);
}

function isPointedAt({ hovered }, { first, second }) {
  if (hovered?.curve) return hovered.curve.first === first && hovered.curve.second === second;
  return hovered?.disc === first || hovered?.disc === second;
}

// A layer's own panel has room for more bands of its sign than the overview of both.
function shownCurves(view) {
  const { scene, layers } = view, isStrong = (curve) => (layers.length > 1 ? curve.major : curve.major_in_layer);
  return scene.curves.filter((curve) => layers.includes(Number(curve.hostile)) && (isStrong(curve) || isPointedAt(view, curve)));
}

// The bands on view, each with the middle of its stretch between the rims.
export function bandTargets(view) {
  return shownCurves({ ...view, hovered: null }).map((curve) => ({ curve, ...outlineOf(view, curve).line[OUTLINE_POINTS / 2] }));
}

function beyondRim({ x, y }, disc) {
  return Math.hypot(x - disc.x, y - disc.y) - disc.radius;
}

// Where a curve crosses the rim of the disc that is centred on its point `inner`.
function rimCrossing(view, curve, disc, inner) {
  let [inside, outside] = [inner, 1 - inner];
  for (let i = 0; i < 16; i++) {
    const middle = (inside + outside) / 2;
    if (beyondRim(pointAlong(view, curve, middle), disc) < 0) inside = middle;
    else outside = middle;
  }
  return inside;
}

// The rule of `bands.outline`: the middle line and the polygon, from rim to rim.
function outlineOf(view, curve) {
  const { flare } = view.scene, [start, , end] = pointsOf(view, curve), width = widthOf(view, curve);
  const first = rimCrossing(view, curve, start, 0), last = rimCrossing(view, curve, end, 1);
  const line = Array.from({ length: OUTLINE_POINTS + 1 }, (_, i) =>
    pointAlong(view, curve, first + ((last - first) * i) / OUTLINE_POINTS));
  const side = (sign) => line.map((point, i) => {
    const beyond = Math.max(Math.min(beyondRim(point, start), beyondRim(point, end)), 0);
    const half = sign * (width / 2) * (1 + flare.share * Math.exp(-beyond / view.scale / flare.length));
    const [from, to] = [line[i - 1] ?? point, line[i + 1] ?? point];
    const heading = Math.atan2(to.y - from.y, to.x - from.x);
    const x = point.x - half * Math.sin(heading), y = point.y + half * Math.cos(heading);
    const disc = i === 0 ? start : i === OUTLINE_POINTS && end;
    if (!disc) return { x, y };
    const shrunk = disc.radius / Math.hypot(x - disc.x, y - disc.y);
    return { x: disc.x + (x - disc.x) * shrunk, y: disc.y + (y - disc.y) * shrunk };
  });
  return { line, polygon: [...side(1), ...side(-1).reverse()] };
}

function trace(ctx, points) {
  ctx.beginPath();
  for (const { x, y } of points) ctx.lineTo(x, y);
}

// Bands lie over the discs that they only pass, or they would seem to end there.
export function paintBands(ctx, view, dimmed) {
  const pointing = view.hovered?.curve || view.hovered?.disc !== undefined;
  const { palette } = view.scene, usual = view.layers.length > 1 ? 1 : 1.35;
  ctx.save();
  for (const curve of shownCurves(view)) {
    const strength = isPointedAt(view, curve) ? 1.7 * usual : pointing || dimmed ? 0.3 : usual;
    const { line, polygon } = outlineOf(view, curve);
    trace(ctx, polygon);
    ctx.fillStyle = palette.layers[Number(curve.hostile)][view.theme];
    ctx.globalAlpha = strength * palette.bandOpacity[view.theme];
    ctx.fill();
    if (!curve.hostile) continue;
    trace(ctx, line);
    edgeStyle(ctx, view, 1, Math.min(0.8 + widthOf(view, curve) / 12, 1.8));
    ctx.globalAlpha = Math.min(0.8 * strength, 1);
    ctx.stroke();
  }
  ctx.restore();
}

function distanceTo(view, curve, { x, y }) {
  let least = Infinity;
  for (let i = 0, from = pointAlong(view, curve, 0); i < SAMPLES; i++) {
    const to = pointAlong(view, curve, (i + 1) / SAMPLES), dx = to.x - from.x, dy = to.y - from.y;
    const t = Math.min(Math.max(((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy), 0), 1);
    least = Math.min(least, Math.hypot(from.x + t * dx - x, from.y + t * dy - y));
    from = to;
  }
  return least;
}

// Of the bands under a point, the one whose middle line is nearest.
export function curveAt(view, point) {
  const near = shownCurves(view)
    .map((curve) => ({ curve, distance: distanceTo(view, curve, point) }))
    .filter(({ curve, distance }) => distance <= widthOf(view, curve) / 2 + REACH_PIXELS);
  return near.sort((a, b) => a.distance - b.distance)[0]?.curve;
}
