// The parameter table, as OSCQuery gives it.
import { RETRY_MS } from "../link/link.js";

/** @type {Record<string, string>} */
const UNIT_SYMBOLS = {
  "time.hz": "Hz",
  "time.second": "s",
  "time.ms": "ms",
  "time.bpm": "bpm",
  "gain.db": "dB",
};

/**
 * @typedef {object} Spec
 * @property {boolean} isOfPart
 * @property {boolean} isWhole
 * @property {boolean} hasDock
 * @property {"linear" | "curved" | "logarithmic"} scale
 * @property {number} min
 * @property {number} max
 * @property {(number | string)[]} choices Every value that it can have, or none.
 * @property {number | string} initial
 * @property {string} unit
 * @property {string} description
 * @property {string[]} links Of `algorithm`: for each value, who modulates whom, as in "ab bc".
 */

/**
 * @typedef {object} QueryNode
 * @property {string} FULL_PATH
 * @property {number} ACCESS
 * @property {Record<string, QueryNode>} [CONTENTS]
 * @property {string} [TYPE]
 * @property {{MIN?: number, MAX?: number, VALS?: (number | string)[]}[]} [RANGE]
 * @property {(number | string)[]} [DEFAULT]
 * @property {string[]} [UNIT]
 * @property {string[]} [TAGS]
 * @property {string} [DESCRIPTION]
 * @property {string[]} [LINKS]
 */

const READ_AND_WRITE = 3;
const BRANCHES = ["/part/1", "/tempo", "/master", "/bus", "/transport", "/midi_out", "/mpe"];

/** @type {Map<string, Spec>} */
const specs = new Map();

/** @param {QueryNode} node */
function addSpecs(node) {
  Object.values(node.CONTENTS ?? {}).forEach(addSpecs);
  if (node.ACCESS !== READ_AND_WRITE) return;
  const tags = node.TAGS ?? [];
  const unit = node.UNIT?.[0] ?? "";
  specs.set(node.FULL_PATH.replace(/^(\/part\/1)?\//, ""), {
    isOfPart: node.FULL_PATH.startsWith("/part/"),
    isWhole: node.TYPE === "i",
    hasDock: tags.includes("dock"),
    scale: tags.find((tag) => tag === "curved" || tag === "logarithmic") ?? "linear",
    min: node.RANGE?.[0].MIN ?? 0,
    max: node.RANGE?.[0].MAX ?? 1,
    choices: node.RANGE?.[0].VALS ?? [],
    initial: node.DEFAULT?.[0] ?? "",
    unit: UNIT_SYMBOLS[unit] ?? unit,
    description: node.DESCRIPTION ?? "",
    links: node.LINKS ?? [],
  });
}

/** @param {string} path "part/3/mixer/pan" becomes "mixer/pan". */
export const withinPart = (path) => path.replace(/^part\/\d+\//, "");

/** Keeps trying until the daemon answers. */
export async function loadTable() {
  for (;;) {
    try {
      const trees = await Promise.all(BRANCHES.map(async (path) => (await fetch(path)).json()));
      return trees.forEach(addSpecs);
    } catch {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/**
 * @param {string} path Within the part on show ("op/a/ratio"), within a certain part
 *   ("part/3/mixer/pan"), or of the whole server ("tempo").
 */
export function spec(path) {
  const found = specs.get(withinPart(path));
  if (!found) throw new Error(`Descant has no parameter ${path}`);
  return found;
}
