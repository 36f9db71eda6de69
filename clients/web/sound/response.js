// The response of the voice's filters: the Audio EQ Cookbook's prototypes, warped to the rate.

/** @typedef {{type: string, cutoff: number, q: number, gain: number, mix: number}} Filter */
/** @typedef {[number, number]} Complex */

/**
 * @param {Filter} filter
 * @returns {number[][]} The coefficients of s², s and 1, above and below the line.
 */
function prototype({ type, q, gain }) {
  const a = 10 ** (gain / 40);
  const slope = Math.sqrt(a) / q;
  const poles = [1, 1 / q, 1];
  /** @type {Record<string, number[][]>} */
  const all = {
    lowpass: [[0, 0, 1], poles],
    highpass: [[1, 0, 0], poles],
    bandpass: [[0, 1 / q, 0], poles],
    notch: [[1, 0, 1], poles],
    allpass: [[1, -1 / q, 1], poles],
    peak: [
      [1, a / q, 1],
      [1, 1 / (a * q), 1],
    ],
    lowshelf: [
      [a, a * slope, a * a],
      [a, slope, 1],
    ],
    highshelf: [
      [a * a, a * slope, a],
      [1, slope, a],
    ],
  };
  return all[type];
}

/**
 * @param {Filter} filter
 * @param {number} hertz
 * @param {number} rate
 * @returns {Complex}
 */
function responseOf(filter, hertz, rate) {
  const warp = (/** @type {number} */ f) => Math.tan(Math.PI * Math.min(f / rate, 0.49));
  const w = warp(hertz) / warp(filter.cutoff);
  const [[a, b], [c, d]] = prototype(filter).map(([s2, s1, s0]) => [s0 - s2 * w * w, s1 * w]);
  const wet = filter.mix / (c * c + d * d);
  return [1 - filter.mix + wet * (a * c + b * d), wet * (b * c - a * d)];
}

/**
 * @param {Filter[]} filters
 * @param {boolean} isParallel
 * @param {number} hertz
 * @param {number} rate
 */
export function decibelsAt(filters, isParallel, hertz, rate) {
  const each = filters.filter(({ type }) => type !== "off").map((f) => responseOf(f, hertz, rate));
  if (each.length === 0) return 0;
  const sum = each.reduce(([x, y], [u, v]) => [x + u, y + v]);
  const product = each.reduce((gain, one) => gain * Math.hypot(...one), 1);
  return 20 * Math.log10(isParallel ? Math.hypot(...sum) / each.length : product);
}
