import { dockOf } from "../synth/docks.js";
import { effect, Signal } from "../synth/signal.js";
import { assign, button, html } from "./dom.js";
import { ARROWS } from "./drag.js";

/**
 * One of several, counted from 0. It is a single tab stop; the arrow keys choose.
 * @param {string} label
 * @param {string[]} names
 * @param {{get(): number, set(index: number): void}} chosen
 * @param {(index: number) => boolean} isMarked Whether something is at work behind that tab.
 */
export function tabs(label, names, chosen, isMarked = () => false) {
  const buttons = names.map((name, n) => button(name, () => chosen.set(n), { role: "radio" }));
  const group = html("div.tabs", { role: "radiogroup", "aria-label": label }, ...buttons);
  group.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const next = (chosen.get() + arrow[0] - arrow[1] + names.length) % names.length;
    chosen.set(next);
    buttons[next].focus();
  });
  effect(() =>
    buttons.forEach((element, n) => {
      const isChosen = n === chosen.get();
      assign(element, { "aria-checked": isChosen, tabindex: isChosen ? 0 : -1 });
      element.classList.toggle("marked", isMarked(n));
    }),
  );
  return group;
}

/** @param {number} count */
export const numbered = (count) => Array.from({ length: count }, (_, n) => String(n + 1));

/**
 * Rows of controls that share a place. A tab is marked if a control behind it is modulated.
 * @param {string} label
 * @param {Record<string, HTMLElement>} rows
 */
export function drawers(label, rows) {
  const open = new Signal(0);
  const all = Object.values(rows);
  effect(() => all.forEach((element, n) => (element.hidden = n !== open.get())));
  const isModulated = (/** @type {number} */ n) =>
    [...all[n].querySelectorAll("[data-path]")].some(
      (control) => dockOf(control.getAttribute("data-path") ?? "").items.length > 0,
    );
  const strip = tabs(label, Object.keys(rows), open, isModulated);
  strip.classList.add("drawers");
  return [...all, strip];
}
