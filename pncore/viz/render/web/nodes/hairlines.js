// Paints very many thin lines straight into pixels, several times faster than a canvas strokes them.
// Translucent lines of one colour add up as optical density, so their order does not matter.

const DENSITY_STEPS = 256, OPAQUE_DENSITY = 6;
const ALPHA_AT = Uint8Array.from({ length: OPAQUE_DENSITY * DENSITY_STEPS + 1 },
  (_, step) => Math.round(255 * (1 - Math.exp(-step / DENSITY_STEPS))));
// For each two alphas, the alpha of one over the other, and the upper one's share of the colour in 256ths.
const [JOINT_ALPHA, UPPER_SHARE] = [new Uint8Array(1 << 16), new Uint16Array(1 << 16)];
for (let both = 1; both < 1 << 16; both++) {
  const upper = both >> 8, joint = upper + ((255 - upper) * (both & 255)) / 255;
  JOINT_ALPHA[both] = Math.round(joint);
  UPPER_SHARE[both] = Math.round((256 * upper) / joint);
}

// A line mostly covers two pixels by half each.
function densityOf(opacity) {
  return -2 * Math.log(1 - opacity / 2) * DENSITY_STEPS;
}

// All lines of one colour, in three classes that get their opacities only at the end. So a line can
// change its class without the others being drawn again. Lengths are in device pixels; an empty dash
// is a solid line.
export class LineBuffer {
  constructor(width, height, dash) {
    Object.assign(this, { width, height, dash, coverages: [0, 1, 2].map(() => new Float32Array(width * height)) });
  }

  clear() {
    for (const coverage of this.coverages) coverage.fill(0);
  }

  // Moves a line from one class to another. Both count from 1, and 0 means that it is not drawn.
  line(x0, y0, x1, y1, from, to) {
    const { width, height } = this, losing = from ? this.coverages[from - 1] : null, gaining = to ? this.coverages[to - 1] : null;
    if (Math.abs(x1 - x0) >= Math.abs(y1 - y0)) this.walk(losing, gaining, x0, y0, x1, y1, width, height, 1, width);
    else this.walk(losing, gaining, y0, x0, y1, x1, height, width, width, 1);
  }

  // Steps along the line's longer axis a, and shares the colour between the two nearest pixels on axis b.
  walk(losing, gaining, a0, b0, a1, b1, aSize, bSize, aStride, bStride) {
    const [on = 1, off = 0] = this.dash;
    const slope = (b1 - b0) / (a1 - a0), stretch = Math.sqrt(1 + slope * slope), period = on + off;
    const first = Math.max(0, Math.round(Math.min(a0, a1)));
    const end = Math.min(aSize, Math.round(Math.max(a0, a1)));
    let b = b0 + (first + 0.5 - a0) * slope - 0.5;
    let phase = ((first + 1 - Math.min(a0, a1)) * stretch) % period;
    for (let a = first; a < end; a++, b += slope) {
      if (off) phase += stretch;
      if (phase >= period) phase -= period;
      if (phase >= on || b < 0 || b >= bSize - 1) continue;
      const row = b | 0, beyond = b - row, pixel = a * aStride + row * bStride;
      if (gaining !== null) {
        gaining[pixel] += 1 - beyond;
        gaining[pixel + bStride] += beyond;
      }
      if (losing !== null) {
        losing[pixel] -= 1 - beyond;
        losing[pixel + bStride] -= beyond;
      }
    }
  }

  // Lays the lines over what the image holds, with an opacity for each class. A pixel is read as one
  // word, with red lowest, so that red and blue are mixed in one step.
  composite({ data }, colour, opacities) {
    const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    const redAndBlue = red | (blue << 16), words = new Int32Array(data.buffer), densest = ALPHA_AT.length - 1;
    const [first, second, third] = this.coverages, [a, b, c] = opacities.map(densityOf);
    for (let pixel = 0; pixel < words.length; pixel++) {
      const density = (a * first[pixel] + b * second[pixel] + c * third[pixel]) | 0;
      if (density < 1) continue;
      const under = words[pixel], both = (ALPHA_AT[Math.min(density, densest)] << 8) | (under >>> 24);
      const share = UPPER_SHARE[both], rest = 256 - share;
      const outer = ((Math.imul(redAndBlue, share) + Math.imul(under & 0xff00ff, rest)) >>> 8) & 0xff00ff;
      words[pixel] = outer | ((green * share + ((under >> 8) & 255) * rest) & 0xff00) | (JOINT_ALPHA[both] << 24);
    }
  }
}
