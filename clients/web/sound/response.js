// The response of the voice's filters, without their drive.

/**
 * @typedef {object} Filter
 * @property {string} type
 * @property {number} cutoff
 * @property {number} q
 * @property {number} gain
 * @property {number} mix
 * @property {string} [model]
 * @property {number} [vowel]
 */
/** @typedef {[number, number]} Complex */

/** As in the engine: for a, e, i, o and u. */
const FORMANTS = [
  { hertz: [650, 400, 290, 400, 350], decibels: [0, 0, 0, 0, 0], q: 5 },
  { hertz: [1080, 1700, 1870, 800, 600], decibels: [-6, -14, -15, -10, -20], q: 10 },
  { hertz: [2650, 2600, 2800, 2600, 2700], decibels: [-7, -12, -18, -12, -17], q: 20 },
  { hertz: [2900, 3200, 3250, 2800, 2900], decibels: [-8, -14, -20, -12, -14], q: 22 },
];

/** @type {(a: Complex, b: Complex) => Complex} */
const plus = ([a, b], [c, d]) => [a + c, b + d];
/** @type {(a: Complex, factor: number) => Complex} */
const scaled = ([a, b], factor) => [a * factor, b * factor];
/** @type {(above: Complex, below: Complex) => Complex} */
const ratio = ([a, b], [c, d]) => scaled([a * c + b * d, b * c - a * d], 1 / (c * c + d * d));
const factorOf = (/** @type {number} */ decibels) => 10 ** (decibels / 20);

/** @param {string} type */
export const canBeLadder = (type) => /^(low|high|band)pass$/.test(type);

/**
 * Those of the Audio EQ Cookbook.
 * @param {{type: string, q: number, gain: number}} filter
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
 * @param {{type: string, q: number, gain: number}} filter
 * @param {number} w The frequency over the cutoff.
 */
function twoPoles(filter, w) {
  const [above, below] = prototype(filter).map(
    ([s2, s1, s0]) => /** @type {Complex} */ ([s0 - s2 * w * w, s1 * w]),
  );
  return ratio(above, below);
}

/**
 * @param {Filter} filter
 * @param {number} w
 */
function ladder({ type, q }, w) {
  const slope = Math.sqrt(Math.max(4 * q * q - 1, 0));
  const feedback = Math.min(4 * ((1.02 * slope) / (slope + 1)) ** 4, 3.99);
  const above = {
    lowpass: 1 + feedback / 2,
    bandpass: (-4 * w * w) / (1 + 0.75 * feedback),
  }[type];
  return ratio([above ?? w ** 4, 0], [w ** 4 - 6 * w * w + 1 + feedback, 4 * w - 4 * w ** 3]);
}

/**
 * @param {Filter} filter
 * @param {number} hertz
 */
function comb({ cutoff, q, gain }, hertz) {
  const feedback = (q * q) / (q * q + 4);
  const angle = (-2 * Math.PI * hertz) / cutoff;
  /** @type {Complex} */
  const delayed = [Math.cos(angle), Math.sin(angle)];
  const teeth = ratio(plus([1, 0], delayed), plus([1, 0], scaled(delayed, -feedback)));
  return scaled(teeth, (factorOf(gain) * (1 - feedback)) / 2);
}

/**
 * @param {Filter} filter
 * @param {(cutoff: number) => number} over The frequency over a cutoff.
 */
function formants({ cutoff, q, gain, vowel = 0 }, over) {
  const first = Math.min(Math.floor(4 * vowel), 3);
  const along = (/** @type {number[]} */ values) =>
    values[first] + (values[first + 1] - values[first]) * (4 * vowel - first);
  return FORMANTS.map((formant, n) => {
    const hertz = along(formant.hertz);
    const band = { type: "bandpass", q: formant.q * Math.sqrt(q * Math.SQRT2), gain: 0 };
    const level = ((-1) ** n * factorOf(gain + along(formant.decibels)) * hertz) / 300;
    return scaled(twoPoles(band, over((hertz * cutoff) / 1000)), level);
  }).reduce(plus);
}

/**
 * @param {Filter} filter
 * @param {number} hertz
 * @param {number} rate
 */
function wetResponse(filter, hertz, rate) {
  const warp = (/** @type {number} */ f) => Math.tan(Math.PI * Math.min(f / rate, 0.49));
  const over = (/** @type {number} */ cutoff) => warp(hertz) / warp(cutoff);
  if (filter.type === "comb") return comb(filter, hertz);
  if (filter.type === "vowel") return formants(filter, over);
  const isLadder = filter.model === "ladder" && canBeLadder(filter.type);
  return (isLadder ? ladder : twoPoles)(filter, over(filter.cutoff));
}

/**
 * @param {Filter[]} filters
 * @param {boolean} isParallel
 * @param {number} hertz
 * @param {number} rate
 */
export function decibelsAt(filters, isParallel, hertz, rate) {
  const each = filters
    .filter(({ type }) => type !== "off")
    .map((filter) =>
      plus([1 - filter.mix, 0], scaled(wetResponse(filter, hertz, rate), filter.mix)),
    );
  if (each.length === 0) return 0;
  const sum = each.reduce(plus);
  const product = each.reduce((gain, one) => gain * Math.hypot(...one), 1);
  return 20 * Math.log10(isParallel ? Math.hypot(...sum) / each.length : product);
}
