// A fader, upright or lying as the style sheet has it. A touch alone does not move it.
import { inspected } from "../synth/docks.js";
import { formatValue, titleOf } from "../synth/names.js";
import { effect } from "../synth/signal.js";
import { number } from "../synth/state.js";
import { spec } from "../synth/table.js";
import { toTravel } from "../synth/travel.js";
import { assign, html } from "./dom.js";
import { controllerTag, spokenValue } from "./knob.js";
import { makeTurnable } from "./turning.js";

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
    "aria-valuemin": min,
    "aria-valuemax": max,
  });
  slot.append(html("div.grip"));
  slot.style.setProperty("--unity", `${100 * toTravel(path, Number(initial))}%`);
  const readout = html("span.readout");
  const caption = html("div.caption", { "aria-hidden": true }, readout);

  const open = () => inspected.set({ path, anchor: slot });
  makeTurnable(slot, path, open, () => Math.max(slot.clientWidth, slot.clientHeight));
  caption.addEventListener("click", open);
  effect(() => {
    const value = number(path);
    readout.textContent = formatValue(path, value);
    assign(slot, { "aria-valuenow": value, "aria-valuetext": spokenValue(path) });
    slot.style.setProperty("--travel", `${100 * toTravel(path, value)}%`);
  });
  return html("div.fader", {}, html("div", {}, slot, ...meters), controllerTag(path), caption);
}
