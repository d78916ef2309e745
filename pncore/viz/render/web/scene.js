// Turns what `payload.py` sends into a scene: its marks and its pieces, merged in one object.

const TYPES = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float32: Float32Array };
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

function unpackArray({ type, bytes, values, runs }) {
  if (runs) {
    const [each, lengths] = [unpackArray(values), unpackArray(runs)];
    const array = new each.constructor(lengths.reduce((sum, length) => sum + length, 0));
    for (let i = 0, at = 0; i < each.length; at += lengths[i++]) array.fill(each[i], at, at + lengths[i]);
    return array;
  }
  const text = atob(bytes), raw = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) raw[i] = text.charCodeAt(i);
  return new TYPES[type](raw.buffer);
}

export function unpack(value) {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return typeof value[0] === "object" ? value.map(unpack) : value;
  if ("bytes" in value || "runs" in value) return unpackArray(value);
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, unpack(part)]));
}

// The rule of `GroupMap`. Offsets are from the disc's centre; a shell is a run of equal dots.
function placeOnDiscs({ discs, areas }) {
  const dx = new Float32Array(areas.length), dy = new Float32Array(areas.length);
  let v = 0;
  for (const disc of discs) {
    Object.assign(disc, { start: v, end: v + disc.size, shells: [] });
    let covered = 0, shell = null;
    for (; v < disc.end; covered += areas[v++]) {
      const distance = disc.size > 1 ? disc.grain * Math.sqrt(covered + areas[v] / 2) : 0;
      dx[v] = distance * Math.cos(GOLDEN_ANGLE * (v - disc.start));
      dy[v] = distance * Math.sin(GOLDEN_ANGLE * (v - disc.start));
      if (!shell || areas[v] !== areas[v - 1]) {
        shell = { start: v, inner: distance, room: disc.grain * Math.sqrt(areas[v]) };
        disc.shells.push(shell);
      }
      shell.end = v + 1;
      shell.outer = distance;
    }
  }
  return { dx, dy };
}

function decodePiece(packed) {
  const piece = unpack(packed);
  if (piece.discs) Object.assign(piece, placeOnDiscs(piece));
  if (piece.edges) piece.edgeCount = (piece.edges[0].length + piece.edges[1].length) / 2;
  if (piece.radii) {
    piece.byRadius = Array.from(piece.radii.keys()).sort((u, v) => piece.radii[v] - piece.radii[u]);
  }
  return piece;
}

// Keeps the pieces that were used last, so that they need not be sent again.
export class PieceStore {
  pieces = new Map();

  constructor(capacity = Infinity) {
    this.capacity = capacity;
  }

  // The scene, or null if a piece is neither sent nor kept.
  assemble({ marks, keys, pieces }) {
    const parts = Object.values(keys).map((key) => this.use(key, pieces[key]));
    for (const key of this.pieces.keys()) if (this.pieces.size > this.capacity) this.pieces.delete(key);
    if (parts.includes(undefined)) return null;
    const scene = Object.assign({ keys }, ...parts, unpack(marks));
    scene.count = scene.codes.length;
    scene.codesKey = JSON.stringify(marks.codes);
    return scene;
  }

  use(key, packed) {
    const piece = this.pieces.get(key) ?? (packed && decodePiece(packed));
    this.pieces.delete(key);
    if (piece) this.pieces.set(key, piece);
    return piece;
  }
}

// What identifies a node from one scene to the next.
export function labelsOf(scene) {
  return scene.labels ?? scene.names ?? [];
}
