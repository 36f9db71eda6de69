// What this page holds down: keys, the pedal and the wheels.
import { isOnline, send } from "../link/link.js";
import { effect, Signal, signalsByName } from "./signal.js";
import { inPart, number } from "./state.js";

const CONTROL_CHANGE = 0xb0;
const WHEEL_CONTROLLER = 1;

/** By what holds it: a pointer or a key. `off` is kept since the part on show may change. */
const held = new Signal(/** @type {Map<string, {note: number, off: string}>} */ (new Map()));
/** The address at which the pedal is down, if it is. */
export const pedal = new Signal("");
export const bend = new Signal({ address: "", amount: 0 });
const wheels = signalsByName(0);

export const heldNotes = () => [...held.get().values()].map(({ note }) => note);

/** @param {string} holder */
export function release(holder) {
  const all = new Map(held.get());
  const key = all.get(holder);
  if (!key) return;
  all.delete(holder);
  held.set(all);
  const isShared = [...all.values()].some(({ note, off }) => note === key.note && off === key.off);
  if (!isShared) send(key.off, key.note);
}

/**
 * @param {string} holder
 * @param {number} note
 * @param {number} velocity
 */
export function press(holder, note, velocity = 100) {
  if (held.get().get(holder)?.note === note) return;
  release(holder);
  if (!send(inPart("note/on"), note, velocity)) return;
  held.set(new Map(held.get()).set(holder, { note, off: inPart("note/off") }));
}

export function togglePedal() {
  const wasDown = pedal.get();
  const isSent = send(wasDown || inPart("sustain"), wasDown ? 0 : 1);
  pedal.set(isSent && !wasDown ? inPart("sustain") : "");
}

/** @param {number} amount −1..1. A bend stays with its part until it is back at 0. */
export function setBend(amount) {
  const address = bend.get().address || inPart("bend");
  if (send(address, amount)) bend.set({ address: amount ? address : "", amount });
}

/** The modulation wheel is that of the part's MIDI channel, so a part without one has none. */
export const hasWheel = () => number("midi/channel") > 0;
export const wheel = () => wheels(String(number("midi/channel"))).get();

/** @param {number} amount 0..1 */
export function setWheel(amount) {
  const channel = number("midi/channel");
  const bytes = [CONTROL_CHANGE + channel - 1, WHEEL_CONTROLLER, Math.round(127 * amount)];
  if (hasWheel() && send("/midi", ...bytes)) wheels(String(channel)).set(amount);
}

export const releaseKeys = () => [...held.get().keys()].forEach(release);

export function releaseEverything() {
  releaseKeys();
  if (pedal.get()) togglePedal();
  if (bend.get().address) setBend(0);
}

window.addEventListener("blur", releaseKeys);
window.addEventListener("pagehide", releaseEverything);
// Also on coming back, since a bend outlasts the connection.
let wasOnline = false;
effect(() => {
  if (wasOnline !== isOnline.get()) releaseEverything();
  wasOnline = isOnline.get();
});
