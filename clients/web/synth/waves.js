// Cycles of the waves, for pictures.
import { onConnect, onMessage, query } from "../link/link.js";
import { signalsByName } from "./signal.js";
import { inPart, part, presetOf, waveList } from "./state.js";

/** A table with more frames is drawn as if it had these. */
const MOST_FRAMES = 64;

/** By part, question and arguments. */
const answers = signalsByName(/** @type {number[]} */ ([]));
/** @type {Map<string, unknown[]>} */
const askedAfter = new Map();
/** @type {{address: string, key: string}[]} An answer does not name its frame, but keeps its turn. */
let unanswered = [];

/**
 * @param {"shape" | "frames"} question
 * @param {[string, ...number[]]} values The wave's name comes first.
 */
function answerOf(question, ...values) {
  const address = inPart(`wave/${question}`);
  const key = JSON.stringify([address, ...values]);
  // A name can mean another wave after a preset has been loaded or a wave defined.
  const causes = [presetOf(part.get()), waveList()];
  const isStale = causes.some((cause, n) => cause !== askedAfter.get(key)?.[n]);
  if (values[0] && isStale && query(address, ...values)) {
    askedAfter.set(key, causes);
    unanswered.push({ address, key });
  }
  return answers(key).get();
}

/**
 * @param {unknown} address
 * @param {unknown[]} numbers
 */
function settle(address, numbers) {
  const turn = unanswered.findIndex((question) => question.address === address);
  if (turn >= 0) answers(unanswered.splice(turn, 1)[0].key).set(numbers.map(Number));
}

/** @param {number} n The same −1..1 for the same n. */
export const scatter = (n) => 2 * (Math.abs(Math.sin(n * 12.9898 + 1) * 43758.5453) % 1) - 1;

/** @param {string} name */
export const frameCount = (name) => answerOf("frames", name)[0] ?? 1;

/**
 * Flat until the daemon has answered.
 * @param {string} name
 * @param {number} position In a table, 0..1.
 * @returns {(phase: number) => number}
 */
export function waveFunction(name, position = 0) {
  if (name === "noise") return (phase) => scatter(Math.floor(phase * 64));
  const steps = position && Math.min(frameCount(name), MOST_FRAMES) - 1;
  const frame = Math.round(position * steps);
  const cycle = frame ? answerOf("shape", name, frame / steps) : answerOf("shape", name);
  const peak = Math.max(1, ...cycle.map(Math.abs));
  return (phase) => {
    if (cycle.length === 0) return 0;
    const place = (phase - Math.floor(phase)) * cycle.length;
    const [here, next] = [0, 1].map((n) => cycle[(Math.floor(place) + n) % cycle.length]);
    return (here + (next - here) * (place % 1)) / peak;
  };
}

onMessage(/^\/part\/\d+\/wave\/(shape|frames)$/, ([, ...numbers], [address]) =>
  settle(address, numbers),
);
onMessage(/^\/error$/, ([address]) => settle(address, []));
onConnect(() => {
  unanswered = [];
  askedAfter.clear();
});
