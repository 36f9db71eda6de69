// The peak meter of one channel.
import { assign, html } from "./dom.js";

const FLOOR_DB = -60;
const FALL_DB_PER_S = 30;
const CLIP_DB = -0.1;

export const decibels = (/** @type {number} */ amplitude) => 20 * Math.log10(amplitude);

/** @param {string} label */
export function meter(label) {
  const range = { "aria-valuemin": FLOOR_DB, "aria-valuemax": 0, "aria-valuenow": FLOOR_DB };
  const element = html("div.meter", { role: "meter", "aria-label": label, ...range });
  let level = FLOOR_DB;
  let drawn = FLOOR_DB;
  return {
    element,
    /**
     * @param {number} peak
     * @param {number} seconds How long the level has had to fall.
     */
    take(peak, seconds) {
      level = Math.max(decibels(peak), level - FALL_DB_PER_S * seconds, FLOOR_DB);
    },
    draw() {
      if (level === drawn) return;
      drawn = level;
      element.style.setProperty("--level", `${100 * (1 - level / FLOOR_DB)}%`);
      element.classList.toggle("clipping", level > CLIP_DB);
      assign(element, { "aria-valuenow": Math.round(level) });
    },
    isAtRest: () => level === FLOOR_DB,
  };
}
