// Starting Plotly blocks the tab for up to a second, and cannot be done in parts. This module does
// it while the user is reading, so that the first chart does not freeze the page under their hand.

const QUIET_MS = 2000, POLL_MS = 250;
const INPUTS = ["pointermove", "pointerdown", "keydown", "wheel", "touchmove"];

// `path` is the script's, from the page. `frames` counts the paintings of all drawings.
export function preloadWhenQuiet(path, frames) {
  // A phone would pay for the megabytes, and may never see a chart.
  if (!path || navigator.connection?.saveData || innerWidth <= 640) return;
  const listening = new AbortController();
  let lastStir = performance.now(), painted = frames();
  const stir = () => {
    lastStir = performance.now();
  };
  for (const type of INPUTS) addEventListener(type, stir, { capture: true, passive: true, signal: listening.signal });
  const timer = setInterval(() => {
    if (painted !== frames() || document.querySelector('[data-test-script-state="running"]')) stir();
    painted = frames();
    if (performance.now() - lastStir < QUIET_MS) return;
    clearInterval(timer);
    listening.abort();
    // If this fails, the first chart loads the script as usual.
    import(new URL(path, document.baseURI)).catch(() => {});
  }, POLL_MS);
}
