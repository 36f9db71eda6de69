import { reachOf } from "../synth/depths.js";
import { armedSource, attach, dockOf, inspected, moversOf, presentValue } from "../synth/docks.js";
import { mappingsOf } from "../synth/mappings.js";
import { formatValue, hueOf, titleOf } from "../synth/names.js";
import { effect } from "../synth/signal.js";
import { number } from "../synth/state.js";
import { spec } from "../synth/table.js";
import { toTravel } from "../synth/travel.js";
import { assign, html, live, svg } from "./dom.js";
import { makeTurnable, resolve } from "./turning.js";

/** @typedef {import("./turning.js").Path} Path */

const SWEEP = 1.5 * Math.PI;
const RINGS = [20.5, 23.5]; // radii; further sources show as dots only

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

/** @param {string} path */
const controllersOf = (path) =>
  mappingsOf(path)
    .map(({ controller }) => controller)
    .join(" ");

/** @param {Path} path A tag with the MIDI controllers that set it, if any do. */
export const controllerTag = (path) =>
  live("span.controller", () => controllersOf(resolve(path)), { "aria-hidden": true });

/** @param {string} path All that a screen reader says after its name. */
export function spokenValue(path) {
  const sources = dockOf(path).items.map(({ source }) => titleOf(source));
  return [
    formatValue(path, number(path)),
    ...(sources.length > 0 ? [`modulated by ${sources.join(", ")}`] : []),
    ...(controllersOf(path) ? [`set by controller ${controllersOf(path)}`] : []),
  ].join(", ");
}

/** @param {Path} path A dot that goes where the dock has moved the parameter. */
function presentDot(path) {
  const dot = svg("circle", { class: "present", r: 2.8 });
  effect(() => {
    const now = resolve(path);
    const value = dockOf(now).items.length > 0 ? presentValue(now) : null;
    assign(dot, { hidden: value === null });
    if (value === null) return;
    assign(dot, { transform: `translate(${pointAt(toTravel(now, value), 16.5)})` });
  });
  return dot;
}

/**
 * @param {Path} path
 * @param {Path} label
 * @param {Path} title Its name for a screen reader.
 */
export function knob(path, label, title = () => titleOf(resolve(path))) {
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
    presentDot(path),
  );
  const dial = html("div.dial", { role: "slider", tabindex: 0 }, face);
  const dots = html("span.dots");
  const readout = html("span.readout");
  const name = live("span", () => resolve(label));
  const caption = html("div.caption", { "aria-hidden": true }, readout, name);
  const element = html("div.knob", {}, dial, dots, controllerTag(path), caption);

  const open = () => {
    const now = resolve(path);
    if (armedSource.get() && spec(now).hasDock) attach(now, armedSource.get());
    armedSource.set("");
    inspected.set({ path: now, anchor: dial });
  };
  makeTurnable(dial, path, open);
  element.addEventListener("click", (event) => {
    const isTarget = armedSource.get() && spec(resolve(path)).hasDock;
    if (isTarget || !event.composedPath().includes(dial)) open();
  });

  effect(() => {
    const now = resolve(path);
    const { min, max, hasDock, description } = spec(now);
    const { items } = dockOf(now);
    const travel = toTravel(now, number(now));
    readout.textContent = formatValue(now, number(now));
    assign(element, { "data-path": now, "data-dock": hasDock, title: description });
    assign(dial, {
      "aria-label": resolve(title),
      "data-reading": readout.textContent,
      "aria-valuemin": min,
      "aria-valuemax": max,
      "aria-valuenow": number(now),
      "aria-valuetext": spokenValue(now),
    });
    assign(fill, { d: arc(toTravel(now, 0), travel, 16.5) });
    assign(pointer, { d: `M${pointAt(travel, 4.5)}L${pointAt(travel, 10.5)}` });
    dots.replaceChildren(...items.map(({ source }) => html("i", { class: hueOf(source) })));
    const movers = moversOf(now);
    rings.replaceChildren(
      ...movers.slice(0, RINGS.length).map((item, n) => {
        const [from, to] = reachOf(now, item).map((value) => toTravel(now, value));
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
