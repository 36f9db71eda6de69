// One cycle of each wave, for pictures.
import { onMessage, send } from "./link.js";
import { signalsByName } from "./signal.js";
import { inPart, part, presetOf, waveList } from "./state.js";

const cycles = signalsByName(/** @type {number[]} */ ([]));
/** @type {Map<string, unknown[]>} */
const askedAfter = new Map();

/** @param {number} n The same −1..1 for the same n. */
export const scatter = (n) => 2 * (Math.abs(Math.sin(n * 12.9898 + 1) * 43758.5453) % 1) - 1;

/**
 * Flat until the daemon has answered.
 * @param {string} name
 * @returns {(phase: number) => number}
 */
export function waveFunction(name) {
  if (name === "noise") return (phase) => scatter(Math.floor(phase * 64));
  // A name can mean another wave after a preset has been loaded or a wave defined.
  const key = `${part.get()} ${name}`;
  const causes = [presetOf(part.get()), waveList()];
  if (name && causes.some((cause, n) => cause !== askedAfter.get(key)?.[n])) {
    askedAfter.set(key, causes);
    send(inPart("wave/shape"), name);
  }
  const cycle = cycles(key).get();
  return (phase) => {
    if (cycle.length === 0) return 0;
    const place = (phase - Math.floor(phase)) * cycle.length;
    const [here, next] = [0, 1].map((n) => cycle[(Math.floor(place) + n) % cycle.length]);
    return here + (next - here) * (place % 1);
  };
}

onMessage(/^\/part\/(\d+)\/wave\/shape$/, ([name, ...samples], [, number]) => {
  const peak = Math.max(1, ...samples.map((sample) => Math.abs(Number(sample))));
  cycles(`${number} ${name}`).set(samples.map((sample) => Number(sample) / peak));
});
