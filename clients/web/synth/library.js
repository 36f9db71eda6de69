// The sounds that can be loaded: presets with their labels, DX7 voices, and the favourites.
import { isOnline, onMessage, query, request } from "../link/link.js";
import { effect, Signal } from "./signal.js";
import { answerTo, presetName, presetNames } from "./state.js";

/**
 * @typedef {object} Sound
 * @property {string} name To load it by.
 * @property {string} title
 * @property {string} category A DX7 voice's is its bank.
 * @property {string} description
 * @property {string[]} tags
 */

export const UNLABELLED = "Other";
/** Few enough that a note which is played meanwhile does not wait long behind them. */
const ASKED_AT_ONCE = 12;

/** @type {Map<string, Sound>} */
const labelled = new Map();
/** @type {Set<string>} The presets whose labels need not be read again. */
const upToDate = new Set();
/** @type {Map<string, Sound[]>} */
const voices = new Map();
/** Counts the changes to both. */
const changes = new Signal(0);
const changed = () => changes.set(changes.get() + 1);

export const banks = new Signal(/** @type {string[]} */ ([]));

/** The readings take turns, since a bank's answer does not say whose it is. */
let lastReading = Promise.resolve();
const inTurn = (/** @type {() => Promise<void>} */ read) => (lastReading = lastReading.then(read));

/** @param {string[]} names */
async function readLabels(names) {
  for (let first = 0; first < names.length; first += ASKED_AT_ONCE) {
    const [last, ...others] = names.slice(first, first + ASKED_AT_ONCE);
    others.forEach((name) => query("/preset/info", name));
    await request("/preset/info", last);
  }
  if (names.length > 0) changed();
}

/** @param {string} bank */
async function readVoices(bank) {
  if (voices.has(bank)) return;
  const { error, answer } = await request("/dx7/list", bank);
  if (error && !isOnline.get()) return;
  const sounds = answer.map((title, n) => ({
    name: `${bank}/${n + 1}`,
    title: String(title).trim() || String(n + 1),
    category: bank,
    description: `DX7 voice ${n + 1}`,
    tags: ["dx7"],
  }));
  voices.set(bank, sounds);
  changed();
}

/** Looks for files that have come or gone. */
export function refreshLibrary() {
  query("/preset/list");
  query("/preset/favourites");
  inTurn(async () => {
    const { error, answer } = await request("/dx7/list");
    if (!error && answer.join("/") !== banks.get().join("/")) banks.set(answer.map(String));
  });
}

/** For when files may have changed under the same names. */
export function forgetLibrary() {
  upToDate.clear();
  voices.clear();
  changed();
  refreshLibrary();
}

/** @type {Set<string>} */
const dueBanks = new Set();

/** @param {string} bank None until the daemon has answered. */
export function voicesOf(bank) {
  changes.get();
  if (!voices.has(bank) && !dueBanks.has(bank) && isOnline.get()) {
    dueBanks.add(bank);
    inTurn(() => readVoices(bank).finally(() => dueBanks.delete(bank)));
  }
  return voices.get(bank) ?? [];
}

/**
 * @param {string} name
 * @returns {Sound}
 */
export function soundOf(name) {
  changes.get();
  const [bank, voice] = name.split("/");
  const found = voice ? voicesOf(bank)[Number(voice) - 1] : labelled.get(name);
  const category = voice ? bank : UNLABELLED;
  return found ?? { name, title: voice ?? name, category, description: "", tags: [] };
}

export const favourites = () => answerTo("/preset/favourites").map(String);

/** @param {string} name */
export async function toggleFavourite(name) {
  const outcome = await request("/preset/favourite", name, Number(!favourites().includes(name)));
  query("/preset/favourites");
  return outcome;
}

onMessage(/^\/preset\/info$/, (values) => {
  const [name, category, description, ...tags] = values.map(String);
  const sound = { name, title: name, category: category || UNLABELLED, description, tags };
  upToDate.add(name);
  if (JSON.stringify(sound) === JSON.stringify(labelled.get(name))) return;
  labelled.set(name, sound);
  if (name === presetName()) changed();
});

effect(() => isOnline.get() && refreshLibrary());
effect(() => {
  const names = presetNames();
  inTurn(() => readLabels(names.filter((name) => !upToDate.has(name))));
});
// A save may have changed the labels.
effect(() => {
  if (/^[^/]+$/.test(presetName())) query("/preset/info", presetName());
});
