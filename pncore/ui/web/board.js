// The board's component. Its code is in `board/`, which the library loads once and may bring later.

export default function (component) {
  if (globalThis.pncore) globalThis.pncore.mountBoard(component);
  else addEventListener("pncore-ready", () => globalThis.pncore.mountBoard(component), { once: true });
}
