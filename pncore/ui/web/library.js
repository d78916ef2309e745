// Follows vis-network and the viewer in one module, and offers the viewer to the other components.
export default function ({ data }) {
  document.cookie = `${data.cookie}; path=/; SameSite=Strict`;
  globalThis.pncore ??= { Viewer, Camera, viewers: new Map(), cameras: new Map() };
  dispatchEvent(new Event("pncore-ready"));
}
