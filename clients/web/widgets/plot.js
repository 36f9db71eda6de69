// Curves, and points on them that can be dragged. Places are 0..1, rightwards and upwards.
import { effect } from "../synth/signal.js";
import { assign, html, svg } from "./dom.js";
import { ARROWS, onDrag } from "./drag.js";

/** @typedef {[number, number]} Point */

/** @param {Point[]} points */
export const pathThrough = (points) =>
  points.map(([x, y], n) => `${n ? "L" : "M"}${x.toFixed(4)} ${(1 - y).toFixed(4)}`).join("");

/**
 * @param {(x: number) => number} height
 * @returns {Point[]}
 */
export const sample = (height, count = 200) =>
  Array.from({ length: count + 1 }, (_, n) => [n / count, height(n / count)]);

/**
 * A line, and a tint between it and the height `base`.
 * @param {Point[]} points
 * @param {number} base
 */
export function trace(points, base) {
  const [first, last] = [points[0][0], points[points.length - 1][0]];
  return [
    svg("path", { class: "area", d: pathThrough([[first, base], ...points, [last, base]]) }),
    svg("path", { class: "line", d: pathThrough(points) }),
  ];
}

/** @param {Point[][]} lines */
export const grid = (lines) => svg("path", { class: "grid", d: lines.map(pathThrough).join("") });

/** @param {number} y @returns {Point[]} */
export const across = (y) => [
  [0, y],
  [1, y],
];

/** @param {number} x @returns {Point[]} */
export const upright = (x, from = 0, to = 1) => [
  [x, from],
  [x, to],
];

/** @param {(phase: number) => number} wave −1..1, across the picture. */
export const waveTrace = (wave) => [
  grid([across(0.5)]),
  ...trace(
    sample((x) => 0.5 + wave(Math.min(x, 0.9999)) / 2, 256),
    0.5,
  ),
];

/**
 * @param {string} label
 * @param {() => SVGElement[]} draw
 * @param {HTMLElement[]} overlays
 */
export function plot(label, draw, ...overlays) {
  const picture = svg("svg", {
    viewBox: "0 0 1 1",
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": label,
  });
  effect(() => picture.replaceChildren(...draw()));
  return html("div.screen", {}, html("div.plot", {}, picture, ...overlays));
}

/**
 * @param {HTMLElement} element
 * @param {Point} point
 */
export function place(element, [x, y]) {
  element.style.left = `${100 * x}%`;
  element.style.top = `${100 * (1 - y)}%`;
  return element;
}

/**
 * @typedef {object} Handle
 * @property {string} mark
 * @property {() => {at: Point, label: string, isChosen: boolean} | null} state Null hides it.
 * @property {() => void} choose
 * @property {() => (dx: number, dy: number) => void} grab Then moved so far from where it was.
 * @property {() => void} [drop]
 * @property {(right: number, up: number, isFine: boolean) => void} step
 */

/** @param {Handle} behaviour */
export function handle({ mark, state, choose, grab, drop, step }) {
  const element = html("button.handle", { type: "button" }, mark);
  effect(() => {
    const now = state();
    element.hidden = !now;
    if (!now) return;
    assign(place(element, now.at), { "aria-label": now.label, "aria-pressed": now.isChosen });
  });
  element.addEventListener("focus", choose);
  onDrag(element, (press) => {
    const box = element.parentElement?.getBoundingClientRect();
    if (!box) return null;
    choose();
    const moveBy = grab();
    return {
      move: ({ clientX, clientY }) =>
        moveBy((clientX - press.clientX) / box.width, (press.clientY - clientY) / box.height),
      end: drop,
    };
  });
  element.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    step(...arrow, event.shiftKey);
  });
  return element;
}
