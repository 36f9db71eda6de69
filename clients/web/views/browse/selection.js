// The sounds that Browse lists. Previous and next walk the same list, on every page.
import { onMessage, request } from "../../link/link.js";
import { banks, favourites, soundOf, UNLABELLED, voicesOf } from "../../synth/library.js";
import { Signal } from "../../synth/signal.js";
import { inPart, presetName, presetNames } from "../../synth/state.js";
import { reported } from "../../widgets/notice.js";

/** @typedef {import("../../synth/library.js").Sound} Sound */
/** @typedef {{kind: "all" | "favourites" | "category" | "bank", name: string}} Shelf */

/** @type {Shelf} */
export const ALL = { kind: "all", name: "All" };
export const shelf = new Signal(ALL);
export const search = new Signal("");

/** @type {(a: Sound, b: Sound) => number} */
const byCategory = (a, b) =>
  Number(a.category === UNLABELLED) - Number(b.category === UNLABELLED) ||
  a.category.localeCompare(b.category);

export const presets = () => presetNames().map(soundOf).sort(byCategory);

/** @param {Shelf} which */
export function soundsOn({ kind, name }) {
  if (kind === "bank") return voicesOf(name);
  if (kind === "favourites") return favourites().map(soundOf).sort(byCategory);
  return presets().filter(({ category }) => kind === "all" || category === name);
}

/** A search looks everywhere, whatever the shelf. */
export function selection() {
  const words = search.get().toLowerCase().match(/\S+/g);
  if (!words) return soundsOn(shelf.get());
  return [...presets(), ...banks.get().flatMap(voicesOf)].filter((sound) => {
    const { title, category, description, tags } = sound;
    const text = [title, category, description, ...tags].join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

// Both by the address of a part's load. The next step starts from these, so that quick taps add up
// and a damaged preset can be passed.
const onTheWay = /** @type {Map<string, string>} */ (new Map());
const refused = /** @type {Map<string, string>} */ (new Map());

/** @param {string} name */
export async function loadSound(name) {
  const address = inPart("preset/load");
  onTheWay.set(address, name);
  const isLoaded = await reported(request(address, name), `${name} is not loaded`);
  if (onTheWay.get(address) === name) onTheWay.delete(address);
  if (!isLoaded) refused.set(address, name);
  return isLoaded;
}

onMessage(/^(\/part\/\d+)\/preset\/name$/, (_, [, prefix]) =>
  refused.delete(`${prefix}/preset/load`),
);

/** @param {number} by */
export function loadNeighbour(by) {
  const address = inPart("preset/load");
  const current = onTheWay.get(address) ?? refused.get(address) ?? presetName();
  const names = (selection().length > 0 ? selection() : presets()).map(({ name }) => name);
  const next = names.at((Math.max(names.indexOf(current), -by) + by) % names.length);
  if (next !== undefined) loadSound(next);
}
