// Parameters that are typed.
import { titleOf } from "../synth/names.js";
import { effect } from "../synth/signal.js";
import { list, set, text } from "../synth/state.js";
import { assign, html } from "./dom.js";
import { resolve } from "./turning.js";

/**
 * A list parameter as a line of words. The daemon checks them.
 * @param {import("./turning.js").Path} path
 * @param {string} example
 */
export function stepsField(path, example) {
  const input = html("input", { placeholder: example, spellcheck: "false", autocapitalize: "off" });
  effect(() => {
    const words = list(resolve(path)).map((word) => (/[\s,]/.test(`${word}`) ? `"${word}"` : word));
    input.value = words.join(" ");
    assign(input, { "aria-label": titleOf(resolve(path)) });
  });
  input.addEventListener("change", () => {
    const words = [...input.value.matchAll(/"([^"]*)"|[^\s,]+/g)].map(
      ([word, quoted]) => quoted ?? (Number.isFinite(Number(word)) ? Number(word) : word),
    );
    set(resolve(path), ...words); // without any it is a query, which puts the list back
  });
  return input;
}

/**
 * @param {string} path
 * @param {string} example
 */
export function textField(path, example) {
  const input = html("input", { "aria-label": titleOf(path), placeholder: example, maxlength: 64 });
  effect(() => (input.value = text(path)));
  input.addEventListener("change", () => set(path, input.value.trim()));
  return input;
}
