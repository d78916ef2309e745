// Mounts a viewer in Streamlit. Viewers outlive their mount, so no rerun can reset the zoom.

function kept(map, name, make) {
  if (!map.has(name)) map.set(name, make());
  return map.get(name);
}

function isDark(colour) {
  const probe = new OffscreenCanvas(1, 1).getContext("2d");
  probe.fillStyle = colour;
  probe.fillRect(0, 0, 1, 1);
  return probe.getImageData(0, 0, 1, 1).data[1] < 128;
}

function mount({ data: { scene, options }, parentElement, setTriggerValue }) {
  const { Viewer, Camera, viewers, cameras } = globalThis.pncore;
  const camera = kept(cameras, options.camera, () => new Camera());
  const viewer = kept(viewers, options.name, () => new Viewer(camera));
  viewer.element.style.height = `max(300px, 100vh - ${options.beside}px)`;
  if (viewer.element.parentNode !== parentElement) parentElement.append(viewer.element);
  const style = getComputedStyle(parentElement.host);
  const background = style.getPropertyValue("--st-background-color");
  const onClick = (node, shift) => setTriggerValue("click", { node, shift, graph: scene.graph });
  viewer.show(scene, {
    ...options,
    background,
    dark: isDark(background),
    font: style.getPropertyValue("--st-font"),
    onClick: options.clickable ? onClick : null,
  });
}

export default function (component) {
  if (globalThis.pncore) mount(component);
  else addEventListener("pncore-ready", () => mount(component), { once: true });
}
