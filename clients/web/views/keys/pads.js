// A kit's keys, as drum pads.
import { kitKeys } from "../../synth/kit.js";
import { noteName } from "../../synth/names.js";
import { Signal } from "../../synth/signal.js";
import { clamp } from "../../synth/travel.js";
import { html } from "../../widgets/dom.js";
import { playable } from "./playable.js";

const PADS = 16;

const chosenBank = new Signal(0);
const bank = (by = 0) => clamp(chosenBank.get() + by, 0, Math.ceil(kitKeys().length / PADS) - 1);

/** @param {number} by */
export const shiftPads = (by) => chosenBank.set(bank(by));
export const padKeys = () => kitKeys().slice(PADS * bank(), PADS * (bank() + 1));

/**
 * @param {string} label
 * @param {() => {note: number, name: string}[]} keys
 */
export const pads = (label, keys) =>
  playable("pads", label, () =>
    keys().map(({ note, name }, n) =>
      html(
        "button.pad",
        { "data-key": note, "aria-label": `${name}, ${noteName(note)}`, tabindex: n ? -1 : 0 },
        html("b", {}, name),
        html("span", {}, noteName(note)),
      ),
    ),
  );
