import { dockOf } from "../synth/docks.js";
import { effect } from "../synth/signal.js";
import { number, set } from "../synth/state.js";
import { spec } from "../synth/table.js";
import { labelled, menu } from "../widgets/choice.js";
import { assign, button, card, html, row, svg } from "../widgets/dom.js";
import { knob } from "../widgets/knob.js";
import { playsOperators } from "./sample.js";

// For each algorithm, the columns in which A, B, C and D are drawn.
const COLUMNS = [
  [0, 0, 0, 0],
  [-0.5, 0.5, 0, 0],
  [-0.5, -0.5, 0.5, 0],
  [0, -0.7, 0.7, 0],
  [0, 0, -0.5, 0.5],
  [-0.5, -0.5, -0.5, 0.5],
  [-1, 0, 1, 0],
  [-0.5, 0.5, -0.5, 0.5],
  [0, -1, 0, 1],
  [-1, -1, 0, 1],
  [-0.5, -1, 0, 1],
  [-1.5, -0.5, 0.5, 1.5],
];
const OPERATORS = [..."abcd"];

/** @param {string} letter None for a carrier. */
export const targetsOf = (letter) =>
  spec("algorithm")
    .links[number("algorithm")].split(" ")
    .filter((link) => link[0] === letter)
    .map((link) => link[1]);

/** @param {string} letter */
export function roleOf(letter) {
  const targets = targetsOf(letter).join(" ").toUpperCase();
  return targets ? `modulates ${targets}` : "carrier";
}

/** @param {string} letter A modulator has an index where a carrier has a level. */
export const strengthOf = (letter) =>
  `op/${letter}/${targetsOf(letter).length > 0 ? "index" : "level"}`;

/** @param {string} letter Whether it adds nothing at its place in the algorithm. */
export function isSilent(letter) {
  const path = strengthOf(letter);
  return number(path) === 0 && dockOf(path).items.length === 0;
}

/** @param {string} letter @returns {number} */
const heightOf = (letter) => Math.max(0, ...targetsOf(letter).map((to) => 1 + heightOf(to)));

const ROW_PITCH = 28;

/** Around the rows that are in use, with the carriers at 0. */
function viewBox() {
  const span = ROW_PITCH * Math.max(...OPERATORS.map(heightOf));
  const margin = Math.max(6, (ROW_PITCH * 1.5 - span) / 2);
  return [-68, -span - 10 - margin, 136, span + 33 + 2 * margin].join(" ");
}

function diagram() {
  const at = (/** @type {string} */ letter) => [
    34 * COLUMNS[number("algorithm")][OPERATORS.indexOf(letter)],
    -ROW_PITCH * heightOf(letter),
  ];
  const wires = OPERATORS.map((letter) => {
    const lines = targetsOf(letter).map((to) => `M${at(letter)}L${at(to)}`);
    return lines.length > 0
      ? svg("path", { class: "wire", d: lines.join("") })
      : svg("path", { class: "wire carrier", d: `M${at(letter)}V16H0v7m-3-3l3 3l3-3` });
  });
  const boxes = OPERATORS.map((letter) => {
    const role = targetsOf(letter).length > 0 ? "" : "carrier";
    return svg(
      "g",
      {
        class: `box ${role} ${isSilent(letter) ? "silent" : ""}`,
        transform: `translate(${at(letter)})`,
      },
      svg("rect", { x: -11, y: -10, width: 22, height: 20, rx: 5 }),
      svg("text", { y: 4 }, letter.toUpperCase()),
    );
  });
  return [...wires, ...boxes];
}

export function algorithmCard() {
  const picture = svg("svg", { class: "diagram", role: "img" });
  const shown = html("output", { "aria-label": "Algorithm" });
  effect(() => {
    shown.value = String(number("algorithm"));
    picture.replaceChildren(...diagram());
    const roles = OPERATORS.map((letter) => `${letter.toUpperCase()} ${roleOf(letter)}`);
    assign(picture, { viewBox: viewBox(), "aria-label": roles.join(", ") });
  });
  const step = (/** @type {number} */ by) => () =>
    set("algorithm", (number("algorithm") + by + COLUMNS.length) % COLUMNS.length);
  const stepper = html(
    "div.stepper",
    {},
    button("‹", step(-1), { "aria-label": "Previous algorithm" }),
    shown,
    button("›", step(1), { "aria-label": "Next algorithm" }),
  );
  const element = card(
    "algorithm",
    "Source",
    [menu("generator")],
    html("div.screen", {}, picture),
    row(knob("noise/level", "Noise"), labelled("Colour", menu("noise/color"))),
  );
  element.querySelector(".screen")?.append(stepper);
  effect(() => element.classList.toggle("of-other", !playsOperators()));
  return element;
}
