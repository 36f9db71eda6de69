// A dock's depths, in the units of the parameter that they move.
import { dockOf, moversOf } from "./docks.js";
import { formatQuantity, isBipolar } from "./names.js";
import { number } from "./state.js";
import { spec } from "./table.js";

/** @typedef {import("./docks.js").Item} Item */

/** @param {string} path A dock that takes the mean gives each source only its share. */
const shareOf = (path) => (dockOf(path).mode === "mean" ? 1 / (moversOf(path).length || 1) : 1);

/**
 * What a depth of 1 amounts to. One that scales is a share of the value, whatever that is.
 * @param {string} path
 * @param {Item} item
 */
export function fullDepth(path, { mode }) {
  const { scale, min, max, unit } = spec(path);
  if (mode === "scale") return { size: 100, unit: "%" };
  if (scale !== "logarithmic") return { size: max * shareOf(path), unit };
  return { size: Math.log2(max / min) * shareOf(path), unit: unit === "Hz" ? "oct" : "doublings" };
}

/**
 * @param {string} path
 * @param {Item} item
 */
export function formatDepth(path, item) {
  const { size, unit } = fullDepth(path, item);
  const amount = formatQuantity(Math.abs(item.depth * size), unit);
  if (item.mode === "scale") return `scales ${item.depth < 0 ? "−" : ""}${amount}`;
  const signs = isBipolar(item.source) ? "±∓" : "+−";
  return signs[Number(item.depth < 0)] + amount;
}

/**
 * The values between which one source moves the parameter, while the others rest.
 * @param {string} path
 * @param {Item} item
 */
export function reachOf(path, { source, depth, mode }) {
  const { scale, min, max } = spec(path);
  const base = number(path);
  return [isBipolar(source) ? -1 : 0, 1].map((level) => {
    const move = shareOf(path) * depth * (mode === "scale" ? level - 1 : level);
    if (scale === "logarithmic") return base * (max / min) ** move;
    return base + move * (mode === "scale" ? base : max);
  });
}
