import { armedSource, attach, dockOf, inspected } from "../synth/docks.js";
import { formatValue, hueOf, isBipolar, titleOf } from "../synth/names.js";
import { effect } from "../synth/signal.js";
import { number, set } from "../synth/state.js";
import { spec } from "../synth/table.js";
import { clamp, coarseStep, constrain, fromTravel, toTravel } from "../synth/travel.js";
import { assign, html, svg } from "./dom.js";
import { ARROWS, onDrag } from "./drag.js";

/** @typedef {string | (() => string)} Path A function, for a control that follows a tab. */

export const PIXELS_FOR_TRAVEL = 180;
const SWEEP = 1.5 * Math.PI;
const RINGS = [20.5, 23.5]; // radii; further sources show as dots only

/** @param {Path} path */
export const resolve = (path) => (typeof path === "string" ? path : path());

/**
 * @param {number} travel
 * @param {number} radius
 */
function pointAt(travel, radius) {
  const angle = (travel - 0.5) * SWEEP;
  return `${(radius * Math.sin(angle)).toFixed(2)} ${(-radius * Math.cos(angle)).toFixed(2)}`;
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} radius
 */
function arc(from, to, radius) {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const isLong = Number((high - low) * SWEEP > Math.PI);
  return `M${pointAt(low, radius)}A${radius} ${radius} 0 ${isLong} 1 ${pointAt(high, radius)}`;
}

/**
 * The travel between which one source alone would move the parameter.
 * @param {string} path
 * @param {import("../synth/docks.js").Item} item
 */
function reachOf(path, { source, depth, mode }) {
  const { scale, min, max } = spec(path);
  const base = number(path);
  return [isBipolar(source) ? -1 : 0, 1].map((level) => {
    const move = depth * (mode === "scale" ? level - 1 : level);
    if (scale === "logarithmic") return toTravel(path, base * (max / min) ** move);
    return toTravel(path, base + move * (mode === "scale" ? base : max));
  });
}

/**
 * Moves a parameter as so many presses of an arrow key would.
 * @param {string} path
 * @param {number} steps
 * @param {boolean} isFine
 */
export function nudge(path, steps, isFine) {
  const { choices, isWhole } = spec(path);
  const value = number(path);
  const step = isFine && !isWhole ? 0 : coarseStep(path);
  let next = fromTravel(path, toTravel(path, value) + steps * (isFine ? 0.001 : 0.01));
  if (step) next = (Math.round(value / step) + steps) * step;
  if (choices.length > 0) {
    next = Number(choices[clamp(choices.indexOf(value) + steps, 0, choices.length - 1)]);
  }
  set(path, constrain(path, next));
}

/**
 * @param {HTMLElement} dial
 * @param {Path} path
 */
export function makeTurnable(dial, path) {
  onDrag(dial, () => {
    const held = resolve(path);
    if (armedSource.get() && spec(held).hasDock) return null;
    let travel = toTravel(held, number(held));
    return {
      move(event, dx, dy) {
        if (dx === dy) return;
        travel = clamp(travel + (dx - dy) / PIXELS_FOR_TRAVEL / (event.shiftKey ? 10 : 1));
        const value = fromTravel(held, travel);
        const step = event.shiftKey ? 0 : coarseStep(held);
        const next = constrain(held, step ? Math.round(value / step) * step : value);
        if (next !== number(held)) set(held, next);
      },
    };
  });
  const reset = () => set(resolve(path), spec(resolve(path)).initial);
  dial.addEventListener("dblclick", reset);
  dial.addEventListener("keydown", (event) => {
    const now = resolve(path);
    const [right, up] = ARROWS[event.key] ?? [0, 0];
    const steps = { PageUp: 10, PageDown: -10 }[event.key] ?? right + up;
    if (steps) nudge(now, steps, event.shiftKey);
    else if (event.key === "Home") set(now, spec(now).min);
    else if (event.key === "End") set(now, spec(now).max);
    else if (event.key === "Delete" || event.key === "Backspace") reset();
    else return;
    event.preventDefault();
  });
}

/**
 * @param {Path} path
 * @param {string | (() => string)} label
 */
export function knob(path, label) {
  const fill = svg("path", { class: "fill" });
  const pointer = svg("path", { class: "pointer" });
  const rings = svg("g");
  const face = svg(
    "svg",
    { viewBox: "-25 -25 50 45", "aria-hidden": true },
    svg("path", { class: "track", d: arc(0, 1, 16.5) }),
    fill,
    svg("circle", { class: "cap", r: 12 }),
    pointer,
    rings,
  );
  const dial = html("div.dial", { role: "slider", tabindex: 0 }, face);
  const dots = html("span.dots");
  const readout = html("span.readout");
  const name = html("span");
  effect(() => (name.textContent = resolve(label)));
  const caption = html("div.caption", { "aria-hidden": true }, readout, name);
  const element = html("div.knob", {}, dial, dots, caption);

  const open = () => {
    const now = resolve(path);
    if (armedSource.get() && spec(now).hasDock) attach(now, armedSource.get());
    armedSource.set("");
    inspected.set({ path: now, anchor: dial });
  };
  makeTurnable(dial, path);
  element.addEventListener("click", (event) => {
    const isTarget = armedSource.get() && spec(resolve(path)).hasDock;
    if (isTarget || !event.composedPath().includes(dial)) open();
  });
  dial.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    open();
  });

  effect(() => {
    const now = resolve(path);
    const { min, max, hasDock, description } = spec(now);
    const { items } = dockOf(now);
    const travel = toTravel(now, number(now));
    const sources = items.map(({ source }) => titleOf(source)).join(", ");
    const modulation = sources && `, modulated by ${sources}`;
    readout.textContent = formatValue(now, number(now));
    assign(element, { "data-path": now, "data-dock": hasDock, title: description + modulation });
    assign(dial, {
      "aria-label": titleOf(now),
      "aria-valuemin": min,
      "aria-valuemax": max,
      "aria-valuenow": number(now),
      "aria-valuetext": readout.textContent + modulation,
    });
    assign(fill, { d: arc(toTravel(now, 0), travel, 16.5) });
    assign(pointer, { d: `M${pointAt(travel, 4.5)}L${pointAt(travel, 10.5)}` });
    dots.replaceChildren(...items.map(({ source }) => html("i", { class: hueOf(source) })));
    const movers = items.filter(({ source }) => !items.some((x) => x.masters.includes(source)));
    rings.replaceChildren(
      ...movers.slice(0, RINGS.length).map((item, n) => {
        const [from, to] = reachOf(now, item);
        return svg("path", { class: `ring ${hueOf(item.source)}`, d: arc(from, to, RINGS[n]) });
      }),
    );
  });
  return element;
}

/**
 * Knobs under one prefix.
 * @param {Path} prefix
 * @param {Record<string, string>} labels By the rest of the path.
 */
export const knobs = (prefix, labels) =>
  Object.entries(labels).map(([name, label]) => knob(() => resolve(prefix) + name, label));
