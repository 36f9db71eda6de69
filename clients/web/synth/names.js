// Addresses and values, as people read them.
import { spec } from "./table.js";

/** @type {Record<string, string>} */
const WORDS = {
  op: "Op",
  lfo: "LFO",
  fx: "FX",
  cc: "CC",
  midi: "MIDI",
  mpe: "MPE",
  dx7: "DX7",
  seg: "stage",
};
/** @type {Record<string, string>} */
const UNITS = { semitones: "st", beats: "bt", cycles: "" };
const NOTES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
/** @type {[RegExp, string[]][]} Whole numbers that stand for something. */
const MEANINGS = [
  [/^dx7\/lfo\/wave$/, ["tri", "saw down", "saw up", "square", "sine", "S&H"]],
  [/^dx7\/.*_curve$/, ["−lin", "−exp", "+exp", "+lin"]],
];

/** @param {number} note */
export const noteName = (note) => NOTES[note % 12] + (Math.floor(note / 12) - 1);
/** @param {number} note */
export const isBlack = (note) => NOTES[note % 12].length > 1;

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * The name that saving under this one could replace. The daemon heeds neither case nor extension.
 * @param {string} typed
 * @param {string[]} names
 */
export const takenAs = (typed, names) =>
  names.find((name) => name.toLowerCase() === typed.toLowerCase().replace(/\.toml$/, ""));

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} path "op/a/ratio" becomes "Op A ratio". */
export function titleOf(path) {
  const words = path.split(/[/_]/);
  return capitalised(
    words.map((word) => WORDS[word] ?? (word.length === 1 ? word.toUpperCase() : word)).join(" "),
  );
}

/** @param {string} source The name of its colour in the style sheets. */
export const hueOf = (source) => /^(env|lfo|macro)\//.exec(source)?.[1] ?? "touch";

/** @param {string} source */
export const isBipolar = (source) => /^(lfo|macro|bend|random|key)/.test(source);

/** @param {number} factor */
function formatDecibels(factor) {
  if (factor === 0) return "−∞ dB";
  const decibels = Number((20 * Math.log10(factor)).toFixed(1));
  return `${decibels > 0 ? "+" : ""}${decibels} dB`.replace("-", "−");
}

/**
 * To three digits, under the prefix that suits it.
 * @param {number} value
 * @param {string} tableUnit
 */
export function formatQuantity(value, tableUnit) {
  let unit = UNITS[tableUnit] ?? tableUnit;
  let shown = value;
  if (unit === "s" && Math.abs(value) < 1) [shown, unit] = [value * 1000, "ms"];
  if (unit === "Hz" && Math.abs(value) >= 1000) [shown, unit] = [value / 1000, "kHz"];
  return `${Number(Number(shown.toPrecision(3)).toFixed(3))} ${unit}`.trim().replace("-", "−");
}

/**
 * @param {string} path
 * @param {number} value
 */
export function formatValue(path, value) {
  const { isWhole, unit } = spec(path);
  if (value === 0 && /\/(sync|bits|channel|lower|upper)$/.test(path)) return "off";
  if (/(mixer|bus\/\d)\/level$/.test(path)) return formatDecibels(value);
  if (value < 0 && path.endsWith("loop/count")) return "held";
  if (/midi\/key_/.test(path)) return noteName(value);
  const meaning = MEANINGS.find(([pattern]) => pattern.test(path))?.[1][value];
  return meaning ?? (isWhole && value > 999 ? String(value) : formatQuantity(value, unit));
}
