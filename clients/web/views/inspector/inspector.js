// The details of one control: its exact value, its MIDI controllers and what modulates it.
import { dockOf, inspected } from "../../synth/docks.js";
import { lastLearnt, learning, mappingsOf, toggleLearning } from "../../synth/mappings.js";
import { titleOf } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { addressOf, number, set } from "../../synth/state.js";
import { spec } from "../../synth/table.js";
import { clamp, constrain } from "../../synth/travel.js";
import { assign, button, html, refill } from "../../widgets/dom.js";
import { notify } from "../../widgets/notice.js";
import { mappingRow } from "../device/mappings.js";
import { dockRows, showDepths, showNumber } from "./dock.js";

const MARGIN_PX = 10;

effect(() => {
  const learnt = lastLearnt.get();
  if (learnt) notify(`Controller ${learnt.controller} now moves ${titleOf(learnt.parameter)}`);
});

/** @param {string} path */
const isLearning = (path) => learning.get() === addressOf(path);

/** @param {string} path */
function contents(path) {
  const { min, max, unit, initial, description, hasDock, isOfPart } = spec(path);
  const value = html("input", { type: "number", min, max, step: "any", "data-key": "value" });
  value.addEventListener("change", () => {
    if (Number.isFinite(value.valueAsNumber)) set(path, constrain(path, value.valueAsNumber));
    value.valueAsNumber = number(path);
  });
  const learn = () => {
    toggleLearning(path);
    if (isLearning(path)) notify(`Move a MIDI controller for ${titleOf(path)}`);
  };
  return [
    html(
      "div.line",
      {},
      html("h2", {}, titleOf(path)),
      button("×", () => inspected.set(null), { "aria-label": "Close" }),
    ),
    html("p.hint", {}, description),
    html(
      "div.line",
      {},
      html("label.value", {}, assign(value, { "aria-label": "Value" }), unit),
      button("Reset", () => set(path, initial), { "data-key": "reset" }),
      button("MIDI learn", learn, {
        class: "toggle learn",
        hidden: !isOfPart,
        "data-key": "learn",
      }),
    ),
    ...mappingsOf(path).map((mapping) => mappingRow(mapping)),
    ...(hasDock ? dockRows(path) : []),
  ];
}

/**
 * Brings the numbers up to date without rebuilding, which would end a drag.
 * @param {HTMLElement} panel
 * @param {string} path
 */
function showNumbers(panel, path) {
  showNumber(panel.querySelectorAll("input")[0], number(path));
  panel.querySelector(".learn")?.setAttribute("aria-pressed", String(isLearning(path)));
  showDepths(panel, path);
}

/**
 * @param {HTMLElement} panel
 * @param {Element} anchor
 */
function placeBeside(panel, anchor) {
  const { left, right, top } = anchor.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = panel;
  const gap = 2 * MARGIN_PX;
  const x = right + gap + width < innerWidth ? right + gap : left - gap - width;
  panel.style.setProperty("--x", `${Math.max(x, MARGIN_PX)}px`);
  const y = clamp(top - 50, MARGIN_PX, Math.max(innerHeight - height - MARGIN_PX, MARGIN_PX));
  panel.style.setProperty("--y", `${y}px`);
}

export function inspector() {
  const panel = html("div.inspector", { role: "dialog", tabindex: -1, hidden: true });
  let built = "";
  /** @type {Element | null} */
  let opener = null;
  effect(() => {
    const subject = inspected.get();
    if (!subject) {
      if (opener instanceof HTMLElement && panel.contains(document.activeElement)) opener.focus();
      panel.hidden = true;
      built = "";
      return;
    }
    const { path, anchor } = subject;
    const { mode, items } = dockOf(path);
    const sources = items.map((x) => [x.source, x.mode, x.masters]);
    const shape = JSON.stringify([path, mode, sources, mappingsOf(path)]);
    if (shape !== built) {
      const isNew = !built.startsWith(`["${path}"`);
      const hadFocus = panel.contains(document.activeElement);
      if (isNew) opener = document.activeElement;
      built = shape;
      refill(assign(panel, { "aria-label": titleOf(path), hidden: false }), contents(path));
      placeBeside(panel, anchor);
      if (isNew || (hadFocus && !panel.contains(document.activeElement))) panel.focus();
    }
    showNumbers(panel, path);
  });
  window.addEventListener("keydown", (event) => event.key === "Escape" && inspected.set(null));
  window.addEventListener("pointerdown", ({ target }) => {
    const isKept = target instanceof Element && target.closest(".inspector, .instrument");
    if (!isKept) inspected.set(null);
  });
  return panel;
}
