// The details of one control: its exact value, and what modulates it.
import { attach, changeDock, dockOf, inspected } from "../synth/docks.js";
import { onMessage } from "../synth/link.js";
import { formatDepth, hueOf, titleOf } from "../synth/names.js";
import { effect } from "../synth/signal.js";
import { learnController, number, set } from "../synth/state.js";
import { spec } from "../synth/table.js";
import { clamp, constrain } from "../synth/travel.js";
import { assign, button, html, refill } from "../widgets/dom.js";
import { notify } from "./notices.js";
import { SOURCE_GROUPS } from "./sources.js";

/** @typedef {import("../synth/docks.js").Item} Item */

const MARGIN_PX = 10;
const CONTROLLERS = Array.from({ length: 128 }, (_, n) => `cc/${n}`).filter((x) => x !== "cc/1");

onMessage(/^\/part\/\d+\/midi\/map$/, ([path, controller]) =>
  notify(`Controller ${controller} now moves ${titleOf(String(path))}`),
);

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
 * @param {Item} item
 */
function itemRow(path, { source, mode, masters }) {
  const title = titleOf(source);
  // The slider is curved, since the useful depths on a pitch are tiny.
  const slider = html("input", { type: "range", min: -1, max: 1, step: 0.01, "data-key": source });
  assign(slider, { "aria-label": `Depth of ${title}` });
  const depth = () => Math.sign(slider.valueAsNumber) * slider.valueAsNumber ** 2;
  slider.addEventListener("input", () => changeDock("attach", path, source, depth(), mode));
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
    html("span.readout"),
    html("div.chains", { hidden: chains.length === 0 }, "Side-chained by", ...chains),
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
function contents(path) {
  const { min, max, unit, initial, description, hasDock, isOfPart } = spec(path);
  const value = html("input", { type: "number", min, max, step: "any", "data-key": "value" });
  value.addEventListener("change", () => {
    if (Number.isFinite(value.valueAsNumber)) set(path, constrain(path, value.valueAsNumber));
    value.valueAsNumber = number(path);
  });
  const learn = () => {
    if (learnController(path)) notify(`Move a MIDI controller for ${titleOf(path)}`);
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
      button("MIDI learn", learn, { hidden: !isOfPart, "data-key": "learn" }),
    ),
    ...dockOf(path).items.map((item) => itemRow(path, item)),
    ...(hasDock ? [dockTools(path)] : []),
  ];
}

/**
 * Brings the numbers up to date without rebuilding, which would end a drag.
 * @param {HTMLElement} panel
 * @param {string} path
 */
function showNumbers(panel, path) {
  const [value, ...sliders] = panel.querySelectorAll("input");
  const readouts = panel.querySelectorAll(".readout");
  if (value.dataset.shown !== String(number(path))) {
    value.value = value.dataset.shown = String(number(path));
  }
  dockOf(path).items.forEach(({ depth }, n) => {
    sliders[n].valueAsNumber = Math.sign(depth) * Math.sqrt(Math.abs(depth));
    readouts[n].textContent = formatDepth(depth);
    assign(sliders[n], { "aria-valuetext": formatDepth(depth) });
  });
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
    const shape = JSON.stringify([path, mode, items.map((x) => [x.source, x.mode, x.masters])]);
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
    const isKept = target instanceof Element && target.closest(".inspector, .keys");
    if (!isKept) inspected.set(null);
  });
  return panel;
}
