// A strip for each part, and each bus with its effects.
import { status } from "../../link/link.js";
import { titleOf } from "../../synth/names.js";
import { effect, Signal } from "../../synth/signal.js";
import { BUSES, number, part, PARTS, presetName, set } from "../../synth/state.js";
import { spec } from "../../synth/table.js";
import { toggle } from "../../widgets/choice.js";
import { assign, button, card, html } from "../../widgets/dom.js";
import { fader } from "../../widgets/fader.js";
import { knob } from "../../widgets/knob.js";
import { numbered } from "../../widgets/tabs.js";
import { effectCard } from "../edit/effect.js";
import { metersOf } from "./meters.js";

/** Apart from the status, whose every poll would rebuild an open menu. */
const outputPairs = new Signal(1);
effect(() => outputPairs.set(Number(status.get().outputs ?? 1)));

/** @param {string} path */
function outputMenu(path) {
  const { max, description } = spec(path);
  const select = html("select", { "aria-label": titleOf(path), title: description });
  select.addEventListener("change", () => set(path, Number(select.value)));
  effect(() => {
    const label = (/** @type {string} */ n) =>
      Number(n) > outputPairs.get() ? `${n} → 1` : `Out ${n}`;
    select.replaceChildren(...numbered(max).map((n) => new Option(label(n), n)));
    select.value = String(number(path));
  });
  return select;
}

/** @param {string} n */
function isSilenced(n) {
  const isSolo = (/** @type {string} */ other) => number(`part/${other}/mixer/solo`) > 0;
  return number(`part/${n}/mixer/mute`) > 0 || (!isSolo(n) && numbered(PARTS).some(isSolo));
}

/** @param {string} n */
function partStrip(n) {
  const prefix = `part/${n}/mixer/`;
  const preset = html("span");
  const choose = button("", () => part.set(Number(n)), { class: "name" });
  choose.append(html("b", {}, n), preset);
  const [mute, solo] = [toggle(`${prefix}mute`, "M"), toggle(`${prefix}solo`, "S")];
  mute.classList.add("mute");
  const strip = html(
    "section.strip",
    { role: "group", "aria-label": `Part ${n}` },
    choose,
    html(
      "div.pair.sends",
      {},
      ...numbered(BUSES).map((x) => knob(`${prefix}send/${x}`, `Bus ${x}`)),
    ),
    knob(`${prefix}pan`, "Balance"),
    fader(`${prefix}level`, metersOf(`part/${n}`)),
    html("div.pair.switches", {}, mute, solo),
    toggle(`${prefix}inserts`, "Inserts"),
    outputMenu(`${prefix}output`),
  );
  effect(() => {
    preset.textContent = presetName(Number(n));
    const title = `Part ${n}: ${preset.textContent}`;
    assign(choose, { title, "aria-label": title, "aria-current": part.get() === Number(n) });
    strip.classList.toggle("chosen", part.get() === Number(n));
    strip.classList.toggle("silenced", isSilenced(n));
  });
  return strip;
}

/** @param {string} n */
function bus(n) {
  const level = fader(`bus/${n}/level`, metersOf(`bus/${n}`));
  const strip = card("return", `Bus ${n}`, [], level, outputMenu(`bus/${n}/output`));
  return html("div.bus", {}, strip, effectCard(1, n), effectCard(2, n));
}

export const strips = () => html("div.strips", {}, ...numbered(PARTS).map(partStrip));
export const buses = () => html("div.buses", {}, ...numbered(BUSES).map(bus));
