// An upright fader. It is worked as a knob is, so a touch alone does not move it.
import { inspected } from "../synth/docks.js";
import { formatValue, titleOf } from "../synth/names.js";
import { effect } from "../synth/signal.js";
import { number } from "../synth/state.js";
import { spec } from "../synth/table.js";
import { toTravel } from "../synth/travel.js";
import { assign, html } from "./dom.js";
import { makeTurnable, PIXELS_FOR_TRAVEL } from "./knob.js";

/**
 * @param {string} path
 * @param {HTMLElement[]} meters To stand beside it.
 */
export function fader(path, meters) {
  const { min, max, initial, description } = spec(path);
  const slot = html("div.slot", {
    role: "slider",
    tabindex: 0,
    title: description,
    "aria-label": titleOf(path),
    "aria-orientation": "vertical",
    "aria-valuemin": min,
    "aria-valuemax": max,
  });
  slot.style.height = `${PIXELS_FOR_TRAVEL}px`;
  slot.style.setProperty("--unity", `${100 * toTravel(path, Number(initial))}%`);
  const readout = html("span.readout");
  const caption = html("div.caption", { "aria-hidden": true }, readout);

  const open = () => inspected.set({ path, anchor: slot });
  makeTurnable(slot, path);
  caption.addEventListener("click", open);
  slot.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    open();
  });
  effect(() => {
    const value = number(path);
    readout.textContent = formatValue(path, value);
    assign(slot, { "aria-valuenow": value, "aria-valuetext": readout.textContent });
    slot.style.setProperty("--travel", `${100 * toTravel(path, value)}%`);
  });
  return html("div.fader", {}, html("div", {}, slot, ...meters), caption);
}
