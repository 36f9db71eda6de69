import { html, live, signButton } from "./dom.js";
import { icon } from "./icons.js";

/**
 * Something between a button for the previous and one for the next.
 * @param {string} noun
 * @param {(by: number) => unknown} step
 * @param {Node} middle
 */
export const stepper = (noun, step, middle) =>
  html(
    "div.stepper",
    {},
    signButton(icon("previous"), `Previous ${noun}`, () => step(-1)),
    middle,
    signButton(icon("next"), `Next ${noun}`, () => step(1)),
  );

/**
 * @param {string} label
 * @param {string} noun
 * @param {{get(): number, set(value: number): void}} value
 * @param {() => number} count It goes round at the ends.
 * @param {number} first
 */
export function counter(label, noun, value, count, first = 0) {
  const wrapped = (by = 0) =>
    first + ((((value.get() - first + by) % count()) + count()) % count());
  const shown = live("output", () => String(wrapped()), { "aria-label": label });
  return stepper(noun, (by) => value.set(wrapped(by)), shown);
}
