// How a knob or a fader is worked, by a pointer, a finger or the keyboard.
import { armedSource } from "../synth/docks.js";
import { number, set } from "../synth/state.js";
import { spec } from "../synth/table.js";
import { clamp, coarseStep, constrain, fromTravel, toTravel } from "../synth/travel.js";
import { ARROWS, mayScroll, onDrag } from "./drag.js";
import { notify } from "./notice.js";

/** @typedef {string | (() => string)} Path A function, for a control that follows a tab. */

const PIXELS_FOR_TRAVEL = 180;

/** @param {Path} path */
export const resolve = (path) => (typeof path === "string" ? path : path());

/**
 * Moves a parameter as so many presses of an arrow key would.
 * @param {string} path
 * @param {number} steps
 * @param {boolean} isFine
 */
export function nudge(path, steps, isFine) {
  const { choices, isWhole } = spec(path);
  const value = number(path);
  const step = isFine && !isWhole ? 0 : coarseStep(path);
  let next = fromTravel(path, toTravel(path, value) + steps * (isFine ? 0.001 : 0.01));
  if (step) next = (Math.round(value / step) + steps) * step;
  if (choices.length > 0) {
    next = Number(choices[clamp(choices.indexOf(value) + steps, 0, choices.length - 1)]);
  }
  set(path, constrain(path, next));
}

/**
 * @param {HTMLElement} dial
 * @param {Path} path
 * @param {() => void} open Shows its details.
 * @param {() => number} length Of the whole travel, in pixels.
 */
export function makeTurnable(dial, path, open, length = () => PIXELS_FOR_TRAVEL) {
  onDrag(dial, (press) => {
    const held = resolve(path);
    if (armedSource.get() && spec(held).hasDock) return null;
    let travel = toTravel(held, number(held));
    const pixels = length();
    return {
      end({ type }) {
        const isTap = type === "pointerup" && !dial.classList.contains("held");
        if (isTap && mayScroll(press)) notify("Slide sideways to change it");
        dial.classList.remove("held");
      },
      move(event, dx, dy) {
        if (dx === dy) return;
        dial.classList.add("held");
        travel = clamp(travel + (dx - dy) / pixels / (event.shiftKey ? 10 : 1));
        const value = fromTravel(held, travel);
        const step = event.shiftKey ? 0 : coarseStep(held);
        const next = constrain(held, step ? Math.round(value / step) * step : value);
        if (next !== number(held)) set(held, next);
      },
    };
  });
  const reset = () => set(resolve(path), spec(resolve(path)).initial);
  dial.addEventListener("dblclick", reset);
  dial.addEventListener("keydown", (event) => {
    const now = resolve(path);
    const [right, up] = ARROWS[event.key] ?? [0, 0];
    const steps = { PageUp: 10, PageDown: -10 }[event.key] ?? right + up;
    if (steps) nudge(now, steps, event.shiftKey);
    else if (event.key === "Home") set(now, spec(now).min);
    else if (event.key === "End") set(now, spec(now).max);
    else if (event.key === "Delete" || event.key === "Backspace") reset();
    else if (event.key === "Enter") open();
    else return;
    event.preventDefault();
  });
}
