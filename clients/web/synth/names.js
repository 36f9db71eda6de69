// Addresses and values, as people read them.
import { spec } from "./table.js";

/** @type {Record<string, string>} */
const WORDS = { op: "Op", lfo: "LFO", fx: "FX", cc: "CC", midi: "MIDI", q: "Q", seg: "stage" };
/** @type {Record<string, string>} */
const UNITS = { semitones: "st", beats: "bt", cycles: "" };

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

/** @param {number} depth */
export const formatDepth = (depth) =>
  `${depth < 0 ? "−" : "+"}${Number(Math.abs(100 * depth).toFixed(1))}%`;

/** @param {number} factor */
function formatDecibels(factor) {
  if (factor === 0) return "−∞ dB";
  const decibels = Number((20 * Math.log10(factor)).toFixed(1));
  return `${decibels > 0 ? "+" : ""}${decibels} dB`.replace("-", "−");
}

/**
 * @param {string} path
 * @param {number} value
 */
export function formatValue(path, value) {
  const { isWhole, unit: tableUnit } = spec(path);
  let unit = UNITS[tableUnit] ?? tableUnit;
  let shown = value;
  if (value === 0 && /\/(sync|bits|channel)$/.test(path)) return "off";
  if (/(mixer|bus\/\d)\/level$/.test(path)) return formatDecibels(value);
  if (value < 0 && path.endsWith("loop/count")) return "held";
  if (unit === "s" && value < 1) [shown, unit] = [value * 1000, "ms"];
  if (unit === "Hz" && Math.abs(value) >= 1000) [shown, unit] = [value / 1000, "kHz"];
  const digits = isWhole ? shown : Number(Number(shown.toPrecision(3)).toFixed(3));
  return `${digits} ${unit}`.trim().replace("-", "−");
}
