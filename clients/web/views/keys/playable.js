// Keys and pads: buttons whose data-key is a note.
import { heldNotes, press, release } from "../../synth/notes.js";
import { effect } from "../../synth/signal.js";
import { clamp } from "../../synth/travel.js";
import { html, refill } from "../../widgets/dom.js";
import { ARROWS, mayScroll, onDrag } from "../../widgets/drag.js";

/** @param {HTMLElement} group Nearer the front edge is louder, and a finger can slide. */
function listenToPointers(group) {
  const touch = (/** @type {PointerEvent} */ event) => {
    const key = document.elementFromPoint(event.clientX, event.clientY)?.closest("[data-key]");
    if (!key || !group.contains(key)) return release(`pointer ${event.pointerId}`);
    const { top, height } = key.getBoundingClientRect();
    const velocity = Math.round(40 + 87 * clamp((event.clientY - top) / height));
    press(`pointer ${event.pointerId}`, Number(key.getAttribute("data-key")), velocity);
  };
  onDrag(group, (event) => {
    const letGo = () => release(`pointer ${event.pointerId}`);
    if (!mayScroll(event)) {
      touch(event);
      return { move: touch, end: letGo };
    }
    // It sounds only once it has turned out to be a tap.
    return {
      move() {},
      end({ type }) {
        if (type === "pointerup") touch(event);
        letGo();
      },
    };
  });
  group.addEventListener("contextmenu", (event) => event.preventDefault());
}

/**
 * It is a single tab stop; the arrow keys move within it.
 * @param {string} kind Its class.
 * @param {string} label
 * @param {() => HTMLElement[]} contents
 */
export function playable(kind, label, contents) {
  const group = html("div", { class: kind, role: "group", "aria-label": label });
  const keys = () => [...group.querySelectorAll("button")];
  effect(() => refill(group, contents()));
  effect(() => {
    const notes = heldNotes();
    for (const key of keys()) key.classList.toggle("down", notes.includes(Number(key.dataset.key)));
  });
  listenToPointers(group);
  group.addEventListener("keydown", (event) => {
    const key = event.target;
    if (!(key instanceof HTMLButtonElement)) return;
    const right = ARROWS[event.key]?.[0];
    if (right) keys()[keys().indexOf(key) + right]?.focus();
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    if (!event.repeat) press(event.code, Number(key.dataset.key));
  });
  return group;
}
