// The WebSocket to the daemon. It reconnects by itself.
import { Signal } from "../synth/signal.js";
import { decode, encode, pairsOf } from "./osc.js";

/** @typedef {(values: import("./osc.js").Argument[], match: string[]) => void} Handler */

/**
 * @typedef {object} Outcome
 * @property {string} error Empty after a success.
 * @property {string[]} warnings
 * @property {import("./osc.js").Argument[]} answer All that came back at the same address.
 */

export const RETRY_MS = 700;
const POLL_MS = 500;
const POLLS_UNTIL_LOST = 10;

export const isOnline = new Signal(false);
/** @type {Signal<Record<string, string | number>>} */
export const status = new Signal({});

/** @type {[RegExp, Handler][]} */
const handlers = [];
/** @type {(() => void)[]} */
const greetings = [];
/** @type {WebSocket | null} */
let socket = null;
let unansweredPolls = 0;
/** @type {Map<number, {address: string, outcome: Outcome, resolve: (outcome: Outcome) => void}>} */
const requests = new Map();
let lastRequest = 0;
/** @type {Set<unknown>} */
const queried = new Set();

const outcomeOf = (error = "") => /** @type {Outcome} */ ({ error, warnings: [], answer: [] });
/** @param {unknown} address */
const awaited = (address) => [...requests.values()].find((x) => x.address === address)?.outcome;

/**
 * @param {RegExp} address
 * @param {Handler} handler
 */
export function onMessage(address, handler) {
  handlers.push([address, handler]);
}

/** @param {() => void} greeting Runs at the start of each connection. */
export function onConnect(greeting) {
  greetings.push(greeting);
}

/**
 * @param {string} address
 * @param {(number | string)[]} values
 * @returns {boolean} Whether there was a connection to send it on.
 */
export function send(address, ...values) {
  if (socket?.readyState !== WebSocket.OPEN) return false;
  socket.send(encode(address, values));
  return true;
}

/**
 * Asks on the panel's own behalf, so the player is not told of a refusal.
 * @param {string} address
 * @param {(number | string)[]} values
 */
export function query(address, ...values) {
  queried.add(address);
  return send(address, ...values);
}

/** @param {(address: string, cause: string) => void} handler For errors that nothing waits for. */
export function onRefusal(handler) {
  onMessage(/^\/error$/, ([address, cause]) => {
    if (!awaited(address) && !queried.has(address)) handler(String(address), String(cause));
  });
}

/**
 * Sends a command, and waits until it has taken effect.
 * @param {string} address
 * @param {(number | string)[]} values
 * @returns {Promise<Outcome>}
 */
export function request(address, ...values) {
  return new Promise((resolve) => {
    if (!send(address, ...values)) return resolve(outcomeOf("no connection"));
    requests.set(++lastRequest, { address, outcome: outcomeOf(), resolve });
    send("/sync", lastRequest);
  });
}

export function connect() {
  socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/`);
  socket.binaryType = "arraybuffer";
  unansweredPolls = 0;
  socket.onopen = () => {
    isOnline.set(true);
    greetings.forEach((greeting) => greeting());
    send("/status");
  };
  socket.onmessage = (event) => {
    unansweredPolls = 0;
    const { address, values } = decode(event.data);
    awaited(address)?.answer.push(...values);
    for (const [pattern, handler] of handlers) {
      const match = pattern.exec(address);
      if (match) handler(values, match);
    }
  };
  socket.onclose = reconnect;
}

function reconnect() {
  if (!socket) return;
  socket.onopen = socket.onmessage = socket.onclose = null;
  socket.close();
  socket = null;
  isOnline.set(false);
  requests.forEach(({ resolve }) => resolve(outcomeOf("the connection was lost")));
  requests.clear();
  setTimeout(connect, RETRY_MS);
}

// A browser is slow to notice a machine that has lost power or Wi-Fi. Polls are counted rather than
// timed, because timers are slowed in a hidden tab.
setInterval(() => {
  if (++unansweredPolls > POLLS_UNTIL_LOST) reconnect();
  send("/status");
}, POLL_MS);

onMessage(/^\/(error|warning)$/, ([address, cause], [, kind]) => {
  const outcome = awaited(address);
  if (outcome && kind === "error") outcome.error = String(cause);
  else outcome?.warnings.push(String(cause));
});

onMessage(/^\/synced$/, ([id]) => {
  const finished = requests.get(Number(id));
  requests.delete(Number(id));
  finished?.resolve(finished.outcome);
});

onMessage(/^\/status\/reply$/, (values) => {
  const latest = Object.fromEntries(pairsOf(/** @type {(string | number)[]} */ (values)));
  // Another version has another table and another panel.
  if ((status.get().version ?? latest.version) !== latest.version) location.reload();
  status.set(latest);
});
