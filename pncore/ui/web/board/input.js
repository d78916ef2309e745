// This module turns the mouse, touch and the keys into the board's edits.

// In pixels: how far a press may stray and still be a click, and how near it must be to hit.
const MOUSE_REACH = 7, FINGER_REACH = 14;
const DOUBLE_CLICK_MS = 400, NUDGE = 20;
const ARROWS = { ArrowLeft: ["x", -1], ArrowRight: ["x", 1], ArrowUp: ["y", -1], ArrowDown: ["y", 1] };

export function listenToPointer(board, stage) {
  const { picture } = board;
  let press = null, lastClick = {};
  const pointOf = ({ clientX, clientY }) => {
    const { left, top } = stage.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  const reachOf = (event) => (event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH);

  function click({ id, edge, point }, time) {
    const isDouble = id && id === lastClick.id && time - lastClick.time < DOUBLE_CLICK_MS;
    lastClick = { id, time };
    if (isDouble) board.beginRenaming(id);
    else if (id) board.select(id === board.selected ? null : id);
    else if (edge) board.turn(edge);
    else if (board.selected) board.select(null);
    else board.addNode(picture.toPlace(point));
  }

  stage.onpointerdown = (event) => {
    if (event.button || !event.isPrimary || event.target === board.nameBox) return;
    // The stage takes the focus here, which also ends a renaming.
    event.preventDefault();
    stage.focus({ preventScroll: true });
    board.useKeys(false);
    stage.setPointerCapture(event.pointerId);
    const point = pointOf(event);
    press = { ...picture.hit(point, reachOf(event)), point };
  };
  stage.onpointermove = (event) => {
    if (!event.isPrimary) return;
    const point = pointOf(event), hit = picture.hit(point, reachOf(event));
    if (!press) return board.hover(hit);
    press.hasMoved ||= Math.hypot(point.x - press.point.x, point.y - press.point.y) > reachOf(event);
    if (press.hasMoved && press.id) board.showDrag({ id: press.id, point, onto: hit.id === press.id ? undefined : hit.id });
  };
  stage.onpointerup = (event) => {
    if (!press || !event.isPrimary) return;
    const { drag } = board, ended = press;
    press = null;
    board.showDrag(null);
    if (drag?.onto) board.befriend(drag.id, drag.onto);
    else if (drag) board.move(drag.id, picture.toPlace(drag.point));
    else if (!ended.hasMoved) click(ended, event.timeStamp);
  };
  stage.onpointercancel = () => {
    press = null;
    board.showDrag(null);
  };
  stage.onpointerleave = () => board.hover({});
}

export function listenToKeys(board, stage) {
  // Going by the order along an axis, and round at its end, reaches every node.
  function goAlong(axis, step) {
    const order = board.sketch.nodes.slice().sort((a, b) => a[axis] - b[axis]);
    const at = order.findIndex(({ id }) => id === board.cursor);
    board.goTo(order.at((at + step) % order.length)?.id);
  }

  function enter() {
    const { selected, cursor, sketch } = board;
    if (!selected || selected === cursor) return board.select(selected ? null : cursor);
    const [edge] = sketch.between(selected, cursor);
    if (edge) board.turn(edge);
    else board.befriend(selected, cursor);
    board.select(null);
  }

  function actionFor({ key, shiftKey }) {
    const node = board.sketch.byId.get(board.cursor), [axis, step] = ARROWS[key] ?? [];
    if (key.toLowerCase() === "n") return () => board.addNode();
    if (key === "Escape") return () => board.select(null);
    if (axis && !(shiftKey && node)) return () => goAlong(axis, step);
    if (!node) return undefined;
    if (axis) return () => board.move(node.id, board.onBoard({ ...node, [axis]: node[axis] + step * NUDGE }));
    const remove = () => board.deleteNode(node.id);
    return { Enter: enter, " ": enter, F2: () => board.beginRenaming(node.id), Delete: remove, Backspace: remove }[key];
  }

  stage.onfocus = () => board.useKeys(stage.matches(":focus-visible"));
  stage.onblur = () => board.useKeys(false);
  board.element.onkeydown = (event) => {
    // Streamlit has keys of its own, and cannot see that a box in here has the focus.
    event.stopPropagation();
    if (event.target === board.nameBox || event.altKey) return;
    const letter = event.key.toLowerCase(), isCommand = event.ctrlKey || event.metaKey;
    const command = { z: () => board.travel(event.shiftKey ? 1 : -1), y: () => board.travel(1) }[letter];
    const action = isCommand ? command : event.target === stage && actionFor(event);
    if (!action) return;
    event.preventDefault();
    if (!isCommand) board.useKeys(true);
    action();
  };
}
