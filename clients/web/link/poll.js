import { isOnline, onConnect } from "./link.js";

/**
 * Asks for what the daemon does not push, whenever the element comes into view.
 * @param {Element} element
 * @param {() => unknown} ask
 * @param {number} [everyMs] And then so often, while it stays there.
 */
export function poll(element, ask, everyMs) {
  let isInView = false;
  const tick = () => isInView && !document.hidden && isOnline.get() && ask();
  new IntersectionObserver((entries) => {
    isInView = entries[entries.length - 1].isIntersecting;
    tick();
  }).observe(element);
  onConnect(tick);
  document.addEventListener("visibilitychange", tick);
  if (everyMs) setInterval(tick, everyMs);
}
