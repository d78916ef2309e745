// Paints up to a million small marks straight into pixels. Dots do not overlap, so their shares of
// a pixel simply add up. Lengths are in device pixels.

import { GHOST, SMALLEST_OUTLINED } from "../marks.js";

// A dot smaller than this has no shape to speak of, and is shared among four pixels.
const SHAPELESS = 0.9;

// For each side of a convex outline, its outward normal and its distance from the centre.
function sidesOf(outline) {
  if (!outline || outline.length > 4) return null;
  return Float32Array.from(outline.flatMap(([x, y], i) => {
    const [nextX, nextY] = outline[(i + 1) % outline.length];
    const midX = (x + nextX) / 2, midY = (y + nextY) / 2, distance = Math.hypot(midX, midY);
    return [midX / distance, midY / distance, distance];
  }));
}

function rgbTable(colours, theme) {
  return Float32Array.from(colours.flatMap((colour) =>
    [1, 3, 5].map((at) => Number.parseInt(colour[theme].slice(at, at + 2), 16))));
}

// Making these anew for each painting would keep the garbage collector busy.
let spare = { width: 0 };

export class DotBuffer {
  constructor({ scene, codes, theme, ratio }, width, height) {
    const { looks, colouring, palette } = scene;
    if (spare.width !== width || spare.height !== height) {
      spare = { width, height, sums: new Float32Array(4 * width * height), image: new ImageData(width, height) };
    }
    // For each pixel, red, green and blue weighted by coverage, and the coverage.
    this.sums = spare.sums.fill(0);
    Object.assign(this, { scene, codes, width, height, ratio });
    this.classes = colouring ? colouring.classes : codes;
    this.rgb = rgbTable(colouring ? colouring.colours : looks.map((look) => look.colour), theme);
    this.sides = looks.map((look) => sidesOf(look.outline));
    this.opacity = Float32Array.from(looks, ({ presence }) =>
      presence === GHOST ? palette.ghostOpacity : Math.min(presence, 1));
  }

  // The nodes of one shell. Its disc's centre is at (x0, y0).
  addShell({ start, end }, x0, y0, scale, radius) {
    const { codes, width, height, scene: { dx, dy, looks } } = this;
    const radii = looks.map((look) => radius * Math.min(look.scale, 1));
    const areas = radii.map((r, code) => Math.PI * r * r * this.opacity[code]);
    const margin = 2 * radius + 1;
    for (let v = start; v < end; v++) {
      const x = x0 + dx[v] * scale, y = y0 + dy[v] * scale, code = codes[v];
      if (x < -margin || y < -margin || x > width + margin || y > height + margin || !areas[code]) continue;
      if (radii[code] < SHAPELESS) this.addSpeck(x - 0.5, y - 0.5, areas[code], 3 * this.classes[v]);
      else this.addShape(x - 0.5, y - 0.5, radii[code], code, 3 * this.classes[v]);
    }
  }

  add(pixel, coverage, colour) {
    const { sums, rgb } = this, at = 4 * pixel;
    sums[at] += coverage * rgb[colour];
    sums[at + 1] += coverage * rgb[colour + 1];
    sums[at + 2] += coverage * rgb[colour + 2];
    sums[at + 3] += coverage;
  }

  addSpeck(x, y, area, colour) {
    const { width } = this;
    if (x < 0 || y < 0 || x >= width - 1 || y >= this.height - 1) return;
    const column = x | 0, row = y | 0, right = x - column, lower = (y - row) * area, pixel = row * width + column;
    this.add(pixel, (1 - right) * (area - lower), colour);
    this.add(pixel + 1, right * (area - lower), colour);
    this.add(pixel + width, (1 - right) * lower, colour);
    this.add(pixel + width + 1, right * lower, colour);
  }

  // A pixel is covered by as much as its centre lies inside the outline.
  addShape(x, y, radius, code, colour) {
    const { width, height, ratio } = this, sides = this.sides[code];
    const hollow = this.scene.looks[code].hollow && radius > SMALLEST_OUTLINED * ratio;
    const opacity = hollow ? 1 : this.opacity[code], reach = radius * (sides ? 1.4 : 1) + 0.5;
    const left = Math.max(Math.ceil(x - reach), 0), right = Math.min(x + reach, width - 1);
    for (let row = Math.max(Math.ceil(y - reach), 0); row <= Math.min(y + reach, height - 1); row++) {
      for (let column = left; column <= right; column++) {
        const across = column - x, down = row - y;
        let depth = sides ? Infinity : radius - Math.sqrt(across * across + down * down);
        for (let i = 0; sides && i < sides.length; i += 3) {
          depth = Math.min(depth, radius * sides[i + 2] - across * sides[i] - down * sides[i + 1]);
        }
        const coverage = Math.min(depth + 0.5, hollow ? ratio + 0.5 - depth : 1, 1);
        if (coverage > 0) this.add(row * width + column, coverage * opacity, colour);
      }
    }
  }

  toImage() {
    const { sums } = this, { image } = spare, data = image.data.fill(0);
    for (let at = 0; at < sums.length; at += 4) {
      const coverage = sums[at + 3];
      if (!coverage) continue;
      data[at] = sums[at] / coverage;
      data[at + 1] = sums[at + 1] / coverage;
      data[at + 2] = sums[at + 2] / coverage;
      data[at + 3] = 255 * coverage;
    }
    return image;
  }
}
