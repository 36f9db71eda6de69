// The wheels of pitch bend, which springs back, and of modulation, which stays.
import { bend, hasWheel, setBend, setWheel, wheel } from "../../synth/notes.js";
import { effect } from "../../synth/signal.js";
import { clamp } from "../../synth/travel.js";
import { assign, html } from "../../widgets/dom.js";
import { ARROWS, onDrag } from "../../widgets/drag.js";

const KEY_STEP = 0.1;

/**
 * @param {string} caption
 * @param {{get(): number, set(amount: number): void}} amount Up to 1.
 * @param {boolean} springsBack
 */
function wheelOf(caption, amount, springsBack) {
  const low = springsBack ? -1 : 0;
  const element = html("div.wheel", { role: "slider", tabindex: 0 }, html("span", {}, caption));
  assign(element, {
    "aria-label": `${caption} wheel`,
    "aria-orientation": "vertical",
    "aria-valuemin": low,
    "aria-valuemax": 1,
  });
  const turnTo = (/** @type {number} */ to) => amount.set(clamp(to, low, 1));
  const letGo = () => springsBack && amount.get() !== 0 && amount.set(0);
  onDrag(element, () => ({
    move: (_, __, dy) => turnTo(amount.get() - (1.25 * (1 - low) * dy) / element.clientHeight),
    end: letGo,
  }));
  element.addEventListener("keydown", (event) => {
    const [right, up] = ARROWS[event.key] ?? [0, 0];
    const step = (right + up) * (springsBack ? 1 : KEY_STEP);
    const to = { Home: low, End: 1 }[event.key] ?? (step ? amount.get() + step : null);
    if (to === null) return;
    event.preventDefault();
    turnTo(to);
  });
  element.addEventListener("keyup", ({ key }) => /^(Arrow|Home|End)/.test(key) && letGo());
  element.addEventListener("blur", letGo);
  effect(() => {
    assign(element, { "aria-valuenow": amount.get().toFixed(2) });
    element.style.setProperty("--travel", String((amount.get() - low) / (1 - low)));
  });
  return element;
}

export function wheels() {
  const pitch = wheelOf("Bend", { get: () => bend.get().amount, set: setBend }, true);
  const modulation = wheelOf("Mod", { get: wheel, set: setWheel }, false);
  effect(() => {
    const title = hasWheel() ? "" : "The part needs a MIDI channel for this";
    assign(modulation, { "aria-disabled": !hasWheel(), title });
  });
  return html("div.wheels.touch", {}, pitch, modulation);
}
