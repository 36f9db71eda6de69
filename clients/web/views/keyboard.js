// Keys for fingers, the mouse and the computer's keyboard.
import { isOnline, send } from "../synth/link.js";
import { effect, Signal } from "../synth/signal.js";
import { inPart } from "../synth/state.js";
import { clamp } from "../synth/travel.js";
import { assign, button, html, refill } from "../widgets/dom.js";
import { ARROWS, onDrag } from "../widgets/drag.js";

const NAMES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
// By place on the keyboard, so they are the same under any layout.
const TYPED = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`);
const WHITE_KEY_PX = 34;
const TYPED_VELOCITY = 100;

/** The note of the computer's A key. */
const home = new Signal(60);
const whiteKeys = new Signal(8);
/** By what holds it: a pointer or a key. `off` is kept since the part on show may change. */
const held = new Signal(/** @type {Map<string, {note: number, off: string}>} */ (new Map()));
/** The address at which the pedal is down, if it is. */
const pedal = new Signal("");

const nameOf = (/** @type {number} */ note) => NAMES[note % 12] + (Math.floor(note / 12) - 1);
const isBlack = (/** @type {number} */ note) => NAMES[note % 12].length > 1;
const shift = (/** @type {number} */ octaves) => home.set(clamp(home.get() + 12 * octaves, 24, 96));

/** @param {string} holder */
function release(holder) {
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
function press(holder, note, velocity) {
  if (held.get().get(holder)?.note === note) return;
  release(holder);
  if (!send(inPart("note/on"), note, velocity)) return;
  held.set(new Map(held.get()).set(holder, { note, off: inPart("note/off") }));
}

function togglePedal() {
  const wasDown = pedal.get();
  const isSent = send(wasDown || inPart("sustain"), wasDown ? 0 : 1);
  pedal.set(isSent && !wasDown ? inPart("sustain") : "");
}

const releaseKeys = () => [...held.get().keys()].forEach(release);

export function releaseEverything() {
  releaseKeys();
  if (pedal.get()) togglePedal();
}

function listenToTyping() {
  window.addEventListener("keydown", (event) => {
    const isText =
      event.target instanceof Element && event.target.matches("dialog *, input:not([type=range])");
    // While Meta is down, macOS reports no key-up.
    if (event.metaKey) releaseKeys();
    if (isText || event.ctrlKey || event.metaKey || event.altKey) return;
    const step = TYPED.indexOf(event.code);
    const octaves = { KeyZ: -1, KeyX: 1 }[event.code];
    if (step < 0 && !octaves) return;
    event.preventDefault();
    if (event.repeat) return;
    if (octaves) shift(octaves);
    else press(event.code, home.get() + step, TYPED_VELOCITY);
  });
  window.addEventListener("keyup", (event) => release(event.code));
  window.addEventListener("blur", releaseKeys);
  window.addEventListener("pagehide", releaseEverything);
}

/** @param {HTMLElement} keys */
function listenToKeys(keys) {
  // Nearer the front edge is louder, and a finger can slide.
  const touch = (/** @type {PointerEvent} */ event) => {
    const key = document.elementFromPoint(event.clientX, event.clientY)?.closest(".key");
    if (!key) return release(`pointer ${event.pointerId}`);
    const { top, height } = key.getBoundingClientRect();
    const velocity = Math.round(40 + 87 * clamp((event.clientY - top) / height));
    press(`pointer ${event.pointerId}`, Number(key.getAttribute("data-key")), velocity);
  };
  onDrag(keys, (event) => {
    touch(event);
    return { move: touch, end: () => release(`pointer ${event.pointerId}`) };
  });
  keys.addEventListener("contextmenu", (event) => event.preventDefault());
  keys.addEventListener("keydown", (event) => {
    const key = event.target;
    if (!(key instanceof HTMLElement)) return;
    const right = ARROWS[event.key]?.[0];
    const next = right === 1 ? key.nextElementSibling : key.previousElementSibling;
    if (right && next instanceof HTMLElement) next.focus();
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    if (!event.repeat) press(event.code, Number(key.dataset.key), TYPED_VELOCITY);
  });
}

function keyElements() {
  const count = whiteKeys.get();
  const lowest = Math.max(home.get() - 12 * Math.floor((count - 1) / 14), 0);
  const elements = [];
  for (let note = lowest, whites = 0; whites < count && note < 128; note++) {
    const label = note % 12 === 0 ? nameOf(note) : "";
    const attributes = { "aria-label": nameOf(note), tabindex: note === home.get() ? 0 : -1 };
    const key = html("button.key", { "data-key": note, ...attributes }, label);
    key.classList.toggle("black", isBlack(note));
    if (!isBlack(note)) whites++;
    elements.push(key);
  }
  return elements;
}

export function keyboard() {
  const keys = html("div.keys", { role: "group", "aria-label": "Keyboard" });
  new ResizeObserver(() => {
    whiteKeys.set(clamp(Math.floor(keys.clientWidth / WHITE_KEY_PX), 8, 43));
  }).observe(keys);
  effect(() => refill(keys, keyElements()));
  effect(() => {
    const notes = [...held.get().values()].map(({ note }) => String(note));
    for (const key of keys.children) {
      key.classList.toggle("down", notes.includes(key.getAttribute("data-key") ?? ""));
    }
  });
  effect(() => isOnline.get() || releaseEverything());
  listenToKeys(keys);
  listenToTyping();

  const sustain = button("Sustain", togglePedal, { class: "sustain" });
  effect(() => assign(sustain, { "aria-pressed": pedal.get() !== "" }));
  const tools = html(
    "div.cheek",
    {},
    button("−", () => shift(-1), { "aria-label": "Octave down", title: "Octave down (Z)" }),
    button("+", () => shift(1), { "aria-label": "Octave up", title: "Octave up (X)" }),
    sustain,
  );
  return html("div.keyboard", {}, tools, keys);
}
