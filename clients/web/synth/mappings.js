// Which MIDI controllers set which parameters. The daemon does not push these, so they are polled.
import { onConnect, onMessage, request, send } from "../link/link.js";
import { Signal } from "./signal.js";
import { addressOf, PARTS } from "./state.js";
import { withinPart } from "./table.js";

/** @typedef {{part: number, parameter: string, controller: number, mode: string}} Mapping */

const POLL_MS = 2000;

export const mappings = new Signal(/** @type {Mapping[]} */ ([]));
/** The address that the next controller to move will set. */
export const learning = new Signal("");
export const lastLearnt = new Signal(/** @type {Mapping | null} */ (null));

/** @type {Mapping[] | null} The answers so far, while they come in. */
let gathered = null;
let lastRound = Promise.resolve();

/** @param {Mapping} mapping */
const targetOf = ({ part, parameter }) => `/part/${part}/${parameter}`;

/** @param {string} path */
export function mappingsOf(path) {
  const address = addressOf(path);
  return mappings.get().filter((mapping) => targetOf(mapping) === address);
}

async function gather() {
  /** @type {Mapping[]} */
  const all = (gathered = []);
  for (let part = 1; part < PARTS; part++) send(`/part/${part}/midi/map`);
  const { error } = await request(`/part/${PARTS}/midi/map`);
  gathered = null;
  if (!error && JSON.stringify(all) !== JSON.stringify(mappings.get())) mappings.set(all);
}

const refresh = () => (lastRound = lastRound.then(gather));

/**
 * @param {string} address Of a part's parameter.
 * @param {boolean} isOn
 */
function sendLearn(address, isOn) {
  const parameter = withinPart(address.slice(1));
  return send(`${address.slice(0, -parameter.length)}midi/learn`, ...(isOn ? [parameter] : []));
}

/** @param {string} path Of a part. A second call stops the waiting. */
export function toggleLearning(path) {
  const [before, address] = [learning.get(), addressOf(path)];
  if (before) sendLearn(before, false);
  learning.set(before !== address && sendLearn(address, true) ? address : "");
}

/** @param {Mapping} mapping */
export function map({ part, parameter, controller, mode }) {
  send(`/part/${part}/midi/map`, parameter, controller, mode);
  refresh();
}

/** @param {Mapping} mapping */
export function unmap({ part, parameter, controller }) {
  send(`/part/${part}/midi/unmap`, parameter, controller);
  refresh();
}

onMessage(/^\/part\/(\d+)\/midi\/map$/, ([parameter, controller, mode = "absolute"], [, part]) => {
  const mapping = {
    part: Number(part),
    parameter: String(parameter),
    controller: Number(controller),
    mode: String(mode),
  };
  // What was learnt comes in the same form as the answers to a poll, and may come among them.
  const isKnown = mappings.get().some((x) => JSON.stringify(x) === JSON.stringify(mapping));
  const isLearnt = targetOf(mapping) === learning.get() && !(gathered && isKnown);
  if (isLearnt) {
    learning.set("");
    lastLearnt.set(mapping);
  }
  if (isLearnt || !gathered) refresh();
  else gathered.push(mapping);
});

onConnect(() => {
  learning.set("");
  refresh();
});
setInterval(() => document.hidden || gathered || refresh(), POLL_MS);
