// How the four operators are connected.
import { dockOf } from "../../synth/docks.js";
import { number } from "../../synth/state.js";
import { spec } from "../../synth/table.js";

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
export const OPERATORS = [..."abcd"];

/** @param {string} letter None for a carrier. */
export const targetsOf = (letter) =>
  spec("algorithm")
    .links[number("algorithm")].split(" ")
    .filter((link) => link[0] === letter)
    .map((link) => link[1]);

/** @param {string} letter A modulator has an index where a carrier has a level. */
const strengthOf = (letter) => `op/${letter}/${targetsOf(letter).length > 0 ? "index" : "level"}`;

/** @param {string} letter Whether it adds nothing at its place in the algorithm. */
export function isSilent(letter) {
  const path = strengthOf(letter);
  return number(path) === 0 && dockOf(path).items.length === 0;
}

export const operatorBoxes = () =>
  OPERATORS.map((letter, n) => ({
    name: letter.toUpperCase(),
    targets: targetsOf(letter).map((to) => to.toUpperCase()),
    column: COLUMNS[number("algorithm")][n],
    isSilent: isSilent(letter),
  }));
