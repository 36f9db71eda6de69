// The meters of the parts and buses. The daemon is asked for them only while they are in view.
import { onConnect, onMessage, send } from "../../link/link.js";
import { titleOf } from "../../synth/names.js";
import { meter } from "../../widgets/meter.js";

const DRAW_MS = 50;

/** @type {Map<string, ReturnType<typeof meter>[]>} Left and right, by owner. */
const pairs = new Map();
/** @type {Set<Element>} */
const inView = new Set();
let timer = 0;
let lastDrawn = 0;

const isWanted = () => inView.size > 0 && !document.hidden;

// Nothing is sent for a silent strip, so the meters fall by the clock.
function draw() {
  const now = performance.now();
  for (const one of [...pairs.values()].flat()) {
    one.draw();
    one.take(0, (now - lastDrawn) / 1000);
  }
  lastDrawn = now;
}

function followView() {
  if (isWanted() === (timer !== 0)) return;
  clearInterval(timer);
  timer = isWanted() ? setInterval(draw, DRAW_MS) : 0;
  draw();
  send(isWanted() ? "/subscribe/meters" : "/unsubscribe/meters");
}

const observer = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (isIntersecting) inView.add(target);
    else inView.delete(target);
  }
  followView();
});
document.addEventListener("visibilitychange", followView);
onConnect(() => isWanted() && send("/subscribe/meters"));

onMessage(/^\/(\w+\/\d+)\/meter$/, (peaks, [, owner]) =>
  pairs.get(owner)?.forEach((one, n) => one.take(Number(peaks[n]), 0)),
);

/** @param {string} owner "part/3" or "bus/1". */
export function metersOf(owner) {
  const pair = ["left", "right"].map((side) => meter(`${titleOf(owner)} ${side} peak`));
  pairs.set(owner, pair);
  observer.observe(pair[0].element);
  return pair.map(({ element }) => element);
}
