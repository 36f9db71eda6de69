// The computer's keyboard as an instrument.
import { press, release, releaseKeys } from "../../synth/notes.js";

// By place on the keyboard, so they are the same under any layout.
const TYPED = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`);

/** @param {KeyboardEvent} event */
export const isTyping = ({ target }) =>
  target instanceof Element && target.matches("dialog *, input:not([type=range])");

/**
 * @param {(step: number) => number | undefined} noteAt From 0, for A.
 * @param {(by: number) => void} shift
 */
export function listenToTyping(noteAt, shift) {
  window.addEventListener("keydown", (event) => {
    // While Meta is down, macOS reports no key-up.
    if (event.metaKey) releaseKeys();
    if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    const step = TYPED.indexOf(event.code);
    const by = { KeyZ: -1, KeyX: 1 }[event.code];
    if (step < 0 && !by) return;
    event.preventDefault();
    if (event.repeat) return;
    if (by) return shift(by);
    const note = noteAt(step);
    if (note !== undefined) press(event.code, note);
  });
  window.addEventListener("keyup", (event) => release(event.code));
}
