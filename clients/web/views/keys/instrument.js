// What is played: wheels and keys, or a kit's pads.
import { isKit } from "../../synth/kit.js";
import { pedal, togglePedal } from "../../synth/notes.js";
import { effect } from "../../synth/signal.js";
import { assign, button, html, shownIf } from "../../widgets/dom.js";
import { home, keyboard, shiftOctave } from "./keyboard.js";
import { padKeys, pads, shiftPads } from "./pads.js";
import { listenToTyping } from "./typing.js";
import { wheels } from "./wheels.js";

const hasKeys = () => !isKit();
const shift = (/** @type {number} */ by) => (isKit() ? shiftPads : shiftOctave)(by);

/** @param {number} by */
function shiftButton(by) {
  const element = button(by < 0 ? "−" : "+", () => shift(by));
  const [octave, bank, key] =
    by < 0 ? ["Octave down", "Previous pads", "Z"] : ["Octave up", "Next pads", "X"];
  effect(() => {
    const name = isKit() ? bank : octave;
    assign(element, { "aria-label": name, title: `${name} (${key})` });
  });
  return element;
}

export function instrument() {
  listenToTyping((step) => (isKit() ? padKeys()[step]?.note : home.get() + step), shift);
  const sustain = button("Sustain", togglePedal, { class: "sustain" });
  effect(() => assign(sustain, { "aria-pressed": pedal.get() !== "" }));
  return html(
    "div.instrument",
    {},
    html("div.cheek", {}, shiftButton(-1), shiftButton(1), shownIf(hasKeys, sustain)),
    shownIf(hasKeys, wheels()),
    shownIf(hasKeys, keyboard()),
    shownIf(isKit, pads("Pads", padKeys)),
  );
}
