// Controls for parameters that are one of a few things.
import { titleOf } from "../synth/names.js";
import { effect } from "../synth/signal.js";
import { number, set, text, waveList } from "../synth/state.js";
import { spec } from "../synth/table.js";
import { assign, button, html } from "./dom.js";
import { resolve } from "./turning.js";

/** @typedef {import("./turning.js").Path} Path */

/**
 * Fills a menu. What is chosen may be in no list, as a preset's private wave is not.
 * @param {HTMLSelectElement} select
 * @param {string[]} names
 * @param {string} chosen
 * @param {string} blank The caption of the empty name.
 */
export function offer(select, names, chosen, blank = "") {
  const all = [...new Set([...names, chosen])];
  offerCaptioned(
    select,
    all.map((name) => [name, name || blank]),
    chosen,
  );
}

/**
 * Leaves the options alone if they are the same, since the menu may be open.
 * @param {HTMLSelectElement} select
 * @param {string[][]} options Each a value and its caption.
 * @param {string} chosen
 */
export function offerCaptioned(select, options, chosen) {
  const before = [...select.options].map(({ value, textContent }) => [value, textContent]);
  if (JSON.stringify(before) !== JSON.stringify(options)) {
    select.replaceChildren(...options.map(([value, caption]) => new Option(caption, value)));
  }
  select.value = chosen;
}

/**
 * @param {string} label
 * @param {(value: string) => unknown} choose
 */
export function chooser(label, choose) {
  const select = html("select", { "aria-label": label });
  select.addEventListener("change", () => choose(select.value));
  return select;
}

/**
 * @param {Path} path
 * @param {() => string[]} names
 */
export function menu(path, names = () => spec(resolve(path)).choices.map(String)) {
  const select = html("select");
  select.addEventListener("change", () => set(resolve(path), select.value));
  effect(() => {
    const now = resolve(path);
    offer(select, names(), text(now));
    assign(select, { "aria-label": titleOf(now), title: spec(now).description });
  });
  return select;
}

const wavesBut = (/** @type {string[]} */ ...unfit) =>
  waveList()
    .map(String)
    .filter((name) => !unfit.includes(name));
export const operatorWaves = () => wavesBut("random", "steps");
export const lfoWaves = () => wavesBut("sequence");

/**
 * @param {Path} path
 * @param {string} label
 */
export function toggle(path, label) {
  const element = button(label, () => set(resolve(path), 1 - number(resolve(path))), {
    class: "toggle",
    role: "switch",
  });
  effect(() => {
    const now = resolve(path);
    assign(element, {
      "aria-checked": number(now) > 0,
      "aria-label": titleOf(now),
      title: spec(now).description,
    });
  });
  return element;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export const labelled = (label, control) =>
  html("label.field", {}, control, html("span", {}, label));
