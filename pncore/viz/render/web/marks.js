// All views paint with these functions. Colours and shapes come with the scene, from `marks.py`.
// A `view` holds what one painting needs: the scene, its codes of the moment, the theme and the size.

export const GHOST = 1, FADED = 2, FULL = 3;
export const SMALLEST_OUTLINED = 2.2;
// Below this radius in device pixels a square looks the same as a disc, and is much quicker.
const SMALLEST_ROUND = 1.7;
// Nodes are drawn large, to stand out, only while there are no more of them than this.
export const MOST_ENLARGED = 400;

export function circle(ctx, x, y, radius) {
  ctx.beginPath();
  ctx.arc(x, y, radius, 0, 2 * Math.PI);
}

export function paintMark(ctx, look, x, y, radius, colour, background) {
  const outlined = radius > SMALLEST_OUTLINED;
  ctx.fillStyle = look.hollow && outlined ? background : colour;
  ctx.globalAlpha = look.hollow && !outlined ? 0.5 : 1;
  if (!look.outline && radius * devicePixelRatio < SMALLEST_ROUND) {
    const side = radius * Math.sqrt(Math.PI);
    ctx.fillRect(x - side / 2, y - side / 2, side, side);
  } else {
    ctx.beginPath();
    if (look.outline) for (const [dx, dy] of look.outline) ctx.lineTo(x + dx * radius, y + dy * radius);
    else ctx.arc(x, y, radius, 0, 2 * Math.PI);
    ctx.closePath();
    ctx.fill();
  }
  ctx.globalAlpha = 1;
  if (!outlined) return;
  ctx.strokeStyle = look.hollow ? colour : background;
  ctx.lineWidth = radius > 5 ? 1.5 : 1;
  ctx.stroke();
}

export function lookOf({ scene, codes }, v) {
  return scene.looks[codes[v]];
}

export function paintNode(ctx, view, v, radius) {
  const { colouring } = view.scene, look = lookOf(view, v);
  const colour = colouring ? colouring.colours[colouring.classes[v]] : look.colour;
  paintMark(ctx, look, view.x(v), view.y(v), radius, colour[view.theme], view.background);
}

export function paintRing(ctx, view, v, radius, colour, width) {
  circle(ctx, view.x(v), view.y(v), radius);
  ctx.strokeStyle = colour[view.theme];
  ctx.lineWidth = width;
  ctx.stroke();
}

// The spotlight's nodes, never tiny, and ringed unless their shape already sets them apart.
export function paintSpotlightNodes(ctx, view) {
  for (const v of view.scene.spotlight) {
    const look = lookOf(view, v);
    if (!look.presence) continue;
    const radius = Math.max(view.radius(v), 5.5 * look.scale);
    paintNode(ctx, view, v, radius);
    if (look.shape !== "star") paintRing(ctx, view, v, radius * 1.3 + 3, view.scene.palette.text, 2);
  }
}

export function dashOf(layer, width) {
  return layer ? [3 + 2 * width, 2 + width] : [];
}

export function edgeStyle(ctx, { scene, theme }, layer, width) {
  ctx.strokeStyle = scene.palette.layers[layer][theme];
  ctx.lineWidth = width;
  ctx.setLineDash(dashOf(layer, width));
}

export function strokeLine(ctx, x0, y0, x1, y1) {
  ctx.beginPath();
  ctx.moveTo(x0, y0);
  ctx.lineTo(x1, y1);
  ctx.stroke();
}

// `lines` holds x0, y0, x1, y1 for each. Many lines are thinner and fainter.
export function paintMarkedLines(ctx, view, stroke, layer, lines, crowd = 0) {
  const thinning = Math.min(1, (30 / Math.max(crowd, 1)) ** 0.45);
  const width = Math.max(stroke.width * thinning, 1);
  ctx.save();
  ctx.globalAlpha = Math.min(1, 0.1 + 1.6 * thinning);
  if (stroke.halo) {
    Object.assign(ctx, { strokeStyle: stroke.halo[view.theme], lineWidth: width + 5 * thinning });
    for (const line of lines) strokeLine(ctx, ...line);
  }
  edgeStyle(ctx, view, layer, width);
  if (stroke.colour) ctx.strokeStyle = stroke.colour[view.theme];
  if (stroke.dotted) ctx.setLineDash([width, 2 * width]);
  for (const line of lines) strokeLine(ctx, ...line);
  ctx.restore();
}

export function paintMarkedEdges(ctx, view) {
  const { markedEdges, strokes } = view.scene;
  const crowd = markedEdges.reduce((sum, { ends }) => sum + ends.length / 2, 0);
  for (const { stroke, layer, ends } of markedEdges) {
    if (!view.layers.includes(layer)) continue;
    const lines = Array.from({ length: ends.length / 2 }, (_, i) =>
      [ends[2 * i], ends[2 * i + 1]].flatMap((v) => [view.x(v), view.y(v)]));
    paintMarkedLines(ctx, view, strokes[stroke], layer, lines, crowd);
  }
}

// Where a value stands in an array, up to `most` times.
export function positionsOf(array, value, most = Infinity) {
  const found = [];
  for (let at = array.indexOf(value); at >= 0 && found.length < most; at = array.indexOf(value, at + 1)) found.push(at);
  return found;
}

// The other ends of v's edges in a layer, as far as they are drawn.
export function neighboursOf(view, layer, v) {
  const ends = view.scene.edges[layer];
  return positionsOf(ends, v).map((at) => ends[at ^ 1]).filter((w) => lookOf(view, w).presence);
}

// Paints the edges from v to `others`, and those nodes too unless they are very many.
export function paintSpokes(ctx, view, layer, v, others) {
  const x = view.x(v), y = view.y(v), few = others.length <= 60;
  ctx.save();
  edgeStyle(ctx, view, layer, few ? 1.4 : 1 / view.ratio);
  ctx.globalAlpha = Math.min(0.85, 7 / Math.sqrt(others.length));
  for (const w of others) {
    // Dashes that all start alike would join into stripes.
    ctx.lineDashOffset = (w * 3.7) % 10;
    strokeLine(ctx, x, y, view.x(w), view.y(w));
  }
  ctx.restore();
  if (others.length > MOST_ENLARGED) return;
  for (const w of others) paintNode(ctx, view, w, Math.max(view.radius(w), few ? 2.8 : 1.8));
}

export function isOnScreen(view, v) {
  const x = view.x(v), y = view.y(v);
  return x >= 0 && y >= 0 && x <= view.width && y <= view.height;
}
