// The master output, streamed while the panel is in view or listened to.
import { onConnect, onMessage, send } from "../link/link.js";
import { Signal } from "../synth/signal.js";
import { Player } from "./player.js";

/** @typedef {{rate: number, left: Float32Array<ArrayBuffer>, right: Float32Array<ArrayBuffer>}} Block */

export const isListening = new Signal(false);

/** @type {((block: Block) => void)[]} */
const takers = [];
/** @type {Player | null} */
let player = null;
let rate = 48000;

/** @param {(block: Block) => void} taker */
export function onBlock(taker) {
  takers.push(taker);
}

function request() {
  send(player || !document.hidden ? "/monitor/start" : "/monitor/stop");
}

/** Must be called from a click or a key, or the browser stays silent. */
export function toggleListening() {
  player?.close();
  player = player ? null : new Player(rate);
  isListening.set(player !== null);
  request();
}

onConnect(request);
document.addEventListener("visibilitychange", request);

onMessage(/^\/monitor\/block$/, ([blockRate, , count, samples]) => {
  rate = Number(blockRate) || rate;
  const [left, right] = [0, 2].map((offset) => {
    const channel = new Float32Array(Number(count));
    if (!(samples instanceof DataView)) return channel;
    return channel.map((_, n) => samples.getInt16(4 * n + offset, true) / 32767);
  });
  player?.play({ rate, left, right });
  takers.forEach((taker) => taker({ rate, left, right }));
});
