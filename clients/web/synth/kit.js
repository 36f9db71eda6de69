// The keys of the part on show, if its sound is a kit.
import { isOnline, query } from "../link/link.js";
import { pairsOf } from "../link/osc.js";
import { effect } from "./signal.js";
import { answerTo, inPart, part, presetOf } from "./state.js";

/** General MIDI's bass drum. The keys below it are rarely wanted, so they come last. */
const FIRST_KEY = 36;

/** @param {unknown[]} answer To kit/list. */
export function keysOf(answer) {
  const rank = (/** @type {number} */ note) => (note - FIRST_KEY + 128) % 128;
  return pairsOf(answer)
    .map(([note, name]) => ({ note: Number(note), name: String(name) }))
    .sort((a, b) => rank(a.note) - rank(b.note));
}

export const kitKeys = () => keysOf(answerTo(inPart("kit/list")));
export const isKit = () => answerTo(inPart("kit/list")).length > 0;

effect(() => {
  presetOf(part.get());
  if (isOnline.get()) query(inPart("kit/list"));
});
