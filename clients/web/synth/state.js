// The daemon's state, mirrored through a subscription. Our own changes do not come back, so they
// are mirrored as they are sent.
import { onConnect, onMessage, send } from "../link/link.js";
import { pairsOf } from "../link/osc.js";
import { effect, Signal, signalsByName } from "./signal.js";
import { spec, withinPart } from "./table.js";

export const PARTS = 16;
export const BUSES = 4;
const SETTLE_MS = 400;

const [, firstPage = "", firstPart = 1] = /^#([a-z]+)?\/?(\d+)?$/.exec(location.hash) ?? [];

// The page and the part on show are kept in the URL, so that a reload stays there.
export const page = new Signal(firstPage);
/** Counted from 1. */
export const part = new Signal(Math.min(Math.max(Number(firstPart), 1), PARTS));
effect(() => history.replaceState(null, "", `#${page.get()}/${part.get()}`));

/** The last message to each address. */
const latest = signalsByName(/** @type {(number | string)[]} */ ([]));

/** @type {Map<string, number>} Timers, by address. */
const checks = new Map();

/** @param {string} path */
export const inPart = (path) => `/part/${part.get()}/${path}`;

/** @param {string} path */
export const addressOf = (path) =>
  spec(path).isOfPart && path === withinPart(path) ? inPart(path) : `/${path}`;

/** @param {string} address The last that the daemon said there. */
export const answerTo = (address) => latest(address).get();

/** @param {string} path */
export const list = (path) => latest(addressOf(path)).get();

/** @param {string} path */
export const number = (path) => Number(list(path)[0] ?? spec(path).initial);

/** @param {string} path */
export const text = (path) => String(list(path)[0] ?? spec(path).initial);

/**
 * @param {string} path
 * @param {(number | string)[]} values
 */
export function set(path, ...values) {
  const address = addressOf(path);
  if (!send(address, ...values)) return;
  latest(address).set(values);
  // It may be refused, or cross another player's change on the way, so ask once it has settled.
  clearTimeout(checks.get(address));
  checks.set(
    address,
    setTimeout(() => send(address), SETTLE_MS),
  );
}

/** @param {string} path Of a number, in the form of a signal. */
export const parameter = (path) => ({
  get: () => number(path),
  set: (/** @type {number} */ value) => set(path, value),
});

/** A new array whenever a preset is loaded, even under the same name. */
export const presetOf = (/** @type {number} */ n) => latest(`/part/${n}/preset/name`).get();
export const presetName = (n = part.get()) => String(presetOf(n)[0] ?? "");
export const presetNames = () => latest("/preset/list").get().map(String);
export const tuningNames = () => latest(inPart("tuning/name")).get().map(String);
export const tuningFiles = () => latest("/tuning/list").get().map(String);
export const setupName = () => String(latest("/setup/name").get()[0] ?? "");
export const setupNames = () => latest("/setup/list").get().map(String);
export const waveList = () => latest("/wave/list").get();

/** How many files each set has. */
export const sampleCounts = () =>
  new Map(pairsOf(answerTo("/sample/list")).map(([name, count]) => [name, Number(count)]));

onMessage(/^\/(?!monitor\/|.*\/meter$).*/, (values, [address]) => {
  // The same name or list again is news: what it names may have changed.
  const isSame = JSON.stringify(values) === JSON.stringify(latest(address).get());
  if (isSame && !/\/(name|list)$/.test(address)) return;
  latest(address).set(values.filter((value) => typeof value !== "object"));
});
onConnect(() => send("/subscribe"));
