// The picture of an algorithm: modulators above their targets, and the carriers in the bottom row.
import { effect } from "../../synth/signal.js";
import { assign, svg } from "../../widgets/dom.js";

/**
 * @typedef {object} Box
 * @property {string} name
 * @property {string[]} targets None for a carrier.
 * @property {number} column From the middle.
 * @property {boolean} isSilent
 * @property {string} [feeds] The operator that it feeds back into.
 */

const COLUMN_PITCH = 34;
const ROW_PITCH = 28;

/** @param {Box[]} boxes */
function drawing(boxes) {
  /** @type {(name: string) => Box} */
  const boxOf = (name) => boxes.find((box) => box.name === name) ?? boxes[0];
  /** @type {(name: string) => number} */
  const heightOf = (name) => Math.max(0, ...boxOf(name).targets.map((to) => 1 + heightOf(to)));
  /** @type {(name: string) => number[]} */
  const at = (name) => [COLUMN_PITCH * boxOf(name).column, -ROW_PITCH * heightOf(name)];

  const wires = boxes.map(({ name, targets, feeds }) => {
    const loop = feeds ? `M${at(name)}h15V${at(feeds)[1] - 14}H${at(feeds)[0]}v5` : "";
    const lines = targets.map((to) => `M${at(name)}L${at(to)}`).join("");
    const d = loop + (lines || `M${at(name)}V16H0v7m-3-3l3 3l3-3`);
    return svg("path", { class: lines ? "wire" : "wire carrier", d });
  });
  const shapes = boxes.map(({ name, targets, isSilent }) =>
    svg(
      "g",
      {
        class: `box ${targets.length > 0 ? "" : "carrier"} ${isSilent ? "silent" : ""}`,
        transform: `translate(${at(name)})`,
      },
      svg("rect", { x: -11, y: -10, width: 22, height: 20, rx: 5 }),
      svg("text", { y: 4 }, name),
    ),
  );
  const span = ROW_PITCH * Math.max(...boxes.map(({ name }) => heightOf(name)));
  const margin = Math.max(7, (ROW_PITCH * 1.5 - span) / 2);
  const half = COLUMN_PITCH * Math.max(2, ...boxes.map(({ column }) => column + 0.7));
  const viewBox = [-half, -span - 10 - margin, 2 * half, span + 33 + 2 * margin].join(" ");
  return { viewBox, children: [...wires, ...shapes] };
}

/** @param {Box} box */
const roleOf = ({ name, targets }) =>
  `${name} ${targets.length > 0 ? `modulates ${targets.join(" ")}` : "carrier"}`;

/** @param {() => Box[]} boxes */
export function diagram(boxes) {
  const picture = svg("svg", { class: "diagram", role: "img" });
  effect(() => {
    const { viewBox, children } = drawing(boxes());
    picture.replaceChildren(...children);
    assign(picture, { viewBox, "aria-label": boxes().map(roleOf).join(", ") });
  });
  return picture;
}
