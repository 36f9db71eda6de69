// How the DX7's six operators are connected.
import { number } from "../../synth/state.js";
import { numbered } from "../../widgets/tabs.js";

// As in the engine: each word is a modulator and then its targets. After the bar come the first and
// the last operator of the feedback loop.
const WIRINGS = `
  21 43 54 65|66, 21 43 54 65|22, 21 32 54 65|66, 21 32 54 65|64, 21 43 65|66, 21 43 65|65,
  21 43 53 65|66, 21 43 53 65|44, 21 43 53 65|22, 21 32 54 64|33, 21 32 54 64|66, 21 43 53 63|22,
  21 43 53 63|66, 21 43 54 64|66, 21 43 54 64|22, 21 31 43 51 65|66, 21 31 43 51 65|22,
  21 31 41 54 65|33, 21 32 645|66, 312 54 64|33, 312 645|33, 21 6345|66, 32 645|66, 6345|66,
  645|66, 32 54 64|66, 32 54 64|33, 21 43 54|55, 43 65|66, 43 54|55, 65|66, |66`.split(",");

const wiring = () => WIRINGS[number("dx7/algorithm") - 1].split("|");

/** @param {string} name None for a carrier. */
export function dx7TargetsOf(name) {
  const words = wiring()[0].trim().split(" ");
  return [...(words.find((word) => word[0] === name)?.slice(1) ?? "")];
}

/** @param {string} name */
export const isDx7Silent = (name) =>
  !number(`dx7/op/${name}/on`) || !number(`dx7/op/${name}/level`);

/** An operator stands over its targets, or else under its modulators, or in a column of its own. */
function columns() {
  /** @type {Record<string, number>} */
  const found = {};
  let used = 0;
  const mean = (/** @type {number[]} */ all) => all.reduce((a, b) => a + b) / all.length;
  /** @type {(name: string) => number} */
  const settle = (name) => {
    const above = numbered(6).filter((other) => dx7TargetsOf(other).join("") === name);
    return (found[name] = above.length > 0 ? mean(above.map(settle)) : used++);
  };
  for (const name of numbered(6)) if (dx7TargetsOf(name).length === 0) settle(name);
  return numbered(6).map((name) => {
    found[name] ??= mean(dx7TargetsOf(name).map((to) => found[to]));
    return found[name] - (used - 1) / 2;
  });
}

export function dx7Boxes() {
  const [first, last] = wiring()[1];
  return columns().map((column, n) => {
    const name = String(n + 1);
    const feeds = name === last ? first : undefined;
    return { name, column, feeds, targets: dx7TargetsOf(name), isSilent: isDx7Silent(name) };
  });
}
