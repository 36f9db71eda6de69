/**
 * @typedef {object} Drag
 * @property {(event: PointerEvent, dx: number, dy: number) => void} move In pixels since the last.
 * @property {(event: PointerEvent) => void} [end]
 */

/**
 * Follows one pointer from its press on the element. Each element can have a finger of its own.
 * @param {HTMLElement} element
 * @param {(event: PointerEvent) => Drag | null} begin
 */
export function onDrag(element, begin) {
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
    on("pointermove", (event) => {
      drag.move(event, event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    });
    for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
      on(type, (event) => {
        listening.abort();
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
