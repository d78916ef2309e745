// Where the viewers look. `frame` is the box that zoom 1 shows. Viewers that share a camera move
// together, and share the places of the nodes that were dragged.

const LEAST_ZOOM = 0.05, MOST_ZOOM = 120, FLIGHT_MS = 650;

export class Camera {
  viewers = new Set();
  dragged = new Map();
  dragCount = 0;
  flying = false;

  aim(frame) {
    Object.assign(this, { frame, dragsWhenAimed: this.dragCount });
    this.move({ x: frame.x, y: frame.y, zoom: 1 });
  }

  // Whether nothing has been zoomed, panned or dragged since the camera was aimed.
  get isAimed() {
    return this.zoom === 1 && this.x === this.frame.x && this.y === this.frame.y && this.dragCount === this.dragsWhenAimed;
  }

  move(place) {
    cancelAnimationFrame(this.nextStep);
    this.flying = false;
    Object.assign(this, place);
    this.zoom = Math.min(Math.max(this.zoom, LEAST_ZOOM), MOST_ZOOM);
    for (const viewer of this.viewers) for (const panel of viewer.panels) panel.follow();
  }

  // As near a place as the camera can be without showing much beyond the frame.
  withinFrame(place) {
    const { frame } = this, leeway = Math.max(0.5 - 0.42 / place.zoom, 0);
    const near = (axis, size) => {
      const off = (place[axis] - frame[axis]) / size;
      return Math.abs(off) > 0.5 ? place[axis] : frame[axis] + size * Math.min(Math.max(off, -leeway), leeway);
    };
    return { x: near("x", frame.width), y: near("y", frame.height), zoom: place.zoom };
  }

  fly(to) {
    const from = { x: this.x, y: this.y, zoom: this.zoom }, started = performance.now();
    const duration = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1e-6 : FLIGHT_MS;
    const step = () => {
      const done = Math.min((performance.now() - started) / duration, 1), eased = done * done * (3 - 2 * done);
      const [x, y] = ["x", "y"].map((axis) => from[axis] + (to[axis] - from[axis]) * eased);
      this.move({ x, y, zoom: from.zoom * (to.zoom / from.zoom) ** eased });
      this.flying = done < 1;
      if (this.flying) this.nextStep = requestAnimationFrame(step);
    };
    step();
  }
}
