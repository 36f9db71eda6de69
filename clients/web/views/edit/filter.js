import { canBeLadder, decibelsAt } from "../../sound/response.js";
import { status } from "../../link/link.js";
import { formatValue } from "../../synth/names.js";
import { effect, Signal } from "../../synth/signal.js";
import { number, set, text } from "../../synth/state.js";
import { clamp, constrain, fromTravel, toTravel } from "../../synth/travel.js";
import { labelled, menu } from "../../widgets/choice.js";
import { card, html, row, shownIf } from "../../widgets/dom.js";
import { knobs } from "../../widgets/knob.js";
import { across, grid, handle, place, plot, sample, trace, upright } from "../../widgets/plot.js";
import { drawers, numbered, tabs } from "../../widgets/tabs.js";
import { nudge } from "../../widgets/turning.js";

const [FLOOR_DB, CEILING_DB] = [-36, 26];
const AXIS = "filter/1/cutoff";
const MARKS = { 100: "100", 1000: "1k", 10000: "10k" };

const rate = new Signal(48000);
effect(() => rate.set(Number(status.get().rate) || 48000));

/** @param {number} decibels */
const heightOf = (decibels) => (decibels - FLOOR_DB) / (CEILING_DB - FLOOR_DB);

/** @param {number} index */
function filterAt(index) {
  const prefix = `filter/${index + 1}/`;
  const [cutoff, q, gain, mix, vowel] = ["cutoff", "q", "gain", "mix", "vowel"].map((name) =>
    number(prefix + name),
  );
  const [type, model] = [text(`${prefix}type`), text(`${prefix}model`)];
  return { type, model, cutoff, q, gain, mix, vowel, hasGain: /peak|shelf/.test(type) };
}

function curve() {
  const filters = [0, 1].map(filterAt);
  const isParallel = text("filter/routing") === "parallel";
  const height = (/** @type {number} */ x) =>
    clamp(heightOf(decibelsAt(filters, isParallel, fromTravel(AXIS, x), rate.get())), -0.3, 1.3);
  const decades = Object.keys(MARKS).map((hertz) => upright(toTravel(AXIS, Number(hertz))));
  return [grid([across(heightOf(0)), ...decades]), ...trace(sample(height, 400), -0.3)];
}

/**
 * Sideways is the cutoff; up is the gain of the types that have one, else the resonance.
 * @param {number} index
 * @param {Signal<number>} chosen
 */
function filterHandle(index, chosen) {
  const prefix = `filter/${index + 1}/`;
  return handle({
    mark: String(index + 1),
    choose: () => chosen.set(index),
    state() {
      const { type, cutoff, q, gain, hasGain } = filterAt(index);
      if (type === "off") return null;
      return {
        at: [toTravel(AXIS, cutoff), clamp(heightOf(hasGain ? gain : 20 * Math.log10(q)))],
        label: `Filter ${index + 1} point, ${formatValue(AXIS, cutoff)}`,
        isChosen: chosen.get() === index,
      };
    },
    grab() {
      const { cutoff, q, gain, hasGain } = filterAt(index);
      return (dx, dy) => {
        const decibels = dy * (CEILING_DB - FLOOR_DB);
        const path = prefix + (hasGain ? "gain" : "q");
        set(`${prefix}cutoff`, constrain(AXIS, fromTravel(AXIS, toTravel(AXIS, cutoff) + dx)));
        set(path, constrain(path, hasGain ? gain + decibels : q * 10 ** (decibels / 20)));
      };
    },
    step(right, up, isFine) {
      const name = right ? "cutoff" : filterAt(index).hasGain ? "gain" : "q";
      nudge(prefix + name, right + up, isFine);
    },
  });
}

export function filterCard() {
  const chosen = new Signal(0);
  const prefix = () => `filter/${chosen.get() + 1}/`;
  const isOn = (/** @type {number} */ index) => filterAt(index).type !== "off";
  const marks = Object.entries(MARKS).map(([hertz, label]) =>
    place(html("span.mark", { "aria-hidden": true }, label), [toTravel(AXIS, Number(hertz)), 0]),
  );
  const type = () => text(`${prefix()}type`);
  const [gain, vowel] = knobs(prefix, { gain: "Gain", vowel: "Vowel" });
  const model = menu(() => `${prefix()}model`);
  const element = card(
    "filter",
    "Filter",
    [
      tabs("Filter", numbered(2), chosen, isOn),
      html("span.role"),
      shownIf(() => canBeLadder(type()), model),
      menu(() => `${prefix()}type`),
    ],
    plot("Filter response", curve, ...marks, filterHandle(0, chosen), filterHandle(1, chosen)),
    ...drawers("Filter controls", {
      Tone: row(
        ...knobs(prefix, { cutoff: "Cutoff", q: "Resonance", drive: "Drive" }),
        shownIf(() => /peak|shelf|comb|vowel/.test(type()), gain),
        shownIf(() => type() === "vowel", vowel),
      ),
      Blend: row(...knobs(prefix, { mix: "Mix" }), labelled("Routing", menu("filter/routing"))),
    }),
  );
  effect(() => element.classList.toggle("idle", !isOn(0) && !isOn(1)));
  return element;
}
