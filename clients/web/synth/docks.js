// The docks of each part, mirrored from the same messages that change them.
import { onConnect, onMessage, send } from "../link/link.js";
import { pairsOf } from "../link/osc.js";
import { effect, Signal, signalsByName } from "./signal.js";
import { answerTo, inPart, part, PARTS } from "./state.js";

/** @typedef {{source: string, depth: number, mode: string, masters: string[]}} Item */
/** @typedef {{mode: string, items: Item[]}} Dock */

const FIRST_DEPTH = 0.25;
/** @type {Dock} */
const EMPTY = { mode: "mean", items: [] };

const parts = Array.from(
  { length: PARTS },
  () => new Signal(/** @type {Map<string, Dock>} */ (new Map())),
);

/** The source that the next control to be tapped will get. */
export const armedSource = new Signal("");
/** The control whose details are open. */
export const inspected = new Signal(/** @type {{path: string, anchor: Element} | null} */ (null));

/** Of the part on show, by parameter. */
export const allDocks = () => parts[part.get() - 1].get();

/** @param {string} path */
export const dockOf = (path) => allDocks().get(path) ?? EMPTY;

/** @param {string} source The parameters that it is attached to. */
export const pathsOf = (source) =>
  [...allDocks().keys()].filter((path) => dockOf(path).items.some((x) => x.source === source));

/** @param {string} source */
export const isInUse = (source) => pathsOf(source).length > 0;

/** @param {string} path The items that move the parameter, and not another item's depth. */
export function moversOf(path) {
  const { items } = dockOf(path);
  return items.filter(({ source }) => !items.some(({ masters }) => masters.includes(source)));
}

const present = signalsByName(/** @type {number | null} */ (null));
/** @type {string[]} */
let moving = [];
effect(() => {
  const values = new Map(pairsOf(answerTo(inPart("dock/values"))));
  for (const path of moving) if (!values.has(path)) present(path).set(null);
  values.forEach((value, path) => present(path).set(Number(value)));
  moving = [...values.keys()];
});

/** @param {string} path Where its dock had moved it when last asked, if anywhere. */
export const presentValue = (path) => present(path).get();

/**
 * @param {Dock} dock
 * @param {string} verb
 * @param {string[]} words The arguments after the parameter.
 * @returns {Dock}
 */
function changed(dock, verb, [first, second, third]) {
  if (verb === "mode") return { ...dock, mode: first };
  if (verb === "detach" && first === undefined) return EMPTY;
  let items = structuredClone(dock.items);
  if (verb === "attach") {
    const item = items.find(({ source }) => source === first);
    const fields = { depth: Number(second), mode: third ?? "add" };
    if (item) Object.assign(item, fields);
    else items.push({ source: first, masters: [], ...fields });
  } else if (verb === "detach") {
    items = items.filter(({ source }) => source !== first);
  }
  for (const item of items) {
    if (verb === "detach" || (verb !== "attach" && item.source === second)) {
      item.masters = item.masters.filter((master) => master !== first);
      if (verb === "sidechain") item.masters.push(first);
    }
  }
  return { ...dock, items };
}

/**
 * @param {number} number
 * @param {string} verb
 * @param {unknown[]} values
 */
function mirror(number, verb, values) {
  const [path, ...words] = values.map(String);
  const docks = new Map(parts[number - 1].get());
  parts[number - 1].set(docks.set(path, changed(docks.get(path) ?? EMPTY, verb, words)));
}

/**
 * @param {"attach" | "detach" | "mode" | "sidechain" | "unchain"} verb
 * @param {(number | string)[]} values
 */
export function changeDock(verb, ...values) {
  if (send(inPart(`dock/${verb}`), ...values)) mirror(part.get(), verb, values);
}

/**
 * Leaves a source that is already there as it is.
 * @param {string} path
 * @param {string} source
 */
export function attach(path, source) {
  if (dockOf(path).items.some((item) => item.source === source)) return;
  changeDock("attach", path, source, FIRST_DEPTH, "add");
}

onMessage(/^\/part\/(\d+)\/dock\/(?!values)(\w+)$/, (values, [, number, verb]) =>
  mirror(Number(number), verb, values),
);
onConnect(() => parts.forEach((docks) => docks.set(new Map())));

// A change that was refused, such as a ring of side-chains, has been mirrored all the same.
onMessage(/^\/error$/, ([address]) => {
  const number = /^\/part\/(\d+)\/dock\/(?!list|values)/.exec(String(address))?.[1];
  if (!number) return;
  parts[Number(number) - 1].set(new Map());
  send(`/part/${number}/dock/list`);
});
