// Between a parameter's value and its place along a control, 0..1.
import { spec } from "./table.js";

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export const clamp = (value, low = 0, high = 1) => Math.min(Math.max(value, low), high);

/**
 * A power that leaves room near zero. Besides the table's curved scales, the very wide linear
 * ranges need one.
 * @param {string} path
 */
function powerOf(path) {
  const { scale, max } = spec(path);
  if (scale === "curved" || max >= 10000) return 4;
  return /\/(ratio|index|detune)$/.test(path) ? 2 : 1;
}

/**
 * @param {number} value
 * @param {number} power
 */
const raise = (value, power) => Math.sign(value) * Math.abs(value) ** power;

/**
 * @param {string} path
 * @param {number} value
 */
export function toTravel(path, value) {
  const { scale, min, max } = spec(path);
  const [low, at, high] = [min, clamp(value, min, max), max].map((x) =>
    scale === "logarithmic" ? Math.log(x) : raise(x, 1 / powerOf(path)),
  );
  return (at - low) / (high - low);
}

/**
 * @param {string} path
 * @param {number} travel
 */
export function fromTravel(path, travel) {
  const { scale, min, max } = spec(path);
  if (scale === "logarithmic") return min * (max / min) ** clamp(travel);
  const power = powerOf(path);
  const [low, high] = [raise(min, 1 / power), raise(max, 1 / power)];
  return raise(low + (high - low) * clamp(travel), power);
}

/**
 * The step that a control snaps to unless Shift is held, or 0.
 * @param {string} path
 */
export function coarseStep(path) {
  const { isWhole, unit } = spec(path);
  if (isWhole || unit === "semitones" || unit === "bpm") return 1;
  return unit === "beats" || path.endsWith("/ratio") ? 0.25 : 0;
}

/**
 * The nearest value that the parameter can have, without needless digits.
 * @param {string} path
 * @param {number} value
 */
export function constrain(path, value) {
  const { isWhole, choices, min, max } = spec(path);
  if (choices.length > 0) {
    return choices
      .map(Number)
      .reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
  }
  const tidy = Number(Number(value.toPrecision(6)).toFixed(6));
  return clamp(isWhole ? Math.round(value) : tidy, min, max);
}
