/**
 * @typedef {object} Drag
 * @property {(event: PointerEvent, dx: number, dy: number) => void} move In pixels since the last.
 * @property {(event: PointerEvent) => void} [end]
 */

const INTENT_PX = 8;

/** @param {PointerEvent} press Whether it may be the start of a scroll up or down. */
export const mayScroll = ({ pointerType, target }) =>
  pointerType !== "mouse" &&
  target instanceof Element &&
  getComputedStyle(target).touchAction === "pan-y";

/**
 * Follows one pointer from its press on the element. Each element can have a finger of its own.
 * Where a finger could scroll, it moves nothing unless it sets out sideways.
 * @param {HTMLElement} element
 * @param {(event: PointerEvent) => Drag | null} begin
 */
export function onDrag(element, begin) {
  let isDragged = false;
  // Or the browser takes a flick for a fling, and spends the next tap on stopping it.
  const claim = (/** @type {Event} */ event) =>
    isDragged && event.cancelable && event.preventDefault();
  element.addEventListener("touchmove", claim, { passive: false });
  element.addEventListener("pointerdown", (press) => {
    const drag = press.button === 0 ? begin(press) : null;
    if (!drag) return;
    element.setPointerCapture(press.pointerId);
    const listening = new AbortController();
    /**
     * @param {"pointermove" | "pointerup" | "pointercancel"} type
     * @param {(event: PointerEvent) => void} handler
     */
    const on = (type, handler) =>
      window.addEventListener(type, (e) => e.pointerId === press.pointerId && handler(e), {
        signal: listening.signal,
      });
    let last = press;
    let intent = mayScroll(press) ? "unknown" : "drag";
    on("pointermove", (event) => {
      if (intent === "unknown") {
        const [dx, dy] = [event.clientX - press.clientX, event.clientY - press.clientY];
        if (Math.hypot(dx, dy) < INTENT_PX) return;
        intent = Math.abs(dx) > 1.5 * Math.abs(dy) ? "drag" : "scroll";
      }
      if (intent === "scroll") return;
      isDragged = true;
      drag.move(event, event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    });
    for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
      on(type, (event) => {
        listening.abort();
        isDragged = false;
        drag.end?.(event);
      });
    }
  });
}

/** @type {Record<string, [number, number] | undefined>} Rightwards and upwards. */
export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
