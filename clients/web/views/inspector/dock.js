// The sources that modulate one parameter.
import { formatDepth, fullDepth } from "../../synth/depths.js";
import { attach, changeDock, dockOf } from "../../synth/docks.js";
import { hueOf, titleOf } from "../../synth/names.js";
import { clamp } from "../../synth/travel.js";
import { assign, button, html } from "../../widgets/dom.js";
import { SOURCE_GROUPS } from "../edit/sources.js";

/** @typedef {import("../../synth/docks.js").Item} Item */

const CONTROLLERS = Array.from({ length: 128 }, (_, n) => `cc/${n}`).filter((x) => x !== "cc/1");

/**
 * @param {string} label
 * @param {string[]} names
 * @param {string} chosen
 * @param {(name: string) => void} choose
 */
function segmented(label, names, chosen, choose) {
  const buttons = names.map((name) =>
    button(name, () => choose(name), { "aria-pressed": name === chosen, "data-key": label + name }),
  );
  return html("div.tabs", { role: "group", "aria-label": label }, ...buttons);
}

/**
 * @param {string} path
 * @param {Item} subject
 */
function itemRow(path, subject) {
  const { source, mode, masters } = subject;
  const title = titleOf(source);
  // The slider is curved, since the useful depths on a pitch are tiny.
  const slider = html("input", { type: "range", min: -1, max: 1, step: 0.01, "data-key": source });
  assign(slider, { "aria-label": `Depth of ${title}` });
  const depth = () => Math.sign(slider.valueAsNumber) * slider.valueAsNumber ** 2;
  slider.addEventListener("input", () => changeDock("attach", path, source, depth(), mode));
  const { size, unit } = fullDepth(path, subject);
  const exact = html("input", { type: "number", step: "any", "data-key": `exact ${source}` });
  assign(exact, { "aria-label": `Amount of ${title}${unit && ` in ${unit}`}` });
  exact.addEventListener("change", () => {
    const typed = exact.valueAsNumber / size;
    exact.value = exact.dataset.shown ?? "";
    if (Number.isFinite(typed)) changeDock("attach", path, source, clamp(typed, -1, 1), mode);
  });
  const setMode = (/** @type {string} */ name) => {
    const now = dockOf(path).items.find((item) => item.source === source);
    changeDock("attach", path, source, now?.depth ?? 0, name);
  };
  const chains = dockOf(path)
    .items.filter((other) => other.source !== source)
    .map(({ source: master }) => {
      const isOn = masters.includes(master);
      const flip = () => changeDock(isOn ? "unchain" : "sidechain", path, master, source);
      return button(titleOf(master), flip, {
        class: `chip ${hueOf(master)}`,
        "aria-pressed": isOn,
        "aria-label": `${titleOf(master)} side-chains ${title}`,
        "data-key": `${master} ${source}`,
      });
    });
  return html(
    "div",
    { class: `item ${hueOf(source)}` },
    html("b", {}, title),
    segmented(`Mode of ${title}`, ["add", "scale"], mode, setMode),
    button("×", () => changeDock("detach", path, source), { "aria-label": `Remove ${title}` }),
    slider,
    html("label.value", {}, exact, unit),
    html("div.chains", { hidden: chains.length === 0 }, "Side-chain", ...chains),
  );
}

/** @param {string} path */
function dockTools(path) {
  const { mode, items } = dockOf(path);
  const add = html("select", { "aria-label": "Add a source", "data-key": "add" });
  const sources = [...Object.values(SOURCE_GROUPS).flat(), ...CONTROLLERS];
  add.append(new Option("Add a source", ""), ...sources.map((x) => new Option(titleOf(x), x)));
  add.addEventListener("change", () => {
    if (add.value) attach(path, add.value);
    add.value = "";
  });
  const modes = segmented("Combine", ["mean", "sum"], mode, (x) => changeDock("mode", path, x));
  modes.hidden = items.length < 2;
  return html("div.line", {}, add, modes);
}

/** @param {string} path */
export const dockRows = (path) => [
  ...dockOf(path).items.map((item) => itemRow(path, item)),
  dockTools(path),
];

/**
 * Leaves alone what is being typed, unless the number has changed.
 * @param {HTMLInputElement} input
 * @param {number} value
 */
export function showNumber(input, value) {
  if (input.dataset.shown !== String(value)) input.value = input.dataset.shown = String(value);
}

/**
 * @param {HTMLElement} panel
 * @param {string} path
 */
export function showDepths(panel, path) {
  const rows = panel.querySelectorAll(".item");
  dockOf(path).items.forEach((item, n) => {
    const [slider, exact] = rows[n].querySelectorAll("input");
    slider.valueAsNumber = Math.sign(item.depth) * Math.sqrt(Math.abs(item.depth));
    assign(slider, { "aria-valuetext": formatDepth(path, item) });
    showNumber(exact, Number((item.depth * fullDepth(path, item).size).toPrecision(3)));
  });
}
