import { isBlack, noteName } from "../../synth/names.js";
import { Signal } from "../../synth/signal.js";
import { clamp } from "../../synth/travel.js";
import { html } from "../../widgets/dom.js";
import { playable } from "./playable.js";

const WHITE_KEY_PX = 34;
const TWO_ROWS_FROM_PX = 170;

/** The note of the computer's A key. */
export const home = new Signal(60);
const whiteKeys = new Signal(8);
/** A narrow, tall place has two rows of an octave each. */
const hasTwoRows = new Signal(false);

/** @param {number} octaves */
export const shiftOctave = (octaves) => home.set(clamp(home.get() + 12 * octaves, 24, 96));

/**
 * @param {number} lowest
 * @param {number} count Of white keys.
 */
function manual(lowest, count) {
  const element = html("div.manual");
  for (let note = lowest, whites = 0; whites < count && note < 128; note++) {
    const label = note % 12 === 0 ? noteName(note) : "";
    const attributes = { "aria-label": noteName(note), tabindex: note === home.get() ? 0 : -1 };
    const key = html("button.key", { "data-key": note, ...attributes }, label);
    key.classList.toggle("black", isBlack(note));
    if (!isBlack(note)) whites++;
    element.append(key);
  }
  return element;
}

function manuals() {
  if (hasTwoRows.get()) return [manual(home.get() - 12, 7), manual(home.get(), 7)];
  const count = whiteKeys.get();
  return [manual(Math.max(home.get() - 12 * Math.floor((count - 1) / 14), 0), count)];
}

export function keyboard() {
  const keys = playable("keys", "Keyboard", manuals);
  new ResizeObserver(() => {
    if (keys.clientWidth === 0) return;
    const keyWidth = Math.max(WHITE_KEY_PX, keys.clientHeight / 5);
    whiteKeys.set(clamp(Math.floor(keys.clientWidth / keyWidth), 8, 43));
    hasTwoRows.set(keys.clientHeight >= TWO_ROWS_FROM_PX && whiteKeys.get() < 12);
  }).observe(keys);
  return keys;
}
