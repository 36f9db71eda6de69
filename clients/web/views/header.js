import { isListening, toggleListening } from "../sound/monitor.js";
import { send, status } from "../synth/link.js";
import { effect } from "../synth/signal.js";
import { part, PARTS, presetName, showPart } from "../synth/state.js";
import { assign, button, html } from "../widgets/dom.js";
import { numbered, tabs } from "../widgets/tabs.js";
import { display } from "./display.js";
import { releaseEverything } from "./keyboard.js";
import { presetBar } from "./presets.js";
import { recordButton } from "./recorder.js";

/** Buttons where there is room, else a menu. */
function partChoice() {
  const buttons = tabs("Part", numbered(PARTS), {
    get: () => part.get() - 1,
    set: (index) => showPart(index + 1),
  });
  const select = html("select", { "aria-label": "Part" });
  select.append(...numbered(PARTS).map((n) => new Option(`Part ${n}`, n)));
  select.addEventListener("change", () => showPart(Number(select.value)));
  effect(() => {
    select.value = String(part.get());
    [...buttons.children].forEach((x, n) =>
      assign(x, { title: `Part ${n + 1}: ${presetName(n + 1)}` }),
    );
  });
  return html("div.parts", {}, buttons, select);
}

function figures() {
  const cells = ["Voices", "Load", "Xruns"].map((name) => ({ name, value: html("dd") }));
  effect(() => {
    const { voices = 0, load = 0, xruns = 0 } = status.get();
    [voices, `${Math.round(100 * Number(load))}%`, xruns].forEach((value, n) => {
      cells[n].value.textContent = String(value);
    });
  });
  const pairs = cells.map(({ name, value }) => html("div", {}, html("dt", {}, name), value));
  return html("dl.figures", {}, ...pairs, cardFigure());
}

/** The output latency, over the name of the sound card. */
function cardFigure() {
  const [name, value] = [html("dt"), html("dd")];
  const figure = html("div.sound-card", {}, name, value);
  effect(() => {
    const { card = "none", latency = 0 } = status.get();
    const label = card === "none" ? "No card" : card === "unknown" ? "Unknown" : String(card);
    name.textContent = label;
    value.textContent = latency ? `${Math.round(1000 * Number(latency))} ms` : "–";
    assign(figure, { title: `Sound card and latency: ${label}` });
  });
  return figure;
}

/** @param {HTMLElement} mixerButton */
export function header(mixerButton) {
  const listen = button("Listen", toggleListening, { class: "toggle listen" });
  effect(() => assign(listen, { "aria-pressed": isListening.get() }));
  const panic = () => {
    send("/panic");
    releaseEverything();
  };
  const panicButton = button("Panic", panic, { class: "panic" });
  return html(
    "header",
    {},
    html("h1", {}, html("img", { src: "/panel/icon.svg", alt: "" }), html("span", {}, "Descant")),
    partChoice(),
    presetBar(),
    display(),
    figures(),
    html("div.actions", {}, mixerButton, recordButton(), listen, panicButton),
  );
}
