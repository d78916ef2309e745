// A sketch is the drawn network. It never changes: each edit gives a new one, which makes undo simple.
// A node's id outlasts its label and its place. An edge is { u, v, hostile }, between two ids.

let lastId = 0;

const joins = (edge, u, v) => (edge.u === u && edge.v === v) || (edge.u === v && edge.v === u);

// Counts a, b, ..., z, aa, ab, ...
const letters = (i) => (i < 26 ? "" : letters(Math.floor(i / 26) - 1)) + String.fromCharCode(97 + (i % 26));

export class Sketch {
  constructor(nodes = [], edges = []) {
    Object.assign(this, { nodes, edges, byId: new Map(nodes.map((node) => [node.id, node])) });
  }

  // Reads the server's form, from `io/sketch.py`. Nodes that `earlier` has too keep their ids.
  static fromJson({ nodes: rows, positive, negative }, earlier) {
    const nodes = rows.map(([label, x, y]) => ({ id: earlier.named(label)?.id ?? ++lastId, label, x, y }));
    const edges = (pairs, hostile) => pairs.map(([u, v]) => ({ u: nodes[u].id, v: nodes[v].id, hostile }));
    return new Sketch(nodes, [...edges(positive, false), ...edges(negative, true)]);
  }

  toJson() {
    const position = new Map(this.nodes.map(({ id }, i) => [id, i]));
    const pairs = (hostile) => this.edges.filter((edge) => edge.hostile === hostile)
      .map(({ u, v }) => [position.get(u), position.get(v)].sort((a, b) => a - b))
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    return { nodes: this.nodes.map(({ label, x, y }) => [label, x, y]), positive: pairs(false), negative: pairs(true) };
  }

  equals(other) {
    return JSON.stringify(this.toJson()) === JSON.stringify(other.toJson());
  }

  // A text that changes with the nodes and edges, and not with labels or places.
  get shape() {
    return JSON.stringify([this.nodes.map(({ id }) => id), this.edges]);
  }

  named(label) {
    return this.nodes.find((node) => node.label === label);
  }

  // A pair from a file may have an edge of each sign.
  between(u, v) {
    return this.edges.filter((edge) => joins(edge, u, v));
  }

  withNode({ x, y }) {
    let i = 0;
    while (this.named(letters(i))) i++;
    return new Sketch([...this.nodes, { id: ++lastId, label: letters(i), x, y }], this.edges);
  }

  withChanged(id, fields) {
    return new Sketch(this.nodes.map((node) => (node.id === id ? { ...node, ...fields } : node)), this.edges);
  }

  withoutNode(id) {
    return new Sketch(this.nodes.filter((node) => node.id !== id), this.edges.filter(({ u, v }) => u !== id && v !== id));
  }

  // The new edge takes the place of all that the pair had.
  withEdge(u, v, hostile) {
    return new Sketch(this.nodes, [...this.edges.filter((edge) => !joins(edge, u, v)), { u, v, hostile }]);
  }

  withoutEdge(gone) {
    return new Sketch(this.nodes, this.edges.filter((edge) => edge !== gone));
  }

  // For each id, its friends and its foes: how many there are in `all`, and how many `inside` a set of ids.
  counts(set) {
    const counts = new Map(this.nodes.map(({ id }) => [id, [0, 1].map(() => ({ all: 0, inside: 0 }))]));
    for (const { u, v, hostile } of this.edges) {
      for (const [one, other] of [[u, v], [v, u]]) {
        const count = counts.get(one)[Number(hostile)];
        count.all++;
        if (set.has(other)) count.inside++;
      }
    }
    return counts;
  }
}
